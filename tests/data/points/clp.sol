Optimal - objective value            16.5
      0 bread                4.5           1.6653345e-16
      1 cake                 1.5                       0
      2 pie                    0                    -1.2
      3 waste                  0                    -2.4
