Minimize
 obj: x + 2 y
Subject To
 r: 0 <= x + y >= 1
Bounds
 x <= 3
End
