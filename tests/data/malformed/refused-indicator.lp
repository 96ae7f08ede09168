Minimize
 obj: x + 2 y
Subject To
 r: y = 1 -> x >= 1
Bounds
 x <= 3
End
