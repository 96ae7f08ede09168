\ Model a b
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  x[1,a] + x[2,b] - flow[a-b,New_York] + 5 Constant
Subject To
 r[0]: x[1,a] + x[2,b] + Rgr[0] = 5
 R1: flow[a-b,New_York] >= -2
 R2: q_1 <= 1e+100
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 x[1,a] <= 4
 x[2,b] <= 4
 flow[a-b,New_York] free
 Rgr[0] <= 4
 Constant = 1
End
