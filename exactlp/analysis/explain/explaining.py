"""Solve a model, and explain whichever answer it has."""

from __future__ import annotations

from contextlib import suppress
from operator import mul
from typing import Any

from exactlp.analysis.explain.explanations import (
    Explanation,
    OptimalExplanation,
    UnboundedExplanation,
)
from exactlp.analysis.explain.optimum import Optimum
from exactlp.analysis.explain.ranging import ranges
from exactlp.analysis.explain.subsets import explain_infeasible
from exactlp.budget import limited, stage
from exactlp.errors import TimeLimitError
from exactlp.given import as_basis, as_model
from exactlp.linalg.products import times
from exactlp.numbers import ZERO, fraction
from exactlp.result import Infeasible, Optimal, Unbounded
from exactlp.solving import solve
from exactlp.values import Values

RANGING_SECONDS = 30.0


def explain(
    model: Any,
    *,
    basis: Any = None,
    time_limit: float | None = None,
    ranging_limit: float | None = RANGING_SECONDS,
    threads: int | None = None,
) -> Explanation:
    """Say why a model is infeasible, optimal or unbounded; `status` tells which.

    `model` and `basis` are as for `solve`, or `model` is a result that `solve` gave. If
    `time_limit` ends the solve, `TimeLimitError` is raised; after it, the explanation says what is
    unfinished. The ranges, which can take two LPs each, get at most `ranging_limit` seconds.
    """
    with limited(ranging_limit):  # refuse a senseless one before any work is done
        pass
    with limited(time_limit, threads):
        if not isinstance(result := model, Optimal | Infeasible | Unbounded):
            model = as_model(model)
            result = solve(model, basis=None if basis is None else as_basis(basis, model))
        elif isinstance(result, Optimal) and (result.method != "auto" or result.basis is None):
            result = solve(result.model, basis=result.basis)  # ranging starts from a vertex
        if isinstance(result, Infeasible):
            return explain_infeasible(result)
        if isinstance(result, Unbounded):
            return _unbounded(result)
        return _optimal(result, ranging_limit)


def _optimal(result: Optimal, ranging_limit: float | None) -> OptimalExplanation:
    optimum, (m, n) = Optimum(result), result.model.shape
    unique = second = None
    with suppress(TimeLimitError), stage("second optimum"):
        second = optimum.second_point()
        unique = second is None
    with limited(ranging_limit):
        costs, sides = ranges(optimum)
    return OptimalExplanation(
        result,
        binding=tuple(optimum.limit(k) for k in range(n, n + m) if optimum.is_tight(k)),
        costs=costs,
        sides=sides,
        degenerate=tuple(map(optimum.limit, optimum.degenerate)),
        dual_degenerate=tuple(map(optimum.name, optimum.dual_degenerate)),
        unique=unique,
        second_point=second,
    )


def _unbounded(result: Unbounded) -> UnboundedExplanation:
    model, ray = result.model, result.ray
    changes = times(model.data.columns, ray.scaled, model.data.m)
    rate = sum(map(mul, model.data.cost, ray.scaled), ZERO) / ray.denominator
    rows = Values(model.row_names, changes, ray.denominator)
    return UnboundedExplanation(result, _moving(ray), _moving(rows), fraction(rate))


def _moving(vector: Values) -> Values:
    names = [name for name, entry in zip(vector.names, vector.scaled) if entry]
    return Values(names, list(filter(None, vector.scaled)), vector.denominator)
