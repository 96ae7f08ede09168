c Problem:    kinds
c Rows:       13
c Columns:    15
c Non-zeros:  17
c Status:     OPTIMAL
c Objective:  obj = -56 (MINimum)
c
s bas 13 15 f f -56
i 1 l 1 1
i 2 u 8 -1
i 3 l 5 1
i 4 u 9 -1
i 5 l 2 1
i 6 u 5 -1
i 7 l 5 1
i 8 u 7 -1
i 9 b 1 0
i 10 u 3 -3
i 11 l 4 4
i 12 s 5 -5
i 13 b 3 0
j 1 b 1 0
j 2 b 8 0
j 3 b 5 0
j 4 b 9 0
j 5 b 2 0
j 6 b 5 0
j 7 b 5 0
j 8 b 7 0
j 9 b 3 0
j 10 b 4 0
j 11 b 5 0
j 12 u 3 -1
j 13 l -2 1
j 14 s 2 -9
j 15 u -1 -1
e o f
