Maximize
 profit: 3 bread + 2 cake + 1 pie - 1 waste
Subject To
 flour: 2 bread + cake + pie + waste <= 10.5
 oven: bread + 3 cake + 4 pie <= 9
 staff: bread + cake >= 1
Bounds
 bread <= 8
End
