Model status
Optimal

# Primal solution values
Feasible
Objective 16.5
# Columns -2 sparse
bread 4.5 0
cake 1.5 1
