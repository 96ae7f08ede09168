Minimize
 obj: x + 2 y
 r: x + y >= 1
Bounds
 x <= 3
End
