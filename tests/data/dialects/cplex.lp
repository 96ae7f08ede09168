\ENCODING=ISO-8859-1
\Problem name: kinds.mps

Minimize
 obj: a - b + c - d + f - g + h - i - 3 j + 4 k - 5 m - up + lo - 9 fx - mi
Subject To
 g_low:   a - Rgg_low  = 1
 g_high:  b - Rgg_high  = 2
 l_low:   c - Rgl_low  = 9
 l_high:  d - Rgl_high  = 9
 p_low:   f - Rgp_low  = 2
 p_high:  g - Rgp_high  = 2
 n_low:   h - Rgn_low  = 7
 n_high:  i - Rgn_high  = 7
 between: a - Rgbetween  = -5
 less:    j <= 3
 more:    k >= 4
 same:    m  = 5
 slack:   a + up + lo + fx + mi <= 100
Bounds
 0 <= up <= 3
      lo >= -2
      fx = 2
 -Inf <= mi <= -1
 0 <= Rgg_low <= 5
 0 <= Rgg_high <= 6
-4 <= Rgl_low <= 0
-4 <= Rgl_high <= 0
 0 <= Rgp_low <= 3
 0 <= Rgp_high <= 3
-2 <= Rgn_low <= 0
-2 <= Rgn_high <= 0
 0 <= Rgbetween <= 20
End
