"""The simplex family in exact arithmetic; docs/simplex-methods.md is its manual.

The methods run through `exactlp.solve` and `exactlp.steps`, which check their answers. `__all__`
holds what goes with them: pivot rules, cycle reports, tableaux and operation counts.
"""

from exactlp.methods.simplex.composite_simplex import composite as composite
from exactlp.methods.simplex.display import Tableau, tableaux
from exactlp.methods.simplex.dual_simplex import dual as dual
from exactlp.methods.simplex.operations import (
    Counts,
    OperationCounts,
    furuse_table,
    operation_counts,
)
from exactlp.methods.simplex.primal_simplex import product_form as product_form
from exactlp.methods.simplex.primal_simplex import revised as revised
from exactlp.methods.simplex.primal_simplex import tableau as tableau
from exactlp.methods.simplex.restricted_primal import primal_dual as primal_dual
from exactlp.methods.simplex.rounded_costs import tardos as tardos
from exactlp.methods.simplex.rules import RULES, Choice
from exactlp.methods.simplex.symbolic import BigM
from exactlp.methods.simplex.walk import CycleError

__all__ = [
    "RULES",
    "BigM",
    "Choice",
    "Counts",
    "CycleError",
    "OperationCounts",
    "Tableau",
    "furuse_table",
    "operation_counts",
    "tableaux",
]
