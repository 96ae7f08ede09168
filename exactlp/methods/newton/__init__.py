"""The LP-Newton methods, and the exact projections that they repeat.

Run a whole method through `exactlp.solve(model, method=...)` or `exactlp.steps`.
"""

from exactlp.methods.newton.box import lp_newton_box as lp_newton_box
from exactlp.methods.newton.cone import lp_newton_cone as lp_newton_cone
from exactlp.methods.newton.projections import (
    Projection,
    minimum_norm_point,
    project_onto_cone,
    project_onto_zonotope,
)

__all__ = [
    "Projection",
    "minimum_norm_point",
    "project_onto_cone",
    "project_onto_zonotope",
]
