NAME
ROWS
 N  obj
 E  ann
 E  bob
 E  cat
 E  dan
 E  eve
 E  fay
COLUMNS
    MARKER 'MARKER' 'INTORG'
    ann_bob obj 3
    ann_bob ann 1
    ann_bob bob 1
    ann_cat obj 4
    ann_cat ann 1
    ann_cat cat 1
    bob_cat obj 5
    bob_cat bob 1
    bob_cat cat 1
    dan_eve obj 3
    dan_eve dan 1
    dan_eve eve 1
    dan_fay obj 4
    dan_fay dan 1
    dan_fay fay 1
    eve_fay obj 5
    eve_fay eve 1
    eve_fay fay 1
    cat_fay obj 9
    cat_fay cat 1
    cat_fay fay 1
    ann_dan obj 8
    ann_dan ann 1
    ann_dan dan 1
    MARKER 'MARKER' 'INTEND'
RHS
    rhs ann 1
    rhs bob 1
    rhs cat 1
    rhs dan 1
    rhs eve 1
    rhs fay 1
BOUNDS
 UP bnd ann_bob 1
 UP bnd ann_cat 1
 UP bnd bob_cat 1
 UP bnd dan_eve 1
 UP bnd dan_fay 1
 UP bnd eve_fay 1
 UP bnd cat_fay 1
 UP bnd ann_dan 1
ENDATA
