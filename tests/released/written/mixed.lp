\Problem name: mixed
Maximize
 obj: + 0 x_one + 0 Zoe + 0 big + objective
Subject To
 a: + x_one + 10 Zoe <= 4
 range@low: + x_one + big >= 1
 range@high: + x_one + big <= 3.5
 objective: + 10.5 x_one + 3 Zoe + 2100000000000000000000000021 big - 21 objective = -7
Bounds
 0 <= x_one <= 3
 Zoe free
 0 <= big <= 1
 objective free
General
 x_one big
End
