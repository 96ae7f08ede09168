* Every kind of row and bound, each active at the one optimal basis. The optimum is -56.
NAME          kinds
ROWS
 N  obj
 G  g_low
 G  g_high
 L  l_low
 L  l_high
 E  p_low
 E  p_high
 E  n_low
 E  n_high
 N  spare
 G  between
 L  less
 G  more
 E  same
 L  slack
COLUMNS
    a         obj                  1   g_low                1
    a         slack                1   spare                1
    a         between              1
    b         obj                 -1   g_high               1
    c         obj                  1   l_low                1
    d         obj                 -1   l_high               1
    f         obj                  1   p_low                1
    g         obj                 -1   p_high               1
    h         obj                  1   n_low                1
    i         obj                 -1   n_high               1
    j         obj                 -3   less                 1
    k         obj                  4   more                 1
    m         obj                 -5   same                 1
    up        obj                 -1   slack                1
    lo        obj                  1   slack                1
    fx        obj                 -9   slack                1
    mi        obj                 -1   slack                1
RHS
    rhs       g_low                1   g_high               2
    rhs       l_low                9   l_high               9
    rhs       p_low                2   p_high               2
    rhs       n_low                7   n_high               7
    rhs       between             -5   less                 3
    rhs       more                 4   same                 5
    rhs       slack              100
RANGES
    rng       g_low                5   g_high               6
    rng       l_low                4   l_high               4
    rng       p_low                3   p_high               3
    rng       n_low               -2   n_high              -2
    rng       between             20
BOUNDS
 UP bnd       up                   3
 LO bnd       lo                  -2
 FX bnd       fx                   2
 MI bnd       mi
 UP bnd       mi                  -1
ENDATA
