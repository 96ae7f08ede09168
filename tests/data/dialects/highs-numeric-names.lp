\ File written by HiGHS .lp file handler
min
 obj: -1 1 -2 2 +1 3x 
st
 1: +1 1 +3 2 +1 3x <= +4
 2.5: +1 2 >= +0
 e1: +1 2 <= +8
bounds
 1 <= 3
 2 free
 1 <= 3x
end
