Minimize
 obj: x + 2 y
Subject To
 r: x + y
 s: x <= 2
Bounds
 x <= 3
End
