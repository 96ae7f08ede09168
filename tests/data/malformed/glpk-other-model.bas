s bas 7 12 f f 0
