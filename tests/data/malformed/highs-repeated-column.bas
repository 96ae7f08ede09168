HiGHS_basis_file v2
Valid
# Columns 12
X1 1
X1 0
