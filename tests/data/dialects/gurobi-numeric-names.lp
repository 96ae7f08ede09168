\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  - 1 - 2 2 + 3x
Subject To
 1: 1 + 3 2 + 3x <= 4
 2.5: 2 >= 0
 e1: 2 <= 8
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 1 <= 3
 2 free
 3x >= 1
End
