*SENSE:Maximize
NAME          my_prob
ROWS
 N  OBJ
 L  _C1
 G  low_z
 G  emp
 G  emp2
COLUMNS
    w         OBJ        1.000000000000e+00
    x_1,a_    _C1        1.000000000000e+00
    x_1,a_    OBJ        3.000000000000e+00
    y         _C1        1.000000000000e+00
    y         OBJ        2.000000000000e+00
    é         low_z      1.000000000000e+00
    é         OBJ       -1.000000000000e+00
RHS
    RHS       _C1        5.000000000000e+00
    RHS       low_z     -2.000000000000e+00
    RHS       emp       -1.000000000000e+00
    RHS       emp2      -1.000000000000e+00
BOUNDS
 FX BND       w          2.000000000000e+00
 UP BND       x_1,a_     4.000000000000e+00
 MI BND       y       
 UP BND       y          3.000000000000e+00
 FR BND       é       
ENDATA
