# Solution for model profit
# Objective value = 16.5
bread 4.5
cake 1.5
pie 0
waste 0
