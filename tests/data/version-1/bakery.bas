NAME          basis
 XL bread     flour
 XL cake      oven
ENDATA
