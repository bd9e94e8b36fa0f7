NAME mixed
OBJSENSE
    MAX
ROWS
 N  obj
 L  a
 G  range
 E  objective
COLUMNS
    MARKER 'MARKER' 'INTORG'
    x_one obj 0
    x_one a 1
    x_one range 1
    x_one objective 10.5
    MARKER 'MARKER' 'INTEND'
    Zoe obj 0
    Zoe a 10
    Zoe objective 3
    MARKER 'MARKER' 'INTORG'
    big obj 0
    big range 1
    big objective 2100000000000000000000000021
    MARKER 'MARKER' 'INTEND'
    objective obj 1
    objective objective -21
RHS
    rhs a 4
    rhs range 1
    rhs objective -7
RANGES
    rng range 2.5
BOUNDS
 UP bnd x_one 3
 FR bnd Zoe
 UP bnd big 1
 FR bnd objective
ENDATA
