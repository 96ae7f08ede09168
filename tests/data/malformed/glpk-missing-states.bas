s bas 8 12 f f 0
i 1 b 0 0
e o f
