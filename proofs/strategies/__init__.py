"""Hypothesis strategies for small exact models, their bases and their interior points.

Each kind is built by construction rather than by rejection, and shrinks towards fewer rows, fewer
columns and smaller numbers. They work in `claim(given=...)` and in plain `hypothesis.given`.
"""

from proofs.strategies.kinds import (
    bounded_models,
    canonical_problems,
    degenerate_models,
    feasible_models,
    inequality_models,
    infeasible_models,
    models,
    nondegenerate_models,
    totally_unimodular_models,
    unbounded_models,
)
from proofs.strategies.points import bases, interior_points

__all__ = [
    "bases",
    "bounded_models",
    "canonical_problems",
    "degenerate_models",
    "feasible_models",
    "inequality_models",
    "infeasible_models",
    "interior_points",
    "models",
    "nondegenerate_models",
    "totally_unimodular_models",
    "unbounded_models",
]
