\ Model kinds
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  a - b + c - d + f - g + h - i - 3 j + 4 k - 5 m - up + lo - 9 fx - mi
Subject To
 g_low: a - MPS_Rgg_low = 1
 g_high: b - MPS_Rgg_high = 2
 l_low: c + MPS_Rgl_low = 9
 l_high: d + MPS_Rgl_high = 9
 p_low: f + MPS_Rgp_low = 5
 p_high: g + MPS_Rgp_high = 5
 n_low: h + MPS_Rgn_low = 7
 n_high: i + MPS_Rgn_high = 7
 between: a - MPS_Rgbetween = -5
 less: j <= 3
 more: k >= 4
 same: m = 5
 slack: a + up + lo + fx + mi <= 100
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 up <= 3
 lo >= -2
 fx = 2
 -infinity <= mi <= -1
 MPS_Rgg_low <= 5
 MPS_Rgg_high <= 6
 MPS_Rgl_low <= 4
 MPS_Rgl_high <= 4
 MPS_Rgp_low <= 3
 MPS_Rgp_high <= 3
 MPS_Rgn_low <= 2
 MPS_Rgn_high <= 2
 MPS_Rgbetween <= 20
End
