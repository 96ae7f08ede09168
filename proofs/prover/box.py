"""The sides of a box: rational or infinite ends, each open or closed."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import sympy
from gmpy2 import mpq

from exactlp import InputError
from exactlp.numbers import abbreviated
from proofs.prover.enclosure import INF, ZERO, End, infinite


class Side(NamedTuple):
    low: End
    high: End
    low_open: bool = False
    high_open: bool = False

    def opened(self) -> Side:
        return Side(self.low, self.high, True, True)

    def cut(self) -> mpq:
        """A simple rational well inside, so that simple points of equality become ends."""
        low, high = self.low, self.high
        if not (infinite(low) or infinite(high)):
            return _simplest(low + (high - low) / 8, high - (high - low) / 8)
        if low < 0 < high:
            return ZERO
        return mpq(2 * math.floor(low) + 1 if infinite(high) else 2 * math.ceil(high) - 1)

    def halves(self, whole: bool) -> tuple[Side, Side]:
        below = above = self.cut()
        if whole:
            below = min(mpq(math.floor(below)), self.high - 1)
            above = below + 1
        return Side(self.low, below, self.low_open), Side(above, self.high, False, self.high_open)

    def candidates(self, whole: bool, near_ends: bool) -> list[mpq]:
        """The points that are tried as counter-examples."""
        middle = self.cut()
        points = [*(end for end, out in zip(self[:2], self[2:]) if not out), middle]
        for scale in (10, 10**3, 10**6, 10**12) * near_ends:
            points += [
                middle + way * scale if infinite(end) else end + (middle - end) / scale
                for end, way in ((self.low, -1), (self.high, 1))
            ]
        return list(dict.fromkeys(mpq(math.floor(x)) if whole else x for x in points))

    def probes(self) -> tuple[mpq, mpq]:
        """Two points inside, one near each end."""
        middle = self.cut()
        low, high = (
            middle + way * 64 * (1 + abs(middle)) if infinite(end) else end + (middle - end) / 17
            for end, way in ((self.low, -1), (self.high, 1))
        )
        return low, high

    def __str__(self) -> str:
        low, high = (f"{end:g}" if infinite(end) else abbreviated(end) for end in self[:2])
        return f"{'[('[self.low_open]}{low}, {high}{'])'[self.high_open]}"


Box: TypeAlias = dict[Any, Side]
"""By symbol."""


def _simplest(low: mpq, high: mpq) -> mpq:
    """The rational with the least denominator from `low` to `high`."""
    if high < 0:
        return -_simplest(-high, -low)
    if math.ceil(low) <= high:
        return mpq(max(math.ceil(low), 0))
    whole = math.floor(low)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))


def side_of(symbol: Any, given: Any) -> Side:
    """From a pair of ends, a text such as `"(0, 1]"`, or a sympy Interval."""
    if isinstance(given, sympy.Interval):
        ends, out = given.args[:2], (bool(given.left_open), bool(given.right_open))
    elif isinstance(given, str) and (match := re.fullmatch(r"([(\[])(.+),(.+)([)\]])", given)):
        ends, out = (match[2], match[3]), (match[1] == "(", match[4] == ")")
    elif isinstance(given, tuple | list) and len(given) == 2:
        ends, out = given, (False, False)
    else:
        raise InputError(
            f'the range of {symbol} must be a pair, "(0, 1]" or the like, or an Interval'
        )
    low, high = (_end(symbol, end, absent) for end, absent in zip(ends, (-INF, INF)))
    side = Side(low, high, out[0] or infinite(low), out[1] or infinite(high))
    if symbol.is_integer:
        low = low if infinite(low) else mpq(math.floor(low) + 1 if out[0] else math.ceil(low))
        high = high if infinite(high) else mpq(math.ceil(high) - 1 if out[1] else math.floor(high))
        side = Side(low, high, infinite(low), infinite(high))
    if low > high or (low == high and any(side[2:])):
        raise InputError(f"the range of {symbol} is empty")
    return side


def _end(symbol: Any, given: Any, absent: float) -> End:
    if given is None:
        return absent
    if match := re.fullmatch(r"([+-]?)(?:inf|oo|∞)", "" if _exact(given) else str(given).strip()):
        return -INF if match[1] == "-" else INF
    try:
        if _exact(given):
            return mpq(int(given.numerator), int(given.denominator))
        if isinstance(given, str):
            return mpq(Fraction(given))
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(
        f"the range of {symbol} ends at {given!r}: give an int, a Fraction or a string"
    )


def _exact(given: Any) -> bool:
    return hasattr(given, "numerator")
