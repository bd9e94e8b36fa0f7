NAME tall2
ROWS
 N  obj
 E  r0
 E  r1
 E  r2
 E  r3
 E  r4
 E  r5
 E  r6
 E  r7
 E  r8
 E  r9
 E  r10
 E  r11
 E  r12
 E  r13
 E  r14
 E  r15
 E  r16
 E  r17
 E  r18
 E  r19
 E  r20
 E  r21
 E  r22
 E  r23
 E  r24
 E  r25
 E  r26
 E  r27
 E  r28
 E  r29
 E  r30
 E  r31
 E  r32
 E  r33
 E  r34
 E  r35
 E  r36
 E  r37
 E  r38
 E  r39
 E  r40
 E  r41
 E  r42
 E  r43
 E  r44
 E  r45
 E  r46
 E  r47
 E  r48
 E  r49
 E  r50
 E  r51
 E  r52
 E  r53
 E  r54
 E  r55
 E  r56
 E  r57
 E  r58
 E  r59
 E  r60
 E  r61
 E  r62
 E  r63
 E  r64
 E  r65
 E  r66
 E  r67
 E  r68
 E  r69
 E  r70
 E  r71
 E  r72
 E  r73
 E  r74
 E  r75
 E  r76
 E  r77
 E  r78
 E  r79
 E  r80
 E  r81
 E  r82
 E  r83
 E  r84
 E  r85
 E  r86
 E  r87
 E  r88
 E  r89
 E  r90
 E  r91
 E  r92
 E  r93
 E  r94
 E  r95
 E  r96
 E  r97
 E  r98
 E  r99
 E  r100
 E  r101
 E  r102
 E  r103
 E  r104
 E  r105
 E  r106
 E  r107
 E  r108
 E  r109
 E  r110
 E  r111
 E  r112
 E  r113
 E  r114
 E  r115
 E  r116
 E  r117
 E  r118
 E  r119
 E  r120
 E  r121
 E  r122
 E  r123
 E  r124
 E  r125
 E  r126
 E  r127
 E  r128
 E  r129
 E  r130
 E  r131
 E  r132
 E  r133
 E  r134
 E  r135
 E  r136
 E  r137
 E  r138
 E  r139
 E  r140
 E  r141
 E  r142
 E  r143
 E  r144
 E  r145
 E  r146
 E  r147
 E  r148
 E  r149
 E  r150
 E  r151
 E  r152
 E  r153
 E  r154
 E  r155
 E  r156
 E  r157
 E  r158
 E  r159
 E  r160
 E  r161
 E  r162
 E  r163
 E  r164
 E  r165
 E  r166
 E  r167
 E  r168
 E  r169
 E  r170
 E  r171
 E  r172
 E  r173
 E  r174
 E  r175
 E  r176
 E  r177
 E  r178
 E  r179
 E  r180
 E  r181
 E  r182
 E  r183
 E  r184
 E  r185
 E  r186
 E  r187
 E  r188
 E  r189
 E  r190
 E  r191
 E  r192
 E  r193
 E  r194
 E  r195
 E  r196
 E  r197
 E  r198
 E  r199
COLUMNS
    MARKER 'MARKER' 'INTORG'
    x0 obj 16720
    x0 r0 1
    x0 r1 1
    x1 obj 50102
    x1 r2 1
    x1 r3 1
    x2 obj 52122
    x2 r4 1
    x2 r5 1
    x3 obj 113837
    x3 r6 1
    x3 r7 1
    x4 obj 113801
    x4 r8 1
    x4 r9 1
    x5 obj 63182
    x5 r10 1
    x5 r11 1
    x6 obj 55625
    x6 r12 1
    x6 r13 1
    x7 obj 58368
    x7 r14 1
    x7 r15 1
    x8 obj 122322
    x8 r16 1
    x8 r17 1
    x9 obj 52932
    x9 r18 1
    x9 r19 1
    x10 obj 84148
    x10 r20 1
    x10 r21 1
    x11 obj 38647
    x11 r22 1
    x11 r23 1
    x12 obj 23476
    x12 r24 1
    x12 r25 1
    x13 obj 126680
    x13 r26 1
    x13 r27 1
    x14 obj 26603
    x14 r28 1
    x14 r29 1
    x15 obj 14733
    x15 r30 1
    x15 r31 1
    x16 obj 82098
    x16 r32 1
    x16 r33 1
    x17 obj 81213
    x17 r34 1
    x17 r35 1
    x18 obj 34030
    x18 r36 1
    x18 r37 1
    x19 obj 118397
    x19 r38 1
    x19 r39 1
    x20 obj 46303
    x20 r40 1
    x20 r41 1
    x21 obj 97644
    x21 r42 1
    x21 r43 1
    x22 obj 171451
    x22 r44 1
    x22 r45 1
    x23 obj 106935
    x23 r46 1
    x23 r47 1
    x24 obj 39845
    x24 r48 1
    x24 r49 1
    x25 obj 8588
    x25 r50 1
    x25 r51 1
    x26 obj 61914
    x26 r52 1
    x26 r53 1
    x27 obj 36704
    x27 r54 1
    x27 r55 1
    x28 obj 107918
    x28 r56 1
    x28 r57 1
    x29 obj 37377
    x29 r58 1
    x29 r59 1
    x30 obj 109514
    x30 r60 1
    x30 r61 1
    x31 obj 132858
    x31 r62 1
    x31 r63 1
    x32 obj 214761
    x32 r64 1
    x32 r65 1
    x33 obj 19966
    x33 r66 1
    x33 r67 1
    x34 obj 77793
    x34 r68 1
    x34 r69 1
    x35 obj 68816
    x35 r70 1
    x35 r71 1
    x36 obj 99654
    x36 r72 1
    x36 r73 1
    x37 obj 13942
    x37 r74 1
    x37 r75 1
    x38 obj 42264
    x38 r76 1
    x38 r77 1
    x39 obj 11121
    x39 r78 1
    x39 r79 1
    x40 obj 55387
    x40 r80 1
    x40 r81 1
    x41 obj 59736
    x41 r82 1
    x41 r83 1
    x42 obj 45221
    x42 r84 1
    x42 r85 1
    x43 obj 17964
    x43 r86 1
    x43 r87 1
    x44 obj 37789
    x44 r88 1
    x44 r89 1
    x45 obj 51892
    x45 r90 1
    x45 r91 1
    x46 obj 149507
    x46 r92 1
    x46 r93 1
    x47 obj 125839
    x47 r94 1
    x47 r95 1
    x48 obj 80038
    x48 r96 1
    x48 r97 1
    x49 obj 51221
    x49 r98 1
    x49 r99 1
    x50 obj 73257
    x50 r100 1
    x50 r101 1
    x51 obj 72921
    x51 r102 1
    x51 r103 1
    x52 obj 57062
    x52 r104 1
    x52 r105 1
    x53 obj 117169
    x53 r106 1
    x53 r107 1
    x54 obj 31048
    x54 r108 1
    x54 r109 1
    x55 obj 107577
    x55 r110 1
    x55 r111 1
    x56 obj 25733
    x56 r112 1
    x56 r113 1
    x57 obj 55299
    x57 r114 1
    x57 r115 1
    x58 obj 64850
    x58 r116 1
    x58 r117 1
    x59 obj 35032
    x59 r118 1
    x59 r119 1
    x60 obj 68249
    x60 r120 1
    x60 r121 1
    x61 obj 212648
    x61 r122 1
    x61 r123 1
    x62 obj 37230
    x62 r124 1
    x62 r125 1
    x63 obj 108155
    x63 r126 1
    x63 r127 1
    x64 obj 133215
    x64 r128 1
    x64 r129 1
    x65 obj 40911
    x65 r130 1
    x65 r131 1
    x66 obj 63585
    x66 r132 1
    x66 r133 1
    x67 obj 70520
    x67 r134 1
    x67 r135 1
    x68 obj 77335
    x68 r136 1
    x68 r137 1
    x69 obj 38171
    x69 r138 1
    x69 r139 1
    x70 obj 90936
    x70 r140 1
    x70 r141 1
    x71 obj 49095
    x71 r142 1
    x71 r143 1
    x72 obj 76708
    x72 r144 1
    x72 r145 1
    x73 obj 128424
    x73 r146 1
    x73 r147 1
    x74 obj 69207
    x74 r148 1
    x74 r149 1
    x75 obj 61007
    x75 r150 1
    x75 r151 1
    x76 obj 53810
    x76 r152 1
    x76 r153 1
    x77 obj 42696
    x77 r154 1
    x77 r155 1
    x78 obj 95940
    x78 r156 1
    x78 r157 1
    x79 obj 26666
    x79 r158 1
    x79 r159 1
    x80 obj 17906
    x80 r160 1
    x80 r161 1
    x81 obj 233320
    x81 r162 1
    x81 r163 1
    x82 obj 36705
    x82 r164 1
    x82 r165 1
    x83 obj 93069
    x83 r166 1
    x83 r167 1
    x84 obj 126352
    x84 r168 1
    x84 r169 1
    x85 obj 27972
    x85 r170 1
    x85 r171 1
    x86 obj 19823
    x86 r172 1
    x86 r173 1
    x87 obj 18633
    x87 r174 1
    x87 r175 1
    x88 obj 36253
    x88 r176 1
    x88 r177 1
    x89 obj 155447
    x89 r178 1
    x89 r179 1
    x90 obj 13397
    x90 r180 1
    x90 r181 1
    x91 obj 9155
    x91 r182 1
    x91 r183 1
    x92 obj 20567
    x92 r184 1
    x92 r185 1
    x93 obj 192100
    x93 r186 1
    x93 r187 1
    x94 obj 22991
    x94 r188 1
    x94 r189 1
    x95 obj 83549
    x95 r190 1
    x95 r191 1
    x96 obj 81284
    x96 r192 1
    x96 r193 1
    x97 obj 43423
    x97 r194 1
    x97 r195 1
    x98 obj 44764
    x98 r196 1
    x98 r197 1
    x99 obj 37049
    x99 r198 1
    x99 r199 1
    x100 obj 487749
    x100 r179 1
    x100 r190 1
    x101 obj 571122
    x101 r179 1
    x101 r191 1
    x102 obj 96779
    x102 r4 1
    x102 r7 1
    x103 obj 79159
    x103 r5 1
    x103 r7 1
    x104 obj 59834
    x104 r2 1
    x104 r4 1
    x105 obj 81447
    x105 r2 1
    x105 r5 1
    x106 obj 53928
    x106 r0 1
    x106 r64 1
    x107 obj 43364
    x107 r1 1
    x107 r64 1
    x108 obj 44574
    x108 r0 1
    x108 r2 1
    x109 obj 54701
    x109 r1 1
    x109 r2 1
    x110 obj 55089
    x110 r1 1
    x110 r62 1
    x111 obj 63159
    x111 r62 1
    x111 r64 1
    x112 obj 294196
    x112 r65 1
    x112 r123 1
    x113 obj 597554
    x113 r65 1
    x113 r179 1
    x114 obj 303791
    x114 r123 1
    x114 r179 1
    x115 obj 40817
    x115 r101 1
    x115 r102 1
    x116 obj 211813
    x116 r101 1
    x116 r147 1
    x117 obj 192014
    x117 r102 1
    x117 r147 1
    x118 obj 28323
    x118 r3 1
    x118 r4 1
    x119 obj 21452
    x119 r3 1
    x119 r6 1
    x120 obj 31983
    x120 r4 1
    x120 r6 1
    x121 obj 76629
    x121 r1 1
    x121 r3 1
    x122 obj 81134
    x122 r3 1
    x122 r62 1
    x123 obj 87376
    x123 r6 1
    x123 r62 1
    x124 obj 82907
    x124 r65 1
    x124 r122 1
    x125 obj 87274
    x125 r123 1
    x125 r126 1
    x126 obj 112309
    x126 r123 1
    x126 r127 1
    x127 obj 117431
    x127 r123 1
    x127 r175 1
    x128 obj 76176
    x128 r127 1
    x128 r175 1
    x129 obj 159956
    x129 r182 1
    x129 r185 1
    x130 obj 152010
    x130 r183 1
    x130 r185 1
    x131 obj 79626
    x131 r179 1
    x131 r182 1
    x132 obj 232238
    x132 r179 1
    x132 r185 1
    x133 obj 38395
    x133 r34 1
    x133 r36 1
    x134 obj 70053
    x134 r34 1
    x134 r37 1
    x135 obj 133153
    x135 r63 1
    x135 r64 1
    x136 obj 90813
    x136 r63 1
    x136 r65 1
    x137 obj 103321
    x137 r110 1
    x137 r135 1
    x138 obj 88665
    x138 r110 1
    x138 r136 1
    x139 obj 55574
    x139 r135 1
    x139 r136 1
    x140 obj 136405
    x140 r107 1
    x140 r110 1
    x141 obj 124258
    x141 r107 1
    x141 r138 1
    x142 obj 68697
    x142 r110 1
    x142 r138 1
    x143 obj 147729
    x143 r107 1
    x143 r140 1
    x144 obj 66218
    x144 r138 1
    x144 r140 1
    x145 obj 44192
    x145 r136 1
    x145 r138 1
    x146 obj 48983
    x146 r181 1
    x146 r182 1
    x147 obj 56590
    x147 r181 1
    x147 r183 1
    x148 obj 102509
    x148 r70 1
    x148 r118 1
    x149 obj 135143
    x149 r71 1
    x149 r118 1
    x150 obj 164069
    x150 r122 1
    x150 r124 1
    x151 obj 65493
    x151 r123 1
    x151 r124 1
    x152 obj 36599
    x152 r124 1
    x152 r126 1
    x153 obj 115968
    x153 r127 1
    x153 r169 1
    x154 obj 58708
    x154 r127 1
    x154 r170 1
    x155 obj 85674
    x155 r169 1
    x155 r170 1
    x156 obj 86595
    x156 r169 1
    x156 r171 1
    x157 obj 35761
    x157 r170 1
    x157 r175 1
    x158 obj 84730
    x158 r169 1
    x158 r172 1
    x159 obj 118143
    x159 r169 1
    x159 r183 1
    x160 obj 103844
    x160 r172 1
    x160 r183 1
    x161 obj 19547
    x161 r171 1
    x161 r172 1
    x162 obj 107104
    x162 r172 1
    x162 r181 1
    x163 obj 35966
    x163 r184 1
    x163 r186 1
    x164 obj 53246
    x164 r185 1
    x164 r186 1
    x165 obj 114696
    x165 r169 1
    x165 r184 1
    x166 obj 106286
    x166 r169 1
    x166 r186 1
    x167 obj 146630
    x167 r183 1
    x167 r184 1
    x168 obj 411472
    x168 r179 1
    x168 r187 1
    x169 obj 76410
    x169 r187 1
    x169 r190 1
    x170 obj 184726
    x170 r185 1
    x170 r187 1
    x171 obj 134295
    x171 r163 1
    x171 r186 1
    x172 obj 148503
    x172 r163 1
    x172 r187 1
    x173 obj 173491
    x173 r162 1
    x173 r189 1
    x174 obj 113531
    x174 r162 1
    x174 r193 1
    x175 obj 142427
    x175 r189 1
    x175 r193 1
    x176 obj 139698
    x176 r163 1
    x176 r189 1
    x177 obj 95474
    x177 r187 1
    x177 r189 1
    x178 obj 159294
    x178 r133 1
    x178 r162 1
    x179 obj 207117
    x179 r133 1
    x179 r189 1
    x180 obj 152005
    x180 r133 1
    x180 r163 1
    x181 obj 133708
    x181 r189 1
    x181 r192 1
    x182 obj 118946
    x182 r189 1
    x182 r191 1
    x183 obj 42119
    x183 r191 1
    x183 r192 1
    x184 obj 69378
    x184 r26 1
    x184 r33 1
    x185 obj 83577
    x185 r26 1
    x185 r34 1
    x186 obj 23913
    x186 r33 1
    x186 r34 1
    x187 obj 42530
    x187 r33 1
    x187 r36 1
    x188 obj 46376
    x188 r26 1
    x188 r28 1
    x189 obj 42462
    x189 r28 1
    x189 r33 1
    x190 obj 83497
    x190 r20 1
    x190 r24 1
    x191 obj 109185
    x191 r20 1
    x191 r26 1
    x192 obj 67784
    x192 r24 1
    x192 r26 1
    x193 obj 62720
    x193 r24 1
    x193 r28 1
    x194 obj 69772
    x194 r89 1
    x194 r90 1
    x195 obj 50577
    x195 r89 1
    x195 r91 1
    x196 obj 84809
    x196 r107 1
    x196 r108 1
    x197 obj 99663
    x197 r108 1
    x197 r110 1
    x198 obj 94035
    x198 r90 1
    x198 r107 1
    x199 obj 82185
    x199 r90 1
    x199 r108 1
    x200 obj 46926
    x200 r90 1
    x200 r92 1
    x201 obj 28150
    x201 r91 1
    x201 r92 1
    x202 obj 150508
    x202 r44 1
    x202 r91 1
    x203 obj 155849
    x203 r44 1
    x203 r92 1
    x204 obj 160773
    x204 r22 1
    x204 r44 1
    x205 obj 79455
    x205 r22 1
    x205 r45 1
    x206 obj 124596
    x206 r111 1
    x206 r135 1
    x207 obj 141768
    x207 r111 1
    x207 r132 1
    x208 obj 98218
    x208 r132 1
    x208 r135 1
    x209 obj 56103
    x209 r196 1
    x209 r198 1
    x210 obj 83327
    x210 r196 1
    x210 r199 1
    x211 obj 61886
    x211 r197 1
    x211 r198 1
    x212 obj 92275
    x212 r149 1
    x212 r197 1
    x213 obj 119361
    x213 r149 1
    x213 r198 1
    x214 obj 149789
    x214 r149 1
    x214 r199 1
    x215 obj 154709
    x215 r107 1
    x215 r142 1
    x216 obj 159541
    x216 r140 1
    x216 r142 1
    x217 obj 119110
    x217 r141 1
    x217 r142 1
    x218 obj 38449
    x218 r139 1
    x218 r140 1
    x219 obj 33059
    x219 r136 1
    x219 r139 1
    x220 obj 118719
    x220 r123 1
    x220 r177 1
    x221 obj 18983
    x221 r175 1
    x221 r177 1
    x222 obj 54405
    x222 r65 1
    x222 r66 1
    x223 obj 33352
    x223 r66 1
    x223 r122 1
    x224 obj 118322
    x224 r120 1
    x224 r122 1
    x225 obj 142915
    x225 r121 1
    x225 r122 1
    x226 obj 72589
    x226 r118 1
    x226 r120 1
    x227 obj 80011
    x227 r118 1
    x227 r121 1
    x228 obj 56146
    x228 r70 1
    x228 r120 1
    x229 obj 139754
    x229 r71 1
    x229 r116 1
    x230 obj 57138
    x230 r116 1
    x230 r118 1
    x231 obj 130726
    x231 r126 1
    x231 r128 1
    x232 obj 145529
    x232 r127 1
    x232 r128 1
    x233 obj 123424
    x233 r127 1
    x233 r168 1
    x234 obj 101012
    x234 r128 1
    x234 r168 1
    x235 obj 130275
    x235 r129 1
    x235 r168 1
    x236 obj 130764
    x236 r127 1
    x236 r167 1
    x237 obj 105524
    x237 r167 1
    x237 r169 1
    x238 obj 30585
    x238 r167 1
    x238 r168 1
    x239 obj 124099
    x239 r167 1
    x239 r186 1
    x240 obj 52140
    x240 r121 1
    x240 r125 1
    x241 obj 73873
    x241 r121 1
    x241 r126 1
    x242 obj 29825
    x242 r125 1
    x242 r126 1
    x243 obj 153506
    x243 r122 1
    x243 r125 1
    x244 obj 62240
    x244 r132 1
    x244 r134 1
    x245 obj 22588
    x245 r133 1
    x245 r134 1
    x246 obj 54870
    x246 r130 1
    x246 r132 1
    x247 obj 70357
    x247 r130 1
    x247 r133 1
    x248 obj 37077
    x248 r112 1
    x248 r115 1
    x249 obj 25872
    x249 r113 1
    x249 r115 1
    x250 obj 114213
    x250 r111 1
    x250 r112 1
    x251 obj 160356
    x251 r112 1
    x251 r132 1
    x252 obj 111824
    x252 r74 1
    x252 r112 1
    x253 obj 104097
    x253 r74 1
    x253 r113 1
    x254 obj 115130
    x254 r74 1
    x254 r111 1
    x255 obj 48578
    x255 r188 1
    x255 r190 1
    x256 obj 106997
    x256 r188 1
    x256 r191 1
    x257 obj 79898
    x257 r187 1
    x257 r188 1
    x258 obj 29259
    x258 r28 1
    x258 r31 1
    x259 obj 47893
    x259 r31 1
    x259 r33 1
    x260 obj 69224
    x260 r31 1
    x260 r36 1
    x261 obj 49519
    x261 r25 1
    x261 r28 1
    x262 obj 68170
    x262 r25 1
    x262 r27 1
    x263 obj 48854
    x263 r25 1
    x263 r30 1
    x264 obj 45637
    x264 r27 1
    x264 r30 1
    x265 obj 125949
    x265 r8 1
    x265 r10 1
    x266 obj 89725
    x266 r8 1
    x266 r56 1
    x267 obj 151666
    x267 r10 1
    x267 r56 1
    x268 obj 88533
    x268 r6 1
    x268 r8 1
    x269 obj 116373
    x269 r6 1
    x269 r56 1
    x270 obj 89954
    x270 r4 1
    x270 r8 1
    x271 obj 60133
    x271 r7 1
    x271 r8 1
    x272 obj 49570
    x272 r9 1
    x272 r10 1
    x273 obj 112066
    x273 r9 1
    x273 r14 1
    x274 obj 82648
    x274 r10 1
    x274 r14 1
    x275 obj 315731
    x275 r9 1
    x275 r20 1
    x276 obj 207718
    x276 r14 1
    x276 r20 1
    x277 obj 108528
    x277 r7 1
    x277 r9 1
    x278 obj 532840
    x278 r7 1
    x278 r26 1
    x279 obj 424314
    x279 r9 1
    x279 r26 1
    x280 obj 140564
    x280 r11 1
    x280 r56 1
    x281 obj 179425
    x281 r14 1
    x281 r18 1
    x282 obj 33939
    x282 r18 1
    x282 r20 1
    x283 obj 148216
    x283 r14 1
    x283 r17 1
    x284 obj 40526
    x284 r17 1
    x284 r18 1
    x285 obj 66447
    x285 r46 1
    x285 r83 1
    x286 obj 45471
    x286 r46 1
    x286 r85 1
    x287 obj 26053
    x287 r83 1
    x287 r85 1
    x288 obj 66324
    x288 r87 1
    x288 r89 1
    x289 obj 96376
    x289 r87 1
    x289 r90 1
    x290 obj 70913
    x290 r87 1
    x290 r108 1
    x291 obj 88056
    x291 r27 1
    x291 r43 1
    x292 obj 102326
    x292 r27 1
    x292 r44 1
    x293 obj 88482
    x293 r43 1
    x293 r44 1
    x294 obj 56101
    x294 r17 1
    x294 r19 1
    x295 obj 109955
    x295 r17 1
    x295 r45 1
    x296 obj 80016
    x296 r19 1
    x296 r45 1
    x297 obj 71451
    x297 r19 1
    x297 r20 1
    x298 obj 165208
    x298 r44 1
    x298 r88 1
    x299 obj 148540
    x299 r45 1
    x299 r88 1
    x300 obj 75046
    x300 r88 1
    x300 r91 1
    x301 obj 115482
    x301 r45 1
    x301 r46 1
    x302 obj 73716
    x302 r46 1
    x302 r88 1
    x303 obj 78841
    x303 r85 1
    x303 r88 1
    x304 obj 85141
    x304 r87 1
    x304 r88 1
    x305 obj 369278
    x305 r96 1
    x305 r147 1
    x306 obj 607584
    x306 r96 1
    x306 r199 1
    x307 obj 238676
    x307 r147 1
    x307 r199 1
    x308 obj 99330
    x308 r93 1
    x308 r100 1
    x309 obj 116603
    x309 r93 1
    x309 r105 1
    x310 obj 125913
    x310 r100 1
    x310 r105 1
    x311 obj 48446
    x311 r77 1
    x311 r78 1
    x312 obj 52876
    x312 r77 1
    x312 r79 1
    x313 obj 44484
    x313 r71 1
    x313 r72 1
    x314 obj 132021
    x314 r72 1
    x314 r116 1
    x315 obj 133604
    x315 r72 1
    x315 r113 1
    x316 obj 136782
    x316 r72 1
    x316 r115 1
    x317 obj 45146
    x317 r115 1
    x317 r116 1
    x318 obj 77467
    x318 r69 1
    x318 r70 1
    x319 obj 78696
    x319 r69 1
    x319 r71 1
    x320 obj 16132
    x320 r61 1
    x320 r62 1
    x321 obj 77005
    x321 r61 1
    x321 r64 1
    x322 obj 127973
    x322 r61 1
    x322 r63 1
    x323 obj 89645
    x323 r6 1
    x323 r61 1
    x324 obj 148500
    x324 r56 1
    x324 r61 1
    x325 obj 206023
    x325 r195 1
    x325 r196 1
    x326 obj 213499
    x326 r195 1
    x326 r197 1
    x327 obj 127724
    x327 r191 1
    x327 r195 1
    x328 obj 415881
    x328 r191 1
    x328 r199 1
    x329 obj 288545
    x329 r195 1
    x329 r199 1
    x330 obj 20595
    x330 r159 1
    x330 r161 1
    x331 obj 65653
    x331 r159 1
    x331 r162 1
    x332 obj 56796
    x332 r161 1
    x332 r162 1
    x333 obj 150365
    x333 r107 1
    x333 r143 1
    x334 obj 39405
    x334 r179 1
    x334 r180 1
    x335 obj 58892
    x335 r180 1
    x335 r182 1
    x336 obj 116710
    x336 r178 1
    x336 r180 1
    x337 obj 108204
    x337 r178 1
    x337 r181 1
    x338 obj 150263
    x338 r123 1
    x338 r178 1
    x339 obj 32968
    x339 r177 1
    x339 r178 1
    x340 obj 28726
    x340 r172 1
    x340 r176 1
    x341 obj 106774
    x341 r176 1
    x341 r181 1
    x342 obj 15719
    x342 r176 1
    x342 r178 1
    x343 obj 68236
    x343 r119 1
    x343 r121 1
    x344 obj 116648
    x344 r119 1
    x344 r126 1
    x345 obj 82005
    x345 r119 1
    x345 r128 1
    x346 obj 73121
    x346 r114 1
    x346 r116 1
    x347 obj 107031
    x347 r114 1
    x347 r128 1
    x348 obj 112905
    x348 r114 1
    x348 r129 1
    x349 obj 55815
    x349 r112 1
    x349 r114 1
    x350 obj 140328
    x350 r114 1
    x350 r132 1
    x351 obj 62029
    x351 r163 1
    x351 r166 1
    x352 obj 96065
    x352 r166 1
    x352 r186 1
    x353 obj 98142
    x353 r135 1
    x353 r137 1
    x354 obj 106689
    x354 r134 1
    x354 r137 1
    x355 obj 73738
    x355 r137 1
    x355 r139 1
    x356 obj 119064
    x356 r133 1
    x356 r137 1
    x357 obj 76696
    x357 r137 1
    x357 r162 1
    x358 obj 78431
    x358 r137 1
    x358 r161 1
    x359 obj 77370
    x359 r137 1
    x359 r140 1
    x360 obj 9653
    x360 r29 1
    x360 r31 1
    x361 obj 43609
    x361 r25 1
    x361 r29 1
    x362 obj 14067
    x362 r29 1
    x362 r30 1
    x363 obj 37371
    x363 r23 1
    x363 r25 1
    x364 obj 69139
    x364 r23 1
    x364 r27 1
    x365 obj 145955
    x365 r23 1
    x365 r44 1
    x366 obj 40577
    x366 r23 1
    x366 r24 1
    x367 obj 194557
    x367 r53 1
    x367 r77 1
    x368 obj 173575
    x368 r53 1
    x368 r78 1
    x369 obj 82476
    x369 r11 1
    x369 r53 1
    x370 obj 123694
    x370 r53 1
    x370 r56 1
    x371 obj 120816
    x371 r53 1
    x371 r55 1
    x372 obj 206294
    x372 r53 1
    x372 r75 1
    x373 obj 187591
    x373 r55 1
    x373 r75 1
    x374 obj 52163
    x374 r75 1
    x374 r77 1
    x375 obj 48560
    x375 r10 1
    x375 r12 1
    x376 obj 19313
    x376 r11 1
    x376 r12 1
    x377 obj 43019
    x377 r27 1
    x377 r32 1
    x378 obj 43032
    x378 r30 1
    x378 r32 1
    x379 obj 72231
    x379 r32 1
    x379 r43 1
    x380 obj 50121
    x380 r31 1
    x380 r32 1
    x381 obj 63387
    x381 r21 1
    x381 r24 1
    x382 obj 32326
    x382 r19 1
    x382 r21 1
    x383 obj 13019
    x383 r21 1
    x383 r22 1
    x384 obj 46423
    x384 r21 1
    x384 r23 1
    x385 obj 81849
    x385 r21 1
    x385 r45 1
    x386 obj 91422
    x386 r84 1
    x386 r88 1
    x387 obj 44411
    x387 r84 1
    x387 r87 1
    x388 obj 42844
    x388 r83 1
    x388 r84 1
    x389 obj 27415
    x389 r99 1
    x389 r101 1
    x390 obj 236051
    x390 r99 1
    x390 r147 1
    x391 obj 23118
    x391 r95 1
    x391 r96 1
    x392 obj 75205
    x392 r95 1
    x392 r97 1
    x393 obj 294250
    x393 r97 1
    x393 r147 1
    x394 obj 67517
    x394 r97 1
    x394 r99 1
    x395 obj 180197
    x395 r55 1
    x395 r73 1
    x396 obj 57492
    x396 r73 1
    x396 r75 1
    x397 obj 130542
    x397 r55 1
    x397 r72 1
    x398 obj 53743
    x398 r73 1
    x398 r74 1
    x399 obj 71657
    x399 r73 1
    x399 r113 1
    x400 obj 30317
    x400 r55 1
    x400 r57 1
    x401 obj 111426
    x401 r57 1
    x401 r72 1
    x402 obj 87723
    x402 r57 1
    x402 r59 1
    x403 obj 122920
    x403 r57 1
    x403 r71 1
    x404 obj 116770
    x404 r59 1
    x404 r71 1
    x405 obj 11819
    x405 r59 1
    x405 r60 1
    x406 obj 112084
    x406 r60 1
    x406 r71 1
    x407 obj 74465
    x407 r60 1
    x407 r69 1
    x408 obj 104820
    x408 r60 1
    x408 r63 1
    x409 obj 102113
    x409 r63 1
    x409 r69 1
    x410 obj 105003
    x410 r59 1
    x410 r61 1
    x411 obj 110895
    x411 r67 1
    x411 r70 1
    x412 obj 122248
    x412 r67 1
    x412 r120 1
    x413 obj 50890
    x413 r65 1
    x413 r67 1
    x414 obj 51639
    x414 r67 1
    x414 r122 1
    x415 obj 53395
    x415 r192 1
    x415 r194 1
    x416 obj 88472
    x416 r193 1
    x416 r194 1
    x417 obj 90174
    x417 r191 1
    x417 r194 1
    x418 obj 81105
    x418 r140 1
    x418 r160 1
    x419 obj 46412
    x419 r141 1
    x419 r160 1
    x420 obj 84750
    x420 r137 1
    x420 r160 1
    x421 obj 56918
    x421 r141 1
    x421 r159 1
    x422 obj 25353
    x422 r159 1
    x422 r160 1
    x423 obj 34085
    x423 r147 1
    x423 r148 1
    x424 obj 77396
    x424 r147 1
    x424 r151 1
    x425 obj 54030
    x425 r148 1
    x425 r151 1
    x426 obj 210111
    x426 r148 1
    x426 r199 1
    x427 obj 64200
    x427 r141 1
    x427 r158 1
    x428 obj 84592
    x428 r141 1
    x428 r156 1
    x429 obj 66171
    x429 r156 1
    x429 r158 1
    x430 obj 79964
    x430 r158 1
    x430 r162 1
    x431 obj 126673
    x431 r157 1
    x431 r195 1
    x432 obj 242537
    x432 r157 1
    x432 r197 1
    x433 obj 60852
    x433 r157 1
    x433 r193 1
    x434 obj 110536
    x434 r157 1
    x434 r194 1
    x435 obj 85462
    x435 r157 1
    x435 r158 1
    x436 obj 117484
    x436 r157 1
    x436 r162 1
    x437 obj 142551
    x437 r104 1
    x437 r107 1
    x438 obj 50280
    x438 r104 1
    x438 r143 1
    x439 obj 65137
    x439 r142 1
    x439 r145 1
    x440 obj 33792
    x440 r143 1
    x440 r145 1
    x441 obj 25269
    x441 r174 1
    x441 r177 1
    x442 obj 34131
    x442 r174 1
    x442 r178 1
    x443 obj 25484
    x443 r174 1
    x443 r176 1
    x444 obj 34571
    x444 r170 1
    x444 r174 1
    x445 obj 20613
    x445 r171 1
    x445 r174 1
    x446 obj 14748
    x446 r171 1
    x446 r173 1
    x447 obj 17752
    x447 r173 1
    x447 r176 1
    x448 obj 14518
    x448 r173 1
    x448 r174 1
    x449 obj 13818
    x449 r117 1
    x449 r119 1
    x450 obj 75152
    x450 r117 1
    x450 r128 1
    x451 obj 103497
    x451 r114 1
    x451 r117 1
    x452 obj 37906
    x452 r117 1
    x452 r118 1
    x453 obj 131110
    x453 r114 1
    x453 r131 1
    x454 obj 45576
    x454 r129 1
    x454 r131 1
    x455 obj 20488
    x455 r131 1
    x455 r132 1
    x456 obj 47945
    x456 r129 1
    x456 r130 1
    x457 obj 41973
    x457 r163 1
    x457 r164 1
    x458 obj 45754
    x458 r164 1
    x458 r166 1
    x459 obj 134249
    x459 r133 1
    x459 r164 1
    x460 obj 96569
    x460 r130 1
    x460 r164 1
    x461 obj 100819
    x461 r53 1
    x461 r54 1
    x462 obj 59086
    x462 r54 1
    x462 r56 1
    x463 obj 61686
    x463 r54 1
    x463 r57 1
    x464 obj 74770
    x464 r10 1
    x464 r13 1
    x465 obj 24232
    x465 r13 1
    x465 r14 1
    x466 obj 110599
    x466 r17 1
    x466 r47 1
    x467 obj 65739
    x467 r45 1
    x467 r47 1
    x468 obj 121114
    x468 r51 1
    x468 r53 1
    x469 obj 96517
    x469 r51 1
    x469 r78 1
    x470 obj 96644
    x470 r46 1
    x470 r51 1
    x471 obj 90739
    x471 r51 1
    x471 r83 1
    x472 obj 97617
    x472 r51 1
    x472 r80 1
    x473 obj 37609
    x473 r80 1
    x473 r83 1
    x474 obj 57010
    x474 r80 1
    x474 r84 1
    x475 obj 48274
    x475 r80 1
    x475 r82 1
    x476 obj 35671
    x476 r82 1
    x476 r84 1
    x477 obj 38239
    x477 r78 1
    x477 r80 1
    x478 obj 28160
    x478 r79 1
    x478 r80 1
    x479 obj 88180
    x479 r77 1
    x479 r81 1
    x480 obj 66830
    x480 r79 1
    x480 r81 1
    x481 obj 17679
    x481 r81 1
    x481 r82 1
    x482 obj 135715
    x482 r81 1
    x482 r110 1
    x483 obj 137867
    x483 r81 1
    x483 r111 1
    x484 obj 60298
    x484 r31 1
    x484 r35 1
    x485 obj 49341
    x485 r35 1
    x485 r36 1
    x486 obj 32296
    x486 r32 1
    x486 r35 1
    x487 obj 51805
    x487 r35 1
    x487 r37 1
    x488 obj 66125
    x488 r35 1
    x488 r38 1
    x489 obj 55924
    x489 r37 1
    x489 r38 1
    x490 obj 80243
    x490 r35 1
    x490 r43 1
    x491 obj 82556
    x491 r38 1
    x491 r43 1
    x492 obj 89644
    x492 r95 1
    x492 r98 1
    x493 obj 23943
    x493 r97 1
    x493 r98 1
    x494 obj 99462
    x494 r93 1
    x494 r95 1
    x495 obj 104914
    x495 r93 1
    x495 r98 1
    x496 obj 13727
    x496 r98 1
    x496 r100 1
    x497 obj 47410
    x497 r99 1
    x497 r100 1
    x498 obj 92235
    x498 r93 1
    x498 r94 1
    x499 obj 135196
    x499 r39 1
    x499 r95 1
    x500 obj 144506
    x500 r39 1
    x500 r96 1
    x501 obj 68283
    x501 r39 1
    x501 r94 1
    x502 obj 14178
    x502 r39 1
    x502 r40 1
    x503 obj 55804
    x503 r40 1
    x503 r94 1
    x504 obj 257067
    x504 r38 1
    x504 r96 1
    x505 obj 90651
    x505 r39 1
    x505 r43 1
    x506 obj 84186
    x506 r40 1
    x506 r43 1
    x507 obj 82806
    x507 r63 1
    x507 r68 1
    x508 obj 51022
    x508 r65 1
    x508 r68 1
    x509 obj 32488
    x509 r67 1
    x509 r68 1
    x510 obj 109869
    x510 r68 1
    x510 r70 1
    x511 obj 11708
    x511 r149 1
    x511 r150 1
    x512 obj 96702
    x512 r150 1
    x512 r197 1
    x513 obj 53742
    x513 r150 1
    x513 r152 1
    x514 obj 126201
    x514 r152 1
    x514 r197 1
    x515 obj 30801
    x515 r151 1
    x515 r152 1
    x516 obj 65445
    x516 r148 1
    x516 r150 1
    x517 obj 114526
    x517 r154 1
    x517 r156 1
    x518 obj 90493
    x518 r155 1
    x518 r156 1
    x519 obj 66694
    x519 r152 1
    x519 r155 1
    x520 obj 170002
    x520 r155 1
    x520 r197 1
    x521 obj 167832
    x521 r155 1
    x521 r157 1
    x522 obj 60459
    x522 r104 1
    x522 r106 1
    x523 obj 6859
    x523 r105 1
    x523 r106 1
    x524 obj 131635
    x524 r90 1
    x524 r106 1
    x525 obj 127604
    x525 r92 1
    x525 r106 1
    x526 obj 119713
    x526 r93 1
    x526 r106 1
    x527 obj 11608
    x527 r103 1
    x527 r104 1
    x528 obj 51360
    x528 r103 1
    x528 r143 1
    x529 obj 60345
    x529 r103 1
    x529 r145 1
    x530 obj 66611
    x530 r102 1
    x530 r145 1
    x531 obj 94675
    x531 r101 1
    x531 r103 1
    x532 obj 105953
    x532 r99 1
    x532 r103 1
    x533 obj 121131
    x533 r100 1
    x533 r103 1
    x534 obj 64103
    x534 r103 1
    x534 r105 1
    x535 obj 71817
    x535 r142 1
    x535 r144 1
    x536 obj 61459
    x536 r144 1
    x536 r154 1
    x537 obj 138380
    x537 r144 1
    x537 r156 1
    x538 obj 144755
    x538 r141 1
    x538 r144 1
    x539 obj 55735
    x539 r165 1
    x539 r166 1
    x540 obj 99733
    x540 r165 1
    x540 r167 1
    x541 obj 106862
    x541 r165 1
    x541 r168 1
    x542 obj 93964
    x542 r129 1
    x542 r165 1
    x543 obj 77265
    x543 r130 1
    x543 r165 1
    x544 obj 98625
    x544 r54 1
    x544 r58 1
    x545 obj 112340
    x545 r56 1
    x545 r58 1
    x546 obj 64449
    x546 r57 1
    x546 r58 1
    x547 obj 100700
    x547 r58 1
    x547 r61 1
    x548 obj 120430
    x548 r16 1
    x548 r47 1
    x549 obj 52147
    x549 r14 1
    x549 r16 1
    x550 obj 39661
    x550 r13 1
    x550 r16 1
    x551 obj 77962
    x551 r46 1
    x551 r48 1
    x552 obj 50353
    x552 r47 1
    x552 r48 1
    x553 obj 56734
    x553 r47 1
    x553 r49 1
    x554 obj 60926
    x554 r48 1
    x554 r51 1
    x555 obj 72437
    x555 r51 1
    x555 r52 1
    x556 obj 94056
    x556 r11 1
    x556 r52 1
    x557 obj 94990
    x557 r76 1
    x557 r81 1
    x558 obj 92212
    x558 r76 1
    x558 r111 1
    x559 obj 43777
    x559 r74 1
    x559 r76 1
    x560 obj 48097
    x560 r75 1
    x560 r76 1
    x561 obj 62624
    x561 r81 1
    x561 r86 1
    x562 obj 54411
    x562 r82 1
    x562 r86 1
    x563 obj 48955
    x563 r84 1
    x563 r86 1
    x564 obj 62350
    x564 r86 1
    x564 r108 1
    x565 obj 168193
    x565 r42 1
    x565 r92 1
    x566 obj 101717
    x566 r42 1
    x566 r93 1
    x567 obj 16975
    x567 r42 1
    x567 r94 1
    x568 obj 87367
    x568 r42 1
    x568 r44 1
    x569 obj 24538
    x569 r153 1
    x569 r154 1
    x570 obj 33141
    x570 r153 1
    x570 r155 1
    x571 obj 55295
    x571 r151 1
    x571 r153 1
    x572 obj 33963
    x572 r144 1
    x572 r146 1
    x573 obj 38345
    x573 r146 1
    x573 r154 1
    x574 obj 91366
    x574 r146 1
    x574 r151 1
    x575 obj 138823
    x575 r102 1
    x575 r146 1
    x576 obj 58137
    x576 r146 1
    x576 r153 1
    x577 obj 101790
    x577 r145 1
    x577 r146 1
    x578 obj 116742
    x578 r15 1
    x578 r47 1
    x579 obj 95430
    x579 r15 1
    x579 r49 1
    x580 obj 8547
    x580 r15 1
    x580 r16 1
    x581 obj 105035
    x581 r15 1
    x581 r52 1
    x582 obj 66767
    x582 r49 1
    x582 r52 1
    x583 obj 83130
    x583 r11 1
    x583 r15 1
    x584 obj 76647
    x584 r12 1
    x584 r15 1
    x585 obj 42969
    x585 r13 1
    x585 r15 1
    x586 obj 61058
    x586 r49 1
    x586 r50 1
    x587 obj 67680
    x587 r50 1
    x587 r52 1
    x588 obj 54340
    x588 r48 1
    x588 r50 1
    x589 obj 81907
    x589 r81 1
    x589 r109 1
    x590 obj 94162
    x590 r109 1
    x590 r110 1
    x591 obj 40670
    x591 r86 1
    x591 r109 1
    x592 obj 22708
    x592 r41 1
    x592 r94 1
    x593 obj 16341
    x593 r41 1
    x593 r42 1
    x594 obj 85168
    x594 r41 1
    x594 r43 1
    x595 obj 89952
    x595 r41 1
    x595 r44 1
    x596 obj 3198682
    x596 r8 4
    x596 r13 5
    x596 r50 3
    x596 r56 3
    x596 r60 5
    x596 r62 3
    x596 r69 5
    x596 r70 4
    x596 r73 4
    x596 r77 1
    x596 r88 1
    x596 r94 5
    x596 r109 5
    x596 r116 3
    x596 r143 2
    x596 r154 3
    x596 r159 5
    x596 r162 5
    x596 r193 4
    x596 r194 4
    x597 obj 2496269
    x597 r9 1
    x597 r17 2
    x597 r21 1
    x597 r28 1
    x597 r36 5
    x597 r40 1
    x597 r60 5
    x597 r62 4
    x597 r77 3
    x597 r91 4
    x597 r106 2
    x597 r108 2
    x597 r123 4
    x597 r131 4
    x597 r138 5
    x597 r142 4
    x597 r144 5
    x597 r162 4
    x597 r172 1
    x597 r188 5
    MARKER 'MARKER' 'INTEND'
RHS
    rhs r0 11286
    rhs r1 16374
    rhs r2 5419
    rhs r3 13197
    rhs r4 6670
    rhs r5 7275
    rhs r6 20231
    rhs r7 14708
    rhs r8 16216
    rhs r9 25160
    rhs r10 23723
    rhs r11 21842
    rhs r12 12474
    rhs r13 19000
    rhs r14 29123
    rhs r15 25003
    rhs r16 19377
    rhs r17 9033
    rhs r18 13584
    rhs r19 13287
    rhs r20 18965
    rhs r21 11199
    rhs r22 17878
    rhs r23 8464
    rhs r24 11780
    rhs r25 4316
    rhs r26 28931
    rhs r27 10179
    rhs r28 17508
    rhs r29 4362
    rhs r30 7172
    rhs r31 13186
    rhs r32 12031
    rhs r33 5196
    rhs r34 8380
    rhs r35 12652
    rhs r36 15354
    rhs r37 4501
    rhs r38 18419
    rhs r39 16427
    rhs r40 7088
    rhs r41 8857
    rhs r42 3483
    rhs r43 16269
    rhs r44 24570
    rhs r45 27547
    rhs r46 27992
    rhs r47 15394
    rhs r48 13476
    rhs r49 4267
    rhs r50 6427
    rhs r51 13809
    rhs r52 11831
    rhs r53 11405
    rhs r54 4477
    rhs r55 11998
    rhs r56 27664
    rhs r57 26552
    rhs r58 8066
    rhs r59 8502
    rhs r60 8800
    rhs r61 13738
    rhs r62 17256
    rhs r63 11196
    rhs r64 14641
    rhs r65 19257
    rhs r66 12633
    rhs r67 16044
    rhs r68 12949
    rhs r69 18164
    rhs r70 18714
    rhs r71 29612
    rhs r72 27124
    rhs r73 15846
    rhs r74 15934
    rhs r75 13873
    rhs r76 13849
    rhs r77 17192
    rhs r78 11446
    rhs r79 1948
    rhs r80 15166
    rhs r81 30691
    rhs r82 15874
    rhs r83 28307
    rhs r84 16499
    rhs r85 9939
    rhs r86 22995
    rhs r87 7603
    rhs r88 15640
    rhs r89 7376
    rhs r90 10784
    rhs r91 10743
    rhs r92 9055
    rhs r93 16600
    rhs r94 10167
    rhs r95 15555
    rhs r96 19179
    rhs r97 9316
    rhs r98 10163
    rhs r99 11612
    rhs r100 13666
    rhs r101 7278
    rhs r102 16460
    rhs r103 20274
    rhs r104 7890
    rhs r105 9732
    rhs r106 18565
    rhs r107 22671
    rhs r108 19008
    rhs r109 8664
    rhs r110 16833
    rhs r111 16532
    rhs r112 25886
    rhs r113 9873
    rhs r114 19348
    rhs r115 5150
    rhs r116 20129
    rhs r117 13010
    rhs r118 16379
    rhs r119 7450
    rhs r120 18253
    rhs r121 12691
    rhs r122 20312
    rhs r123 14330
    rhs r124 5390
    rhs r125 12095
    rhs r126 14402
    rhs r127 13470
    rhs r128 15080
    rhs r129 15564
    rhs r130 16776
    rhs r131 12630
    rhs r132 15187
    rhs r133 23561
    rhs r134 10353
    rhs r135 17334
    rhs r136 7373
    rhs r137 32635
    rhs r138 12161
    rhs r139 11386
    rhs r140 13273
    rhs r141 18918
    rhs r142 19973
    rhs r143 11427
    rhs r144 8066
    rhs r145 18237
    rhs r146 22386
    rhs r147 18361
    rhs r148 15894
    rhs r149 19377
    rhs r150 19180
    rhs r151 13816
    rhs r152 21220
    rhs r153 4875
    rhs r154 17886
    rhs r155 16933
    rhs r156 12839
    rhs r157 24440
    rhs r158 13658
    rhs r159 10183
    rhs r160 4743
    rhs r161 5133
    rhs r162 22625
    rhs r163 14321
    rhs r164 9987
    rhs r165 21514
    rhs r166 9912
    rhs r167 21997
    rhs r168 8657
    rhs r169 15950
    rhs r170 16464
    rhs r171 9081
    rhs r172 14648
    rhs r173 16077
    rhs r174 19875
    rhs r175 18179
    rhs r176 11291
    rhs r177 5026
    rhs r178 12054
    rhs r179 21376
    rhs r180 7082
    rhs r181 10563
    rhs r182 10865
    rhs r183 15335
    rhs r184 11230
    rhs r185 15579
    rhs r186 18267
    rhs r187 16427
    rhs r188 13029
    rhs r189 14945
    rhs r190 11419
    rhs r191 25501
    rhs r192 7295
    rhs r193 14486
    rhs r194 9868
    rhs r195 11130
    rhs r196 9830
    rhs r197 15999
    rhs r198 13575
    rhs r199 22277
BOUNDS
 UP bnd x0 7964
 UP bnd x1 7811
 UP bnd x2 9038
 UP bnd x3 3675
 UP bnd x4 9932
 UP bnd x5 7342
 UP bnd x6 3202
 UP bnd x7 4449
 UP bnd x8 5236
 UP bnd x9 3204
 UP bnd x10 4998
 UP bnd x11 3787
 UP bnd x12 5498
 UP bnd x13 4081
 UP bnd x14 7551
 UP bnd x15 2019
 UP bnd x16 1080
 UP bnd x17 1984
 UP bnd x18 6844
 UP bnd x19 8985
 UP bnd x20 3151
 UP bnd x21 1243
 UP bnd x22 682
 UP bnd x23 4736
 UP bnd x24 9523
 UP bnd x25 388
 UP bnd x26 8230
 UP bnd x27 3222
 UP bnd x28 9735
 UP bnd x29 7620
 UP bnd x30 3185
 UP bnd x31 9012
 UP bnd x32 6217
 UP bnd x33 3585
 UP bnd x34 9864
 UP bnd x35 413
 UP bnd x36 9564
 UP bnd x37 4303
 UP bnd x38 5539
 UP bnd x39 440
 UP bnd x40 5431
 UP bnd x41 3568
 UP bnd x42 4142
 UP bnd x43 8520
 UP bnd x44 1163
 UP bnd x45 4228
 UP bnd x46 3695
 UP bnd x47 7507
 UP bnd x48 5467
 UP bnd x49 2352
 UP bnd x50 8644
 UP bnd x51 9107
 UP bnd x52 8335
 UP bnd x53 5348
 UP bnd x54 174
 UP bnd x55 7894
 UP bnd x56 3376
 UP bnd x57 3046
 UP bnd x58 4709
 UP bnd x59 2411
 UP bnd x60 1071
 UP bnd x61 8383
 UP bnd x62 5875
 UP bnd x63 5322
 UP bnd x64 645
 UP bnd x65 5972
 UP bnd x66 1385
 UP bnd x67 1800
 UP bnd x68 8162
 UP bnd x69 9469
 UP bnd x70 6043
 UP bnd x71 3553
 UP bnd x72 4511
 UP bnd x73 1668
 UP bnd x74 7460
 UP bnd x75 1628
 UP bnd x76 8650
 UP bnd x77 8008
 UP bnd x78 8640
 UP bnd x79 1479
 UP bnd x80 3644
 UP bnd x81 2368
 UP bnd x82 2939
 UP bnd x83 6610
 UP bnd x84 6577
 UP bnd x85 7948
 UP bnd x86 8798
 UP bnd x87 8706
 UP bnd x88 963
 UP bnd x89 6555
 UP bnd x90 8603
 UP bnd x91 2057
 UP bnd x92 6415
 UP bnd x93 4117
 UP bnd x94 4035
 UP bnd x95 7281
 UP bnd x96 7267
 UP bnd x97 4357
 UP bnd x98 9361
 UP bnd x99 7598
 UP bnd x100 7695
 UP bnd x101 5680
 UP bnd x102 4780
 UP bnd x103 6559
 UP bnd x104 38
 UP bnd x105 2556
 UP bnd x106 7414
 UP bnd x107 7309
 UP bnd x108 9944
 UP bnd x109 3054
 UP bnd x110 4540
 UP bnd x111 7542
 UP bnd x112 4397
 UP bnd x113 6342
 UP bnd x114 2011
 UP bnd x115 8797
 UP bnd x116 6876
 UP bnd x117 1412
 UP bnd x118 5803
 UP bnd x119 9561
 UP bnd x120 866
 UP bnd x121 1427
 UP bnd x122 3760
 UP bnd x123 2377
 UP bnd x124 7760
 UP bnd x125 2737
 UP bnd x126 5172
 UP bnd x127 7578
 UP bnd x128 5033
 UP bnd x129 42
 UP bnd x130 2424
 UP bnd x131 4899
 UP bnd x132 6687
 UP bnd x133 9382
 UP bnd x134 2027
 UP bnd x135 9026
 UP bnd x136 915
 UP bnd x137 3501
 UP bnd x138 666
 UP bnd x139 9608
 UP bnd x140 1184
 UP bnd x141 3273
 UP bnd x142 3542
 UP bnd x143 622
 UP bnd x144 3507
 UP bnd x145 1388
 UP bnd x146 920
 UP bnd x147 7085
 UP bnd x148 6232
 UP bnd x149 9355
 UP bnd x150 6813
 UP bnd x151 1841
 UP bnd x152 1720
 UP bnd x153 1678
 UP bnd x154 3586
 UP bnd x155 5499
 UP bnd x156 1021
 UP bnd x157 9551
 UP bnd x158 4061
 UP bnd x159 8566
 UP bnd x160 9072
 UP bnd x161 2448
 UP bnd x162 3200
 UP bnd x163 4859
 UP bnd x164 7265
 UP bnd x165 9299
 UP bnd x166 640
 UP bnd x167 8374
 UP bnd x168 4974
 UP bnd x169 5483
 UP bnd x170 4727
 UP bnd x171 7384
 UP bnd x172 1647
 UP bnd x173 1319
 UP bnd x174 5715
 UP bnd x175 9931
 UP bnd x176 610
 UP bnd x177 1732
 UP bnd x178 676
 UP bnd x179 7078
 UP bnd x180 7138
 UP bnd x181 7234
 UP bnd x182 4287
 UP bnd x183 4771
 UP bnd x184 2535
 UP bnd x185 501
 UP bnd x186 213
 UP bnd x187 891
 UP bnd x188 9951
 UP bnd x189 1961
 UP bnd x190 1391
 UP bnd x191 6699
 UP bnd x192 9974
 UP bnd x193 8532
 UP bnd x194 482
 UP bnd x195 7295
 UP bnd x196 5774
 UP bnd x197 7805
 UP bnd x198 3589
 UP bnd x199 95
 UP bnd x200 4363
 UP bnd x201 4510
 UP bnd x202 3842
 UP bnd x203 1212
 UP bnd x204 7181
 UP bnd x205 9099
 UP bnd x206 6508
 UP bnd x207 8128
 UP bnd x208 3495
 UP bnd x209 5937
 UP bnd x210 3466
 UP bnd x211 1903
 UP bnd x212 4773
 UP bnd x213 7981
 UP bnd x214 4593
 UP bnd x215 7126
 UP bnd x216 6628
 UP bnd x217 6536
 UP bnd x218 5021
 UP bnd x219 4494
 UP bnd x220 772
 UP bnd x221 2449
 UP bnd x222 8917
 UP bnd x223 3310
 UP bnd x224 9922
 UP bnd x225 5882
 UP bnd x226 6058
 UP bnd x227 4354
 UP bnd x228 6722
 UP bnd x229 6755
 UP bnd x230 3104
 UP bnd x231 4555
 UP bnd x232 3658
 UP bnd x233 312
 UP bnd x234 3137
 UP bnd x235 5095
 UP bnd x236 5350
 UP bnd x237 5156
 UP bnd x238 6010
 UP bnd x239 7060
 UP bnd x240 3370
 UP bnd x241 7375
 UP bnd x242 5275
 UP bnd x243 9566
 UP bnd x244 1462
 UP bnd x245 5986
 UP bnd x246 1328
 UP bnd x247 3205
 UP bnd x248 3005
 UP bnd x249 3488
 UP bnd x250 7225
 UP bnd x251 8210
 UP bnd x252 5395
 UP bnd x253 8121
 UP bnd x254 1479
 UP bnd x255 5251
 UP bnd x256 6581
 UP bnd x257 4027
 UP bnd x258 2939
 UP bnd x259 5411
 UP bnd x260 6536
 UP bnd x261 3958
 UP bnd x262 5181
 UP bnd x263 573
 UP bnd x264 787
 UP bnd x265 6932
 UP bnd x266 4149
 UP bnd x267 8780
 UP bnd x268 3955
 UP bnd x269 6914
 UP bnd x270 6651
 UP bnd x271 1454
 UP bnd x272 1736
 UP bnd x273 3560
 UP bnd x274 8729
 UP bnd x275 2414
 UP bnd x276 3419
 UP bnd x277 7077
 UP bnd x278 7766
 UP bnd x279 9098
 UP bnd x280 8725
 UP bnd x281 7286
 UP bnd x282 7604
 UP bnd x283 9901
 UP bnd x284 1104
 UP bnd x285 8746
 UP bnd x286 4706
 UP bnd x287 5700
 UP bnd x288 2861
 UP bnd x289 3354
 UP bnd x290 2810
 UP bnd x291 3505
 UP bnd x292 8876
 UP bnd x293 2581
 UP bnd x294 2732
 UP bnd x295 4273
 UP bnd x296 9872
 UP bnd x297 4667
 UP bnd x298 2069
 UP bnd x299 3925
 UP bnd x300 3935
 UP bnd x301 467
 UP bnd x302 7908
 UP bnd x303 6794
 UP bnd x304 4242
 UP bnd x305 8166
 UP bnd x306 9878
 UP bnd x307 2931
 UP bnd x308 2449
 UP bnd x309 3759
 UP bnd x310 356
 UP bnd x311 5984
 UP bnd x312 1643
 UP bnd x313 7124
 UP bnd x314 9025
 UP bnd x315 658
 UP bnd x316 1630
 UP bnd x317 1474
 UP bnd x318 7903
 UP bnd x319 7175
 UP bnd x320 9179
 UP bnd x321 5194
 UP bnd x322 3146
 UP bnd x323 9481
 UP bnd x324 3180
 UP bnd x325 4545
 UP bnd x326 3288
 UP bnd x327 2370
 UP bnd x328 8642
 UP bnd x329 3128
 UP bnd x330 3419
 UP bnd x331 7470
 UP bnd x332 9323
 UP bnd x333 6034
 UP bnd x334 1774
 UP bnd x335 5480
 UP bnd x336 5450
 UP bnd x337 1071
 UP bnd x338 5920
 UP bnd x339 3562
 UP bnd x340 6866
 UP bnd x341 2054
 UP bnd x342 2881
 UP bnd x343 7718
 UP bnd x344 5200
 UP bnd x345 703
 UP bnd x346 5933
 UP bnd x347 9817
 UP bnd x348 4929
 UP bnd x349 8484
 UP bnd x350 2310
 UP bnd x351 1075
 UP bnd x352 3368
 UP bnd x353 8869
 UP bnd x354 7219
 UP bnd x355 4268
 UP bnd x356 8419
 UP bnd x357 9078
 UP bnd x358 970
 UP bnd x359 4819
 UP bnd x360 791
 UP bnd x361 826
 UP bnd x362 2588
 UP bnd x363 1177
 UP bnd x364 8884
 UP bnd x365 8976
 UP bnd x366 219
 UP bnd x367 6485
 UP bnd x368 4000
 UP bnd x369 2171
 UP bnd x370 1976
 UP bnd x371 5775
 UP bnd x372 2286
 UP bnd x373 4989
 UP bnd x374 4448
 UP bnd x375 5279
 UP bnd x376 6060
 UP bnd x377 7605
 UP bnd x378 4871
 UP bnd x379 5392
 UP bnd x380 1628
 UP bnd x381 4919
 UP bnd x382 381
 UP bnd x383 2893
 UP bnd x384 6631
 UP bnd x385 8729
 UP bnd x386 7563
 UP bnd x387 1262
 UP bnd x388 5950
 UP bnd x389 1102
 UP bnd x390 4118
 UP bnd x391 3947
 UP bnd x392 5243
 UP bnd x393 7383
 UP bnd x394 2765
 UP bnd x395 6423
 UP bnd x396 2409
 UP bnd x397 1866
 UP bnd x398 199
 UP bnd x399 2790
 UP bnd x400 4517
 UP bnd x401 7690
 UP bnd x402 3014
 UP bnd x403 9177
 UP bnd x404 1949
 UP bnd x405 209
 UP bnd x406 8629
 UP bnd x407 2073
 UP bnd x408 5223
 UP bnd x409 1255
 UP bnd x410 25
 UP bnd x411 7419
 UP bnd x412 5325
 UP bnd x413 4538
 UP bnd x414 7266
 UP bnd x415 1661
 UP bnd x416 2402
 UP bnd x417 6210
 UP bnd x418 2509
 UP bnd x419 1784
 UP bnd x420 1164
 UP bnd x421 9437
 UP bnd x422 523
 UP bnd x423 4050
 UP bnd x424 5419
 UP bnd x425 4896
 UP bnd x426 9182
 UP bnd x427 7520
 UP bnd x428 6343
 UP bnd x429 2779
 UP bnd x430 1714
 UP bnd x431 3107
 UP bnd x432 2072
 UP bnd x433 9328
 UP bnd x434 1632
 UP bnd x435 6006
 UP bnd x436 4686
 UP bnd x437 7346
 UP bnd x438 3234
 UP bnd x439 7434
 UP bnd x440 1740
 UP bnd x441 833
 UP bnd x442 5624
 UP bnd x443 5984
 UP bnd x444 7078
 UP bnd x445 3440
 UP bnd x446 5676
 UP bnd x447 7952
 UP bnd x448 9364
 UP bnd x449 3887
 UP bnd x450 6876
 UP bnd x451 7447
 UP bnd x452 4620
 UP bnd x453 368
 UP bnd x454 6553
 UP bnd x455 711
 UP bnd x456 8639
 UP bnd x457 5275
 UP bnd x458 8897
 UP bnd x459 9091
 UP bnd x460 8192
 UP bnd x461 4439
 UP bnd x462 3844
 UP bnd x463 5775
 UP bnd x464 9616
 UP bnd x465 7075
 UP bnd x466 1407
 UP bnd x467 5311
 UP bnd x468 6972
 UP bnd x469 8555
 UP bnd x470 5156
 UP bnd x471 5746
 UP bnd x472 170
 UP bnd x473 7688
 UP bnd x474 8168
 UP bnd x475 2460
 UP bnd x476 5712
 UP bnd x477 8257
 UP bnd x478 8729
 UP bnd x479 3615
 UP bnd x480 1211
 UP bnd x481 9466
 UP bnd x482 4902
 UP bnd x483 1145
 UP bnd x484 4983
 UP bnd x485 676
 UP bnd x486 3528
 UP bnd x487 8071
 UP bnd x488 8464
 UP bnd x489 7527
 UP bnd x490 2833
 UP bnd x491 7214
 UP bnd x492 4835
 UP bnd x493 9530
 UP bnd x494 6267
 UP bnd x495 4436
 UP bnd x496 2762
 UP bnd x497 5909
 UP bnd x498 5041
 UP bnd x499 4365
 UP bnd x500 1241
 UP bnd x501 800
 UP bnd x502 6942
 UP bnd x503 8940
 UP bnd x504 3433
 UP bnd x505 3943
 UP bnd x506 5506
 UP bnd x507 4954
 UP bnd x508 4020
 UP bnd x509 5643
 UP bnd x510 2126
 UP bnd x511 5673
 UP bnd x512 7587
 UP bnd x513 9023
 UP bnd x514 6955
 UP bnd x515 8569
 UP bnd x516 1371
 UP bnd x517 3865
 UP bnd x518 817
 UP bnd x519 9185
 UP bnd x520 2113
 UP bnd x521 4430
 UP bnd x522 6293
 UP bnd x523 9976
 UP bnd x524 6476
 UP bnd x525 7936
 UP bnd x526 6508
 UP bnd x527 483
 UP bnd x528 3435
 UP bnd x529 8175
 UP bnd x530 7698
 UP bnd x531 8140
 UP bnd x532 3675
 UP bnd x533 2023
 UP bnd x534 7224
 UP bnd x535 1664
 UP bnd x536 2161
 UP bnd x537 1174
 UP bnd x538 552
 UP bnd x539 6189
 UP bnd x540 7745
 UP bnd x541 5034
 UP bnd x542 2573
 UP bnd x543 9069
 UP bnd x544 993
 UP bnd x545 1663
 UP bnd x546 1133
 UP bnd x547 4273
 UP bnd x548 9272
 UP bnd x549 6518
 UP bnd x550 8754
 UP bnd x551 8897
 UP bnd x552 7605
 UP bnd x553 1396
 UP bnd x554 8468
 UP bnd x555 1983
 UP bnd x556 6046
 UP bnd x557 4880
 UP bnd x558 639
 UP bnd x559 7052
 UP bnd x560 7253
 UP bnd x561 8792
 UP bnd x562 4597
 UP bnd x563 4680
 UP bnd x564 9137
 UP bnd x565 3310
 UP bnd x566 861
 UP bnd x567 3643
 UP bnd x568 9598
 UP bnd x569 406
 UP bnd x570 840
 UP bnd x571 7684
 UP bnd x572 3407
 UP bnd x573 9342
 UP bnd x574 9121
 UP bnd x575 3894
 UP bnd x576 3238
 UP bnd x577 8759
 UP bnd x578 4769
 UP bnd x579 972
 UP bnd x580 7740
 UP bnd x581 1139
 UP bnd x582 2389
 UP bnd x583 8808
 UP bnd x584 7362
 UP bnd x585 6306
 UP bnd x586 1556
 UP bnd x587 5829
 UP bnd x588 437
 UP bnd x589 5416
 UP bnd x590 4534
 UP bnd x591 2059
 UP bnd x592 1840
 UP bnd x593 68
 UP bnd x594 2494
 UP bnd x595 8634
 LO bnd x596 -10000
 UP bnd x596 10000
 LO bnd x597 -10000
 UP bnd x597 10000
ENDATA
