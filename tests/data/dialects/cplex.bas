* ENCODING=ISO-8859-1
NAME          kinds.mps  Iterations 10  Rows 13  Cols 15
 XL j         g_low   
 XU k         g_high  
 XL m         l_low   
 XU b         l_high  
 XL a         p_low   
 XU d         p_high  
 XL c         n_low   
 XU f         n_high  
 XL g         less    
 XU h         more    
 XL i         same    
 UL up
 UL fx
 UL mi
ENDATA
