"""The model and point of a `pulp.LpProblem`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pulp

from exactlp.interop.draft import Draft, Live, held, not_linear

DUMMY = "__dummy"
"""A variable fixed at 0, which PuLP adds to an objective that has none."""


def variables(problem: Any) -> list[Any]:
    return [variable for variable in problem.variables() if variable.name != DUMMY]


def constraints(problem: Any) -> Mapping[str, Any]:
    """By name. From PuLP 3.3 on, only the private table has the names of unnamed constraints."""
    table: Mapping[str, Any] = (
        problem._constraints if hasattr(problem, "_constraints") else problem.constraints
    )
    return table


def load(problem: Any, draft: Draft) -> Live:
    if problem.sos1 or problem.sos2:
        raise not_linear("SOS constraints")
    columns = variables(problem)
    place = {id(variable): j for j, variable in enumerate(columns)}

    def terms(expression: Any) -> list[tuple[int, Any]]:
        return [(place[id(v)], a) for v, a in expression.items() if v.name != DUMMY]

    for v in columns:
        draft.column(v.name, v.lowBound, v.upBound, integer=v.cat != pulp.LpContinuous)
    for name, row in constraints(problem).items():
        lower = None if row.sense == pulp.LpConstraintLE else 0
        upper = None if row.sense == pulp.LpConstraintGE else 0
        draft.row(name, terms(row), lower, upper, row.constant)
    objective = pulp.LpAffineExpression() if problem.objective is None else problem.objective
    maximize = problem.sense == pulp.LpMaximize
    model = draft.model(terms(objective), objective.constant, maximize, problem.name)
    return Live(model, point=lambda: held([v.varValue for v in columns], model))
