\* Problem: kinds *\

Minimize
 obj: + a - b + c - d + f - g + h - i - 3 j + 4 k - 5 m - up + lo - 9 fx
 - mi

Subject To
 g_low: + a - ~r_1 = 1
 g_high: + b - ~r_2 = 2
 l_low: + c - ~r_3 = 5
 l_high: + d - ~r_4 = 5
 p_low: + f - ~r_5 = 2
 p_high: + g - ~r_6 = 2
 n_low: + h - ~r_7 = 5
 n_high: + i - ~r_8 = 5
 between: + a - ~r_9 = -5
 less: + j <= 3
 more: + k >= 4
 same: + m = 5
 slack: + a + up + lo + fx + mi <= 100

Bounds
 0 <= ~r_1 <= 5
 0 <= ~r_2 <= 6
 0 <= ~r_3 <= 4
 0 <= ~r_4 <= 4
 0 <= ~r_5 <= 3
 0 <= ~r_6 <= 3
 0 <= ~r_7 <= 2
 0 <= ~r_8 <= 2
 0 <= ~r_9 <= 20
 0 <= up <= 3
 lo >= -2
 fx = 2
 -Inf <= mi <= -1

End
