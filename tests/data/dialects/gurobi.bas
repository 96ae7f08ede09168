NAME kinds 24 Variables 13 Constraints
 XL a         g_low   
 XL b         g_high  
 XL c         l_low   
 XL d         l_high  
 XL f         p_low   
 XL g         p_high  
 XL h         n_low   
 XL i         n_high  
 XL j         between 
 XL k         less    
 XL m         more    
 XL MPS_Rgbetween  same    
 UL up      
 UL fx      
 UL mi      
 UL MPS_Rgg_high
 UL MPS_Rgl_low
 UL MPS_Rgp_low
 UL MPS_Rgn_low
ENDATA
