Maximize
 obj: x + y
Subject To
 a: x - y = 1
General
 x y
End
