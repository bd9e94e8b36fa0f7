=obj= 15
ann_bob 1
dan_eve 1
cat_fay 1
