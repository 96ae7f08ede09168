Minimize
 obj: x + 2 y
Subject To
 r: x + y >= 1e999999999
Bounds
 x <= 3
End
