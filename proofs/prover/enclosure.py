"""Interval arithmetic on sympy expressions. Ends are exact rationals or ±∞; Arb bounds the rest.

An enclosure holds the expression's value at every point of the ranges *where it is defined*, so
1/x on [0, 1] is [1, ∞]. `conditions` lists what being defined takes.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, reduce
from typing import Any, Literal, TypeAlias

import sympy
from flint import arb, ctx, fmpq
from gmpy2 import mpq

from exactlp import InputError

End: TypeAlias = Any
"""An `mpq`, or one of the two float infinities."""
Range: TypeAlias = tuple[End, End]
Need: TypeAlias = Literal["positive", "non-negative", "non-zero"]

INF = math.inf
ZERO, ONE = mpq(0), mpq(1)
_EXP_LIMIT = mpq(20_000)
"""Beyond this, exp is only bounded from one side: its digits would fill the memory."""
_ARB = threading.Lock()
"""Arb's precision is one setting for the whole process."""


def infinite(end: End) -> bool:
    return isinstance(end, float)


def _ball(function: Callable[[arb], arb], end: mpq, bits: int, radius: mpq = ZERO) -> Range:
    with _ARB, ctx.workprec(bits):
        middle, reach = (arb(fmpq(int(q.numerator), int(q.denominator))) for q in (end, radius))
        ball = function(middle + reach * arb(0, 1))
        if not ball.is_finite():
            return -INF, INF
        low, high = ball.lower().man_exp(), ball.upper().man_exp()
    return int(low[0]) * mpq(2) ** int(low[1]), int(high[0]) * mpq(2) ** int(high[1])


def add(a: Range, b: Range) -> Range:
    low, high = (p if infinite(p) else q if infinite(q) else p + q for p, q in zip(a, b))
    return low, high


def _product(p: End, q: End) -> End:
    if not p or not q:
        return ZERO
    return (INF if (p > 0) == (q > 0) else -INF) if infinite(p) or infinite(q) else p * q


def times(a: Range, b: Range) -> Range:
    products = [_product(p, q) for p in a for q in b]
    return min(products), max(products)


def _absolute(a: Range) -> Range:
    return max(ZERO, a[0], -a[1]), max(-a[0], a[1])


def _power(a: Range, k: int) -> Range:
    low, high = (end if infinite(end) else end ** abs(k) for end in (a if k % 2 else _absolute(a)))
    if k > 0:
        return low, high
    if low < 0 < high or low == high == 0:
        return -INF, INF
    return (
        -INF if not high else ZERO if infinite(high) else 1 / high,
        INF if not low else ZERO if infinite(low) else 1 / low,
    )


def _rising(
    function: Callable[[arb], arb], a: Range, bits: int, start: End, limits: Range
) -> Range:
    """Of a function that rises from `start`, with these limits there and at ∞."""
    low = limits[0] if a[0] <= start else max(limits[0], _ball(function, a[0], bits)[0])
    if a[1] <= start:
        return limits
    return low, limits[1] if infinite(a[1]) else _ball(function, a[1], bits)[1]


def _log(a: Range, bits: int) -> Range:
    return _rising(arb.log, a, bits, ZERO, (-INF, INF))


def _exp(a: Range, bits: int) -> Range:
    low = -INF if a[0] < -_EXP_LIMIT else min(a[0], _EXP_LIMIT)
    high = INF if a[1] > _EXP_LIMIT else max(a[1], -_EXP_LIMIT)
    return _rising(arb.exp, (low, high), bits, -INF, (ZERO, INF))


def _wave(function: Callable[[arb], arb], a: Range, bits: int) -> Range:
    if infinite(a[0]) or infinite(a[1]):
        return -ONE, ONE
    low, high = _ball(function, (a[0] + a[1]) / 2, bits, (a[1] - a[0]) / 2)
    return max(low, -ONE), min(high, ONE)


def _atan(a: Range, bits: int) -> Range:
    quarter = _ball(lambda _: arb.pi() / 2, ZERO, bits)[1]
    return _rising(arb.atan, a, bits, -INF, (-quarter, quarter))


_FUNCTIONS: dict[Any, Callable[[Range, int], Range]] = {
    sympy.log: _log,
    sympy.exp: _exp,
    sympy.atan: _atan,
    sympy.sin: lambda a, bits: _wave(arb.sin, a, bits),
    sympy.cos: lambda a, bits: _wave(arb.cos, a, bits),
    sympy.Abs: lambda a, _: _absolute(a),
}


def enclose(f: Any, ranges: Mapping[Any, Range], bits: int = 64) -> Range:
    """Bounds on f, with each symbol in its range."""
    if f.is_Rational:
        return (mpq(f.p, f.q),) * 2
    if f.is_Symbol:
        return ranges[f]
    if f is sympy.pi or f is sympy.E:
        return _ball(arb.exp if f is sympy.E else lambda _: arb.pi(), ONE, bits)
    if not (f.is_Add or f.is_Mul or f.is_Pow or f.func in _FUNCTIONS):
        return -INF, INF
    parts = [enclose(part, ranges, bits) for part in f.args]
    if f.is_Add or f.is_Mul:
        return reduce(add if f.is_Add else times, parts)
    if not f.is_Pow:
        return _FUNCTIONS[f.func](parts[0], bits)
    if not f.exp.is_Rational:
        return _exp(times(parts[1], _log(parts[0], bits)), bits)
    if f.exp.q > 1:
        parts[0] = _rising(lambda ball: ball.root(f.exp.q), parts[0], bits, ZERO, (ZERO, INF))
    return _power(parts[0], f.exp.p)


def require_supported(f: Any) -> None:
    """Refuse an expression that has no enclosure, or that has been through floating point."""
    for part in sympy.preorder_traversal(f):
        if part.is_Float:
            raise InputError(f"{part} is a float: write it as a Fraction or a sympy.Rational")
        atom = part.is_Rational or part.is_Symbol or part is sympy.pi or part is sympy.E
        if not (atom or part.is_Add or part.is_Mul or part.is_Pow or part.func in _FUNCTIONS):
            known = ", ".join(function.__name__ for function in _FUNCTIONS)
            raise InputError(f"cannot enclose {part}: use real arithmetic, powers, pi, E, {known}")


@lru_cache(maxsize=4096)
def conditions(f: Any) -> tuple[tuple[Any, Need], ...]:
    """Where all of these hold, f is defined and continuous. Inner ones come first."""
    return tuple(dict.fromkeys(_conditions(f)))


def _conditions(f: Any) -> Iterator[tuple[Any, Need]]:
    for part in sympy.postorder_traversal(f):
        if part.func is sympy.log:
            yield part.args[0], "positive"
        elif part.is_Pow and part.exp.is_Integer:
            if part.exp < 0:
                yield part.base, "non-zero"
        elif part.is_Pow:
            yield part.base, "non-negative" if part.exp.is_Rational and part.exp > 0 else "positive"


def vanishes(f: Any) -> bool:
    """Does sympy's algebra reduce f to 0?"""
    if sympy.expand(sympy.numer(sympy.together(f))) == 0:
        return True
    if not f.atoms(sympy.Function) and all(power.exp.is_Integer for power in f.atoms(sympy.Pow)):
        return False  # for a rational function, expanding the numerator decides
    return bool(sympy.expand(sympy.expand_log(f, factor=True)) == 0 or sympy.simplify(f) == 0)


@lru_cache(maxsize=4096)
def bounds_of(constant: Any) -> Range | None:
    """An enclosure that settles a constant's sign; None if none does, or if it is undefined."""
    for inner, need in conditions(constant):
        found = sign(inner)
        if found not in {"positive": (1,), "non-negative": (0, 1), "non-zero": (-1, 1)}[need]:
            return None
    for bits in 64, 256, 2048, 16384:
        low, high = enclose(constant, {}, bits)
        if low > 0 or high < 0 or low == high:
            return low, high
        if bits == 256 and vanishes(constant):
            return ZERO, ZERO
    return None


def sign(constant: Any) -> int | None:
    """-1, 0 or 1, rigorously; None if precision ran out."""
    found = bounds_of(constant)
    return None if found is None else (found[0] > 0) - (found[1] < 0)
