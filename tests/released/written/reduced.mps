NAME b-matching
ROWS
 N  obj
 E  v0
 E  v1
 E  v2
 E  v3
 E  s4
 E  v5
 E  v6
 E  v7
 E  v8
COLUMNS
    MARKER 'MARKER' 'INTORG'
    x0 obj 3
    x0 v0 1
    x0 v1 1
    x0 s4 1
    x1 obj 1
    x1 v1 1
    x1 v2 1
    x1 s4 4
    x2 obj 4
    x2 v2 1
    x2 v3 1
    x2 s4 2
    x3 obj 1
    x3 v0 1
    x3 v3 1
    x3 s4 3
    x4 obj 0
    x4 s4 1
    x4 v5 1
    x4 v8 1
    x5 obj 0
    x5 v5 1
    x5 v6 1
    x6 obj 0
    x6 v6 1
    x6 v7 1
    x7 obj 0
    x7 v7 1
    x7 v8 1
    MARKER 'MARKER' 'INTEND'
RHS
    rhs v0 2
    rhs v1 2
    rhs v2 2
    rhs v3 2
    rhs s4 11
    rhs v5 11
    rhs v6 11
    rhs v7 11
    rhs v8 11
BOUNDS
 PL bnd x0
 PL bnd x1
 PL bnd x2
 PL bnd x3
 PL bnd x4
 PL bnd x5
 PL bnd x6
 PL bnd x7
ENDATA
