\ Six people, two triangles of friends, and two dear ways across.
\ Half of every triangle edge would cost 12, but pairs are whole: the optimum is 15.
Minimize
 cost: 3 ann_bob + 4 ann_cat + 5 bob_cat + 3 dan_eve + 4 dan_fay + 5 eve_fay
     + 9 cat_fay + 8 ann_dan
Subject To
 ann: ann_bob + ann_cat + ann_dan = 1
 bob: ann_bob + bob_cat = 1
 cat: ann_cat + bob_cat + cat_fay = 1
 dan: dan_eve + dan_fay + ann_dan = 1
 eve: dan_eve + eve_fay = 1
 fay: dan_fay + eve_fay + cat_fay = 1
Binary
 ann_bob ann_cat bob_cat dan_eve dan_fay eve_fay cat_fay ann_dan
End
