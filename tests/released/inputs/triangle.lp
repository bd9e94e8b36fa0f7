Minimize
 obj: x0 + x1 + x2
Subject To
 a: x0 + x1 = 1001
 b: x1 + x2 = 1001
 c: x2 + x0 = 1001
General
 x0 x1 x2
End
