c Problem:    
c Rows:       3
c Columns:    4
c Non-zeros:  9
c Status:     OPTIMAL
c Objective:  profit = 16.5 (MAXimum)
c
s bas 3 4 f f 16.5
i 1 u 10.5 1.4
i 2 u 9 0.2
i 3 b 6 0
j 1 b 4.5 0
j 2 b 1.5 0
j 3 l 0 -1.2
j 4 l 0 -2.4
e o f
