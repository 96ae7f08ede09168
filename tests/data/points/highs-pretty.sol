Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0            8          4.5           -0  bread
        1     BS            0          inf          1.5           -0  cake
        2     LB            0          inf            0         -1.2  pie
        3     LB            0          inf            0         -2.4  waste
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf         10.5         10.5          1.4  flour
        1     UB         -inf            9            9          0.2  oven
        2     BS            1          inf            6            0  staff

Model status: Optimal

Objective value: 16.5
