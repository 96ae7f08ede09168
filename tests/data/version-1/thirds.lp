\ Floating-point solvers call this feasible. It is not: three rounded thirds fall short of 1.
Minimize
 cost: a + b + c
Subject To
 whole: a + b + c = 1
Bounds
 a <= 0.333333333333
 b <= 0.333333333333
 c <= 0.333333333333
End
