lsystem: 0
Start: {n = 0;}
StartEach: {n = n + 1;}
derivation length: 12
axiom: A?P(0,0,0)
A > ?P(x,y,z) : y < 40 --> F(n)[+(10*n)F(1)]A
F(s) : s < 5 --> F(s + 0.5)
endlsystem
