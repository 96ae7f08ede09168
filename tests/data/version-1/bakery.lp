\ A bakery shares out its flour, its oven and its staff.
Maximize
 profit: 2.3 bread + 3.1 cake
Subject To
 flour: 0.7 bread + 0.3 cake <= 40
 oven:  1/3 bread + 0.9 cake <= 45
 staff: 0.2 bread + 0.5 cake <= 30
End
