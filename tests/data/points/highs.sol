Model status
Optimal

# Primal solution values
Feasible
Objective 16.5
# Columns 4
bread 4.5
cake 1.5
pie 0
waste 0
# Rows 3
flour 10.5
oven 9
staff 6

# Dual solution values
Feasible
# Columns 4
bread 0
cake 0
pie -1.2
waste -2.4
# Rows 3
flour 1.4
oven 0.2
staff 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 4
bread 1
cake 1
pie 0
waste 0
# Rows 3
flour 2
oven 2
staff 1
