HiGHS v1
Valid
# Columns 2
1 0
