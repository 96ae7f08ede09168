\Problem name: kinds

Minimize
OBJROW: a - b + c - d + f - g + h - i -3 j + 4 k
 -5 m - up + lo -9 fx - mi
Subject To
g_low:  a <= 6
g_low_low: a >= 1
g_high:  b <= 8
g_high_low: b >= 2
l_low:  c <= 9
l_low_low: c >= 5
l_high:  d <= 9
l_high_low: d >= 5
p_low:  f <= 5
p_low_low: f >= 2
p_high:  g <= 5
p_high_low: g >= 2
n_low:  h <= 7
n_low_low: h >= 5
n_high:  i <= 7
n_high_low: i >= 5
between:  a <= 15
between_low: a >= -5
less:  j <= 3
more:  k >= 4
same:  m = 5
slack:  a + up + lo + fx + mi <= 100
Bounds
 0 <= up <= 3
 -2 <= lo
 2 <= fx <= 2
mi <= -1
 mi Free
End
