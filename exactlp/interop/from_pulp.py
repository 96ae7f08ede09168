"""The model and point of a `pulp.LpProblem`."""

from __future__ import annotations

from collections.abc import Mapping
from operator import attrgetter
from typing import Any

import pulp

from exactlp.interop.draft import Draft, Live, held, not_linear

IS_PULP_4 = hasattr(pulp, "LpSolveStats")
DUMMY = "__dummy"
"""A variable fixed at 0, which PuLP adds to an objective that has none."""


def variables(problem: Any) -> list[Any]:
    """Those that are used: PuLP 4 also lists the ones that were only declared."""
    used = getattr(problem, "exported_variables", problem.variables)()
    return [variable for variable in used if variable.name != DUMMY]


def constraints(problem: Any) -> Mapping[str, Any]:
    """By name. In PuLP 3.3, only the private table has the names of unnamed constraints."""
    if IS_PULP_4:
        return {row.name: row for row in problem.constraints()}
    table: Mapping[str, Any] = (
        problem._constraints if hasattr(problem, "_constraints") else problem.constraints
    )
    return table


def load(problem: Any, draft: Draft) -> Live:
    if problem.has_sos() if IS_PULP_4 else problem.sos1 or problem.sos2:
        raise not_linear("SOS constraints")
    columns = variables(problem)
    key = attrgetter("id") if IS_PULP_4 else id  # PuLP 4 makes a new wrapper at each access
    place = {key(variable): j for j, variable in enumerate(columns)}

    def terms(expression: Any) -> list[tuple[int, Any]]:
        return [(place[key(v)], a) for v, a in expression.items() if v.name != DUMMY]

    for v in columns:
        draft.column(v.name, v.lowBound, v.upBound, integer=v.cat != pulp.LpContinuous)
    for name, row in constraints(problem).items():
        lower = None if row.sense == pulp.LpConstraintLE else 0
        upper = None if row.sense == pulp.LpConstraintGE else 0
        draft.row(name, terms(row), lower, upper, row.constant)
    objective, maximize = problem.objective, problem.sense == pulp.LpMaximize
    costs, offset = ([], 0) if objective is None else (terms(objective), objective.constant)
    model = draft.model(costs, offset, maximize, problem.name)
    return Live(model, point=lambda: held([v.varValue for v in columns], model))
