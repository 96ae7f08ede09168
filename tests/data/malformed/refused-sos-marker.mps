NAME t
ROWS
 N obj
 L r
COLUMNS
 x obj 1 r 1
 S1 s 'MARKER' 'SOSORG'
 y obj 2 r 1
RHS
 rhs r 4
BOUNDS
 UP bnd x 3
ENDATA
