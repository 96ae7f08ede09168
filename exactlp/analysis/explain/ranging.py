"""Exact ranges of the costs and the sides.

A ratio test gives the range over which the basis stays optimal. At a degenerate optimum another
basis may carry the same answer further, so each finite end is then found again by an LP:

- x stays optimal while cost j rises by at most min c·d, over feasible directions with d_j = -1;
- y stays optimal while a side of row i stays within that row's activities on the optimal face.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.analysis.explain.explanations import CostRange, Side, SideRange
from exactlp.analysis.explain.optimum import Optimum
from exactlp.basis import BASIC, LOWER, UPPER
from exactlp.budget import checkpoint, stage
from exactlp.engine.vertex import Vertex
from exactlp.errors import TimeLimitError
from exactlp.linalg.products import times
from exactlp.numbers import ONE, ZERO, fraction
from exactlp.result import Optimal


class _Room(NamedTuple):
    """How far a cost, or a row's activity, can fall and rise. None is without end."""

    down: mpq | None = ZERO
    up: mpq | None = ZERO
    maximal: bool = False


def ranges(optimum: Optimum) -> tuple[tuple[CostRange, ...], tuple[SideRange, ...]]:
    """Every range. Those that time does not allow are narrower, and marked as not maximal."""
    n, rooms = optimum.data.n, [_at_sight(optimum, k) for k in range(len(optimum.states))]
    with suppress(TimeLimitError), stage("ranges"):
        checkpoint()
        vertex = Vertex(optimum.data, optimum.states)
        rows_first = [*range(n, len(rooms)), *range(n)]
        for k in rows_first:
            if (optimum.states[k] == BASIC) == (k < n):
                checkpoint()
                rooms[k] = (_cost_ratios if k < n else _side_ratios)(optimum, vertex, k)
        for k in rows_first:
            if not rooms[k].maximal:
                rooms[k] = (_widest_cost if k < n else _widest_side)(optimum, k, rooms[k])
    sides = [side for k in range(n, len(rooms)) for side in _side_ranges(optimum, k, rooms[k])]
    return tuple(_cost_range(optimum, j, rooms[j]) for j in range(n)), tuple(sides)


def _at_sight(optimum: Optimum, k: int) -> _Room:
    """What needs no solve: a nonbasic column's room, a basic row's, and for the rest none."""
    state = optimum.states[k]
    if k >= optimum.data.n:
        sideless = optimum.lower[k] is None and optimum.upper[k] is None
        return _Room(maximal=sideless or (state == BASIC and not optimum.dual_degenerate))
    if optimum.at_lower[k] and optimum.at_upper[k]:
        return _Room(None, None, True)
    if state == BASIC:
        return _Room()
    price = abs(mpq(optimum.prices[k])) / optimum.result.y.denominator
    down, up = (None if state == rest else price for rest in (UPPER, LOWER))
    return _Room(down, up, not optimum.degenerate)


def _cost_ratios(optimum: Optimum, vertex: Vertex, j: int) -> _Room:
    """As the cost of basic column j changes, no nonbasic price may take the wrong sign."""
    weights, denominator = vertex.farkas(j, -1)
    rates = [-rate for rate in times(optimum.rows, weights, optimum.data.n)] + weights
    down, up = [], []
    for k, rate in enumerate(rates):
        if rate and optimum.movable[k]:
            ratio, state = (abs(optimum.prices[k]), abs(rate)), optimum.states[k]
            if state != (UPPER if rate > 0 else LOWER):
                down.append(ratio)
            if state != (LOWER if rate > 0 else UPPER):
                up.append(ratio)
    scale = mpq(denominator, optimum.result.y.denominator)
    return _Room(_least(down, scale), _least(up, scale), not optimum.degenerate)


def _side_ratios(optimum: Optimum, vertex: Vertex, k: int) -> _Room:
    """As the activity of a tight row changes, no basic variable may pass a limit."""
    moves, denominator = vertex.ray(k, 1)
    down: list[tuple[mpq, mpq]] = []
    up: list[tuple[mpq, mpq]] = []
    unit = optimum.result.x.denominator
    for basic, rate in enumerate(moves + times(optimum.data.columns, moves, optimum.data.m)):
        if rate and basic != k:
            for limit, sign in (optimum.lower[basic], -1), (optimum.upper[basic], 1):
                if limit is not None:
                    gap = abs(limit * unit - optimum.values[basic])
                    (up if (rate > 0) == (sign > 0) else down).append((gap, abs(rate)))
    scale = mpq(denominator, unit)
    return _Room(_least(down, scale), _least(up, scale), not optimum.dual_degenerate)


def _least(ratios: Iterable[tuple[mpq, mpq]], scale: mpq) -> mpq | None:
    """The least quotient, times `scale`. Cross-multiplying spares a gcd for each."""
    above, below = ONE, ZERO
    for numerator, denominator in ratios:
        if numerator * below < above * denominator:
            above, below = numerator, denominator
            if not above:
                break
    return scale * above / below if below else None


def _widest_cost(optimum: Optimum, j: int, room: _Room) -> _Room:
    def end(step: mpq, known: mpq | None, blocked: bool) -> mpq | None:
        if known is None or blocked:
            return None
        lower, upper = optimum.cone()
        lower[j] = upper[j] = step
        best = optimum.minimise(optimum.data.cost, (lower, upper))
        return mpq(best.objective) if isinstance(best, Optimal) else None

    down, up = end(ONE, room.down, optimum.at_upper[j]), end(-ONE, room.up, optimum.at_lower[j])
    return _Room(down, up, True)


def _widest_side(optimum: Optimum, k: int, room: _Room) -> _Room:
    lower, upper = optimum.face()
    lower[k] = upper[k] = None
    activity = mpq(optimum.values[k]) / optimum.result.x.denominator

    def end(sign: int, known: mpq | None, approached: mpq | None) -> mpq | None:
        if known is None or (approached is None and not optimum.prices[k]):
            return known  # infinite, or of no concern to any side that the row has
        best = optimum.minimise(optimum.costs_of({k: sign}), (lower, upper))
        return sign * activity - mpq(best.objective) if isinstance(best, Optimal) else None

    return _Room(end(1, room.down, optimum.upper[k]), end(-1, room.up, optimum.lower[k]), True)


def _cost_range(optimum: Optimum, j: int, room: _Room) -> CostRange:
    model = optimum.model
    down, up = (room.up, room.down) if model.data.maximize else (room.down, room.up)
    lower, upper = _ends(model.data.cost[j], down, up)
    maximal = room.maximal or (down is None and up is None)
    return CostRange(model.column_names[j], model.c[j], _public(lower), _public(upper), maximal)


def _side_ranges(optimum: Optimum, k: int, room: _Room) -> Iterator[SideRange]:
    """A priced side takes the activity with it. One with no price need only stay clear of it."""
    lower, upper, price = optimum.lower[k], optimum.upper[k], optimum.prices[k]
    activity = mpq(optimum.values[k]) / optimum.result.x.denominator
    least, most = _ends(activity, room.down, room.up)
    name = optimum.name(k)[1]

    def made(
        side: Side, value: mpq, first: mpq | None, last: mpq | None, priced: bool
    ) -> SideRange:
        rate = optimum.result.y[name] if priced else Fraction(0)
        return SideRange(
            name, fraction(value), _public(first), _public(last), room.maximal, side, rate
        )

    if lower is not None and lower == upper:
        yield made("both", lower, least, most, True)
        return
    if lower is not None:
        last = min((end for end in (most, upper) if end is not None), default=None)
        yield made("lower", lower, least if price > 0 else None, last, price > 0)
    if upper is not None:
        first = max((end for end in (least, lower) if end is not None), default=None)
        yield made("upper", upper, first, most if price < 0 else None, price < 0)


def _ends(centre: mpq, down: mpq | None, up: mpq | None) -> tuple[mpq | None, mpq | None]:
    return None if down is None else centre - down, None if up is None else centre + up


def _public(end: mpq | None) -> Fraction | None:
    return None if end is None else fraction(end)
