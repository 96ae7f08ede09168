"""HiGHS calls a basis optimal that is not, and exactlp repairs it.

The third product earns a hair more than the materials it uses are worth. That margin is below
HiGHS's tolerance, so HiGHS stops one pivot early, with a quite different plan.
"""

import highspy

import exactlp

highs = highspy.Highs()
highs.silent()
chairs, tables, shelves = (highs.addVariable(name=name) for name in ("chairs", "tables", "shelves"))
highs.addConstr(2 * chairs + tables + shelves <= 600, name="wood")
highs.addConstr(chairs + 2 * tables + shelves <= 600, name="labour")
highs.maximize(3 * chairs + 3 * tables + 2.00000001 * shelves)
print("HiGHS:", highs.modelStatusToString(highs.getModelStatus()), highs.getSolution().col_value)

verdict = exactlp.certify(highs, repair=True)
print("exactly optimal:", verdict.optimal)
for violation in verdict.violations:
    print(" ", violation.describe())
print("the true optimum:", verdict.optimum, "at", verdict.result.x)
print("HiGHS's objective less the optimum:", verdict.gap)
assert exactlp.check(highs, verdict.certificate)
