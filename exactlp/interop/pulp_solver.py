"""A solver for PuLP: `problem.solve(ExactLP())`."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import pulp

from exactlp.errors import InputError, TimeLimitError
from exactlp.interop import from_pulp
from exactlp.interop.draft import Draft
from exactlp.numbers import Floats, check_floats, decimal, fraction
from exactlp.result import Optimal, Result
from exactlp.solving import solve

_STATUSES = {"optimal": 1, "infeasible": -1, "unbounded": -2}
"""PuLP's codes, which versions 3 and 4 name differently."""


class ExactLP(pulp.LpSolver):  # type: ignore[misc]
    """Solve a PuLP problem exactly. `result` then holds the proven answer and its certificate.

    `varValue`, `dj`, `pi` and `slack` are rounded to floats, or are exact with `fractions=True`.
    Integer variables are refused, unless `mip=False` drops their integrality. When `timeLimit`
    seconds run out, the status is "Not Solved" (PuLP 4: "TimeLimit"). `msg=True` prints the result.
    """

    name = "ExactLP"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        fractions: bool = False,
        floats: Floats = "decimal",
        method: str = "auto",
        threads: int | None = None,
    ) -> None:
        check_floats(floats)
        if fractions and from_pulp.IS_PULP_4:
            raise InputError("PuLP 4 stores floats only; the solver's `result` has the fractions")
        settings = {"fractions": fractions, "floats": floats, "method": method, "threads": threads}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **settings)
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> ExactLP:
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> Any:
        started = pulp.apis.core.clocks() if from_pulp.IS_PULP_4 else None
        settings, self.result = self.optionsDict, None
        model = from_pulp.load(lp, Draft(settings["floats"], relax=not self.mip)).model
        columns, rows = from_pulp.variables(lp), list(from_pulp.constraints(lp).values())
        for variable in lp.variables():  # no value of an earlier solve may stay behind
            variable.varValue, variable.dj = 0 if variable.name == from_pulp.DUMMY else None, None
        for row in rows:
            row.pi = row.slack = None
        try:
            method, threads = settings["method"], settings.get("threads")
            self.result = solve(model, method=method, time_limit=self.timeLimit, threads=threads)
            status: int = _STATUSES[self.result.status]
        except TimeLimitError:
            status = pulp.LpSolveStatus.TimeLimit if from_pulp.IS_PULP_4 else pulp.LpStatusNotSolved
        if isinstance(self.result, Optimal):
            self._assign(self.result, columns, rows)
        if self.msg:
            print(f"exactlp: {self.result or 'the time limit ran out'}")
        if from_pulp.IS_PULP_4:
            return self.buildStats(lp, status, isinstance(self.result, Optimal), start=started)
        lp.assignStatus(status)
        return status

    def _assign(self, result: Optimal, columns: list[Any], rows: list[Any]) -> None:
        data, shown = result.model.data, fraction if self.optionsDict["fractions"] else _rounded
        prices, activities = result.reduced_costs.rationals(), result.activities.rationals()
        for variable, value, price in zip(columns, result.x.rationals(), prices):
            variable.varValue, variable.dj = shown(value), shown(price)
        for i, (row, y) in enumerate(zip(rows, result.y.rationals())):
            side = data.row_upper[i] if data.row_lower[i] is None else data.row_lower[i]
            row.pi, row.slack = shown(y), shown(side - activities[i])


def _rounded(value: Any) -> float | Fraction:
    try:
        return float(value)
    except OverflowError:
        return float(decimal(value))  # an infinity of the right sign
