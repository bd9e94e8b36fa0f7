NAME small
OBJSENSE
    MAX
ROWS
 N obj
 L a
COLUMNS
 M 'MARKER' 'INTORG'
 x obj 0.5 a 1
 y obj 0.3 a 0.25
 M 'MARKER' 'INTEND'
RHS
 rhs a 3.5
BOUNDS
 UP bnd x 3
 UP bnd y 4
ENDATA
