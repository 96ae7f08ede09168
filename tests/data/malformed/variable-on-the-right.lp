Minimize
 obj: x + 2 y
Subject To
 r: x + y >= 2 y
Bounds
 x <= 3
End
