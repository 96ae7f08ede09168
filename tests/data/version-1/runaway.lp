\ Unbounded, by a margin that doubles round away.
Maximize
 gain: 1.00000000000000000001 buy - sell
Subject To
 stock: buy - sell <= 1
End
