\ File written by HiGHS .lp file handler
min
 obj: +1 a -1 b +1 c -1 d +1 f -1 g +1 h -1 i -3 j +4 k -5 m -1 up +1 lo -9 fx -1 mi 
st
 g_lowlo: +1 a >= +1
 g_lowup: +1 a <= +6
 g_highlo: +1 b >= +2
 g_highup: +1 b <= +8
 l_lowlo: +1 c >= +5
 l_lowup: +1 c <= +9
 l_highlo: +1 d >= +5
 l_highup: +1 d <= +9
 p_lowlo: +1 f >= +2
 p_lowup: +1 f <= +5
 p_highlo: +1 g >= +2
 p_highup: +1 g <= +5
 n_lowlo: +1 h >= +5
 n_lowup: +1 h <= +7
 n_highlo: +1 i >= +5
 n_highup: +1 i <= +7
 betweenlo: +1 a >= -5
 betweenup: +1 a <= +15
 less: +1 j <= +3
 more: +1 k >= +4
 same: +1 m = +5
 slack: +1 a +1 up +1 lo +1 fx +1 mi <= +100
bounds
 up <= 3
 -2 <= lo
 fx = 2
 -inf <= mi <= -1
end
