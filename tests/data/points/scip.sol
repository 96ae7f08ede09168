objective value:                                 16.5
bread                                             4.5 	(obj:3)
cake                                              1.5 	(obj:2)
