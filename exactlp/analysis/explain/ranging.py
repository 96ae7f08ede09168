"""Exact ranges of the costs and the sides.

A ratio test gives the range over which the basis stays optimal. At a degenerate optimum another
basis may carry the same answer further. Where the tableau leaves that open, an LP finds the end:

- x stays optimal while cost j rises by at most min c·d, over feasible directions with d_j = -1;
- y stays optimal while a side of row i stays within that row's activities on the optimal face.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from gmpy2 import mpq

from exactlp.analysis.explain.explanations import CostRange, Side, SideRange
from exactlp.analysis.explain.optimum import Optimum
from exactlp.analysis.explain.ratios import End, Ratios, Room, at_sight
from exactlp.basis import BASIC
from exactlp.budget import checkpoint, stage
from exactlp.errors import TimeLimitError
from exactlp.numbers import fraction
from exactlp.result import Optimal


def ranges(optimum: Optimum) -> tuple[tuple[CostRange, ...], tuple[SideRange, ...]]:
    """Every range. Those that time does not allow are narrower, and marked as not maximal."""
    n, rooms = optimum.data.n, [at_sight(optimum, k) for k in range(len(optimum.states))]
    rows_first = [*range(n, len(rooms)), *range(n)]
    with suppress(TimeLimitError), stage("ranges"):
        checkpoint()
        ratios = Ratios(optimum)
        for k in rows_first:
            if (optimum.states[k] == BASIC) == (k < n) and not rooms[k].maximal:
                rooms[k] = ratios.of_cost(k) if k < n else ratios.of_side(k)
        for k in rows_first:
            doubtful = ratios.stalled if k < n else ratios.eased
            rooms[k] = Room(*(end.settled(doubtful) for end in rooms[k]))
        for k in rows_first:
            widest = _widest_cost if k < n else _widest_side
            ends = zip(rooms[k], (1, -1))
            rooms[k] = Room(*(end if end.true else End(widest(optimum, k, s)) for end, s in ends))
    sides = [side for k in range(n, len(rooms)) for side in _side_ranges(optimum, k, rooms[k])]
    return tuple(_cost_range(optimum, j, rooms[j]) for j in range(n)), tuple(sides)


def _widest_cost(optimum: Optimum, j: int, sign: int) -> mpq | None:
    """How far a cost can fall (`sign` 1) or rise (-1)."""
    if (optimum.at_upper if sign > 0 else optimum.at_lower)[j]:
        return None
    lower, upper = optimum.cone()
    lower[j] = upper[j] = mpq(sign)
    best = optimum.minimise(optimum.data.cost, (lower, upper))
    return mpq(best.objective) if isinstance(best, Optimal) else None


def _widest_side(optimum: Optimum, k: int, sign: int) -> mpq | None:
    """How far a row's activity can fall (`sign` 1) or rise (-1)."""
    lower, upper = optimum.face()
    lower[k] = upper[k] = None
    best = optimum.minimise(optimum.costs_of({k: sign}), (lower, upper))
    activity = mpq(optimum.values[k]) / optimum.result.x.denominator
    return sign * activity - mpq(best.objective) if isinstance(best, Optimal) else None


def _cost_range(optimum: Optimum, j: int, room: Room) -> CostRange:
    model = optimum.model
    down, up = (room.up, room.down) if model.data.maximize else (room.down, room.up)
    lower, upper = _ends(model.data.cost[j], down, up)
    return CostRange(
        model.column_names[j], model.c[j], _public(lower), _public(upper), room.maximal
    )


def _side_ranges(optimum: Optimum, k: int, room: Room) -> Iterator[SideRange]:
    """A priced side takes the activity with it. One with no price need only stay clear of it."""
    lower, upper, price = optimum.lower[k], optimum.upper[k], optimum.prices[k]
    activity = mpq(optimum.values[k]) / optimum.result.x.denominator
    least, most = _ends(activity, *room)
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


def _ends(centre: mpq, down: End, up: End) -> tuple[mpq | None, mpq | None]:
    lower = None if down.distance is None else centre - down.distance
    return lower, None if up.distance is None else centre + up.distance


def _public(end: mpq | None) -> Fraction | None:
    return None if end is None else fraction(end)
