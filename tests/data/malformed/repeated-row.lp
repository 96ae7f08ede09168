Minimize
 obj: x + 2 y
Subject To
 r: x + y >= 1
 r: x <= 9
Bounds
 x <= 3
End
