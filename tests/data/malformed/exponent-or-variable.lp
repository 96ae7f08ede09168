Minimize
 obj: x + 2 y
Subject To
 r: d + 2d+3 y >= 1
Bounds
 x <= 3
End
