*SENSE:Maximize
NAME          m
ROWS
 N  OBJ
 L  _C1
 G  low_z
 G  nothing
COLUMNS
    x         _C1        1.000000000000e0
    x         OBJ       -3.000000000000e0
    y         _C1        1.000000000000e0
    y         OBJ       -2.000000000000e0
    z         low_z      1.000000000000e0
    z         OBJ        1.000000000000e0
RHS
    RHS       _C1        5.000000000000e0
    RHS       low_z     -2.000000000000e0
    RHS       nothing   -1.000000000000e0
BOUNDS
 UP BND       x          4.000000000000e0
 MI BND       y       
 UP BND       y          3.000000000000e0
 FR BND       z       
ENDATA
