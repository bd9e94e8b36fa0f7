Maximize
 obj: 5 ab + 4 bc + 3 ca + 2 ad - open
Subject To
 a: ab + ca + ad <= 1
 b: 2 ab + 2 bc <= 2
 c: bc + ca <= 1
 link: ad + bc - 1000 open <= 0
Binary
 ab bc ca ad open
End
