"""Compare pivot rules on the Klee-Minty cube, and catch one cycling on Beale's example."""

import exactlp
from exactlp.generators import beale, klee_minty
from exactlp.methods.simplex import RULES, CycleError


def last_column(choice):
    """A rule of one's own: it returns one of the candidates."""
    return choice.candidates[-1]


for rule in [*RULES, last_column]:
    info = exactlp.solve(klee_minty(7), method="tableau", rule=rule).info
    print(f"{info['rule']:<18}{info['pivots']:>4} pivots")

try:
    exactlp.solve(beale(), method="tableau", rule="dantzig")
except CycleError as error:
    print("\nBeale's example under Dantzig's rule:")
    for basis in error.cycle:
        print(" ", *basis)
