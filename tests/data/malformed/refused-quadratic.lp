Minimize
 obj: x + [ y ^ 2 ] / 2
Subject To
 r: x + y >= 1
Bounds
 x <= 3
End
