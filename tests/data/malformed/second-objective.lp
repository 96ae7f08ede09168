Minimize
 obj: x + 2 y
Subject To
 r: x + y >= 1
Maximize
 x
Bounds
 x <= 3
End
