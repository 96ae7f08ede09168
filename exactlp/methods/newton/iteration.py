"""The LP-Newton iteration for max γ over (b, γ) in C, where C is spanned by the columns of [A; cᵀ].

Project (b, γ) onto C, giving (z, ζ). The supporting hyperplane there meets the line over b at

    γ' = ζ - |b - z|²/(γ - ζ),

and its normal, scaled to (-y, 1), is a dual solution y that proves γ' an upper bound.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from typing import Any, Literal, NamedTuple

from gmpy2 import mpq

from exactlp.methods.newton.corral import Body, Nearest, Zonotope
from exactlp.methods.rounding.dense import Vector, dot, fractions, moved, size
from exactlp.methods.rounding.inequalities import objective_at
from exactlp.model import Model
from exactlp.numbers import ONE, fraction
from exactlp.trace import Step
from exactlp.values import Values

_SHOWN = 3
"""Up to this dimension, a step records the generators, so that the body can be drawn."""


class Outcome(NamedTuple):
    """`y` is the dual solution, or a Farkas vector. "too low" means that γ₀ was no upper bound."""

    status: Literal["optimal", "infeasible", "too low"]
    x: Vector
    y: Vector


class Newton:
    """Runs iterations and counts them. `point` maps coefficients to the model's columns."""

    def __init__(self, model: Model, point: Callable[[Vector], Values]) -> None:
        self._model, self._point = model, point
        self.info = {"iterations": 0, "cycles": 0, "pivots": 0}

    def project(
        self, phase: str, body: Body, b: Sequence[mpq], gamma: mpq
    ) -> Generator[Step, None, Nearest]:
        """One recorded projection of (b, γ)."""
        nearest = body.project([*b, gamma])
        self.info["iterations"] += 1
        self.info["cycles"] += nearest.cycles
        residual = moved([*b, gamma], -ONE, nearest.point)
        details: dict[str, Any] = {
            "gamma": fraction(gamma),
            "target": fractions([*b, gamma]),
            "projection": fractions(nearest.point),
            "distance_squared": fraction(dot(residual, residual)),
            "cycles": nearest.cycles,
            "bits": size([gamma]),
        }
        if len(residual) <= _SHOWN:
            details["generators"] = tuple(map(fractions, body.generators))
            if isinstance(body, Zonotope):
                details["lower"], details["upper"] = fractions(body.lower), fractions(body.upper)
        if phase == "ray":  # its coefficients are a direction, not a point
            yield Step(phase, details=details)
        else:
            x = self._point(nearest.x)
            yield Step(
                phase, x, fraction(objective_at(self._model, x.rationals())), details=details
            )
        return nearest

    def run(
        self, phase: str, body: Body, b: Sequence[mpq], gamma: mpq, y: Vector | None
    ) -> Generator[Step, None, Outcome]:
        """Iterate from γ₀ = `gamma`. `y`, if there is one, proves that γ₀ is an upper bound."""
        while True:
            (*z, zeta), x, _ = yield from self.project(phase, body, b, gamma)
            miss, drop = moved(b, -ONE, z), gamma - zeta
            if drop > 0:
                y, gamma = [-entry / drop for entry in miss], zeta - dot(miss, miss) / drop
                if not any(miss):
                    return Outcome("optimal", x, y)
            elif not drop and any(miss):  # the hyperplane is parallel to the line
                return Outcome("infeasible", x, miss)
            elif y is None:
                return Outcome("too low", x, [])
            elif not drop:
                return Outcome("optimal", x, y)
            else:  # this hyperplane bounds γ from below by more than the last did from above
                return Outcome("infeasible", x, moved(miss, drop, y))
