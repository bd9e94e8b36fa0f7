Minimize
 obj: 3 x0 + x1 + 4 x2 + x3
Subject To
 v0: x3 + x0 = 2
 v1: x0 + x1 = 2
 v2: x1 + x2 = 2
 v3: x2 + x3 = 2
 budget: x0 + 4 x1 + 2 x2 + 3 x3 <= 11
Bounds
 x0 <= 2
 x1 <= 2
 x2 <= 2
 x3 <= 2
General
 x0 x1 x2 x3
End
