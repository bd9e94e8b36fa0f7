Maximize
 x
Subject To
 a: -1e30 <= x - y <= 1e25
 b: x + y <= 1e30
Bounds
 y <= 3
General
 x y
End
