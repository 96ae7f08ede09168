Minimize
 obj: x + 2 y
Subject To
 r: 3(x + y) >= 1
Bounds
 x <= 3
End
