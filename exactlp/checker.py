"""The trusted core: does this certificate prove its claim about this model?

It rests on one identity. For any y, and d = c - Aᵀy, every x has  c·x = y·(Ax) + d·x.
On a feasible x each term y[i]·(Ax)[i] and d[j]·x[j] is at least its multiplier times a limit:
the lower limit for a positive multiplier, the upper for a negative one. Their sum is `_floor`.

- optimal:    x is feasible, and c·x equals the floor, so no feasible point costs less.
- infeasible: with c = 0 the floor is positive, so a feasible x would give 0 > 0.
- unbounded:  x is feasible, no limit stops x + t·ray for t >= 0, and c·ray < 0.

A maximum is checked as the minimum of -c, with -y. A vector arrives as entries over one positive
denominator; rather than divide the entries, the code multiplies what they are compared with.
Nothing here searches, solves, or rounds.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul

from gmpy2 import mpq, mpz

from exactlp.certificate import Certificate
from exactlp.errors import quoted
from exactlp.model import Model
from exactlp.numbers import abbreviated
from exactlp.values import Values


@dataclass(frozen=True)
class CheckVerdict:
    """Truthy when the certificate is valid; otherwise `reason` says what fails."""

    valid: bool
    reason: str | None = None
    foreign: bool = False
    """The certificate names a row or column that the model does not have."""

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return "valid" if self.valid else f"invalid: {self.reason}"


class _Refuted(Exception):
    pass


class _Foreign(_Refuted):
    pass


def check(model: Model, certificate: Certificate) -> CheckVerdict:
    """Judge a certificate against the model, in exact arithmetic."""
    try:
        x = _in_order(certificate.x, model.column_names, "column")
        y = _in_order(certificate.y, model.row_names, "row")
        ray = _in_order(certificate.ray, model.column_names, "column")
        if certificate.status == "optimal":
            _optimal(model, x, y, mpq(certificate.objective))
        elif certificate.status == "infeasible":
            _infeasible(model, y)
        elif certificate.status == "unbounded":
            _unbounded(model, x, ray)
        else:
            raise _Refuted(f"{quoted(certificate.status)} is not a status")
    except _Refuted as failure:
        return CheckVerdict(False, str(failure), isinstance(failure, _Foreign))
    return CheckVerdict(True)


def _optimal(model: Model, x: Values, y: Values, objective: mpq) -> None:
    data = model.data
    _feasible(model, x)
    value = _dot(data.cost, x.scaled) / x.denominator + data.offset
    if value != objective:
        raise _Refuted(f"x gives the objective {abbreviated(value)}, not {abbreviated(objective)}")
    sign = -1 if data.maximize else 1
    bound = sign * _floor(model, data.cost, y, sign) + data.offset
    if bound != objective:
        gap = abbreviated(abs(objective - bound))
        raise _Refuted(f"y proves a bound that misses the objective by {gap}")


def _infeasible(model: Model, y: Values) -> None:
    data = model.data
    for lower, upper in zip(data.lower + data.row_lower, data.upper + data.row_upper):
        if lower is not None and upper is not None and lower > upper:
            return
    floor = _floor(model, [mpq(0)] * data.n, y, 1)
    if not floor > 0:
        shortfall = abbreviated(floor)
        raise _Refuted(f"y gives no contradiction: its margin is {shortfall}, not positive")


def _unbounded(model: Model, x: Values, ray: Values) -> None:
    data = model.data
    _feasible(model, x)
    # Scaling the limits by 0 asks that the ray never moves towards one.
    _within("ray", "column", model.column_names, ray.scaled, data.lower, data.upper, 0)
    change = _activities(model, ray.scaled)
    _within("ray", "row", model.row_names, change, data.row_lower, data.row_upper, 0)
    slope = _dot(data.cost, ray.scaled)
    if not (slope > 0 if data.maximize else slope < 0):
        raise _Refuted("the ray does not improve the objective")


def _feasible(model: Model, x: Values) -> None:
    data, scale = model.data, x.denominator
    _within("x", "column", model.column_names, x.scaled, data.lower, data.upper, scale)
    activities = _activities(model, x.scaled)
    _within("x", "row", model.row_names, activities, data.row_lower, data.row_upper, scale)


def _within(
    vector: str,
    kind: str,
    names: Sequence[str],
    values: Sequence[mpq],
    lowers: Sequence[mpq | None],
    uppers: Sequence[mpq | None],
    scale: mpz,
) -> None:
    """Require scale·lower <= value <= scale·upper, entry by entry."""
    for name, value, lower, upper in zip(names, values, lowers, uppers, strict=True):
        if lower is not None and value < lower * scale:
            side, excess = "lower", lower * scale - value
        elif upper is not None and value > upper * scale:
            side, excess = "upper", value - upper * scale
        else:
            continue
        amount = f" by {abbreviated(excess / scale)}" if scale else ""
        raise _Refuted(f"{vector} breaks the {side} limit of {kind} {quoted(name)}{amount}")


def _floor(model: Model, cost: Sequence[mpq], y: Values, sign: int) -> mpq:
    """The lower bound on sign·cost·x over all feasible x that the multipliers sign·y prove."""
    data, scale, entry = model.data, y.denominator, y.scaled.__getitem__
    reduced = [
        c * scale - sum(map(mul, values, map(entry, rows)))
        for c, (rows, values) in zip(cost, data.columns, strict=True)
    ]
    total = mpq(0)
    for what, names, multipliers, lowers, uppers in (
        ("multiplier of row", model.row_names, y.scaled, data.row_lower, data.row_upper),
        ("reduced cost of column", model.column_names, reduced, data.lower, data.upper),
    ):
        for name, multiplier, lower, upper in zip(names, multipliers, lowers, uppers, strict=True):
            if multiplier:
                takes_lower = (multiplier > 0) == (sign > 0)
                limit = lower if takes_lower else upper
                if limit is None:
                    side = "a lower" if takes_lower else "an upper"
                    raise _Refuted(f"the {what} {quoted(name)} needs {side} limit; there is none")
                if limit:
                    total += multiplier * limit
    return sign * total / scale


def _activities(model: Model, x: Sequence[mpq]) -> list[mpq]:
    """Ax."""
    activities = [mpq(0)] * model.data.m
    for entry, (rows, values) in zip(x, model.data.columns, strict=True):
        if entry:
            for i, a in zip(rows, values, strict=True):
                activities[i] += a * entry
    return activities


def _dot(left: Sequence[mpq], right: Sequence[mpq]) -> mpq:
    return sum((a * b for a, b in zip(left, right, strict=True) if a and b), mpq(0))


def _in_order(vector: Values, names: tuple[str, ...], kind: str) -> Values:
    """The vector with one entry for each of the model's names, in the model's order."""
    if not set(map(type, vector.scaled)) <= {mpq, mpz, int}:
        raise _Refuted("the certificate holds a number that is not an exact rational")
    if vector.names == names:
        return vector
    given = dict(zip(vector.names, vector.scaled, strict=True))
    entries = [given.pop(name, 0) for name in names]
    for name in given:
        raise _Foreign(f"the model has no {kind} named {quoted(name)}")
    return Values(names, entries, vector.denominator)
