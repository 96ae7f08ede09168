"""The rules that prove f >= 0, or f > 0, on one box on which f is defined.

An enclosure alone never reaches a point of equality or a tail. So the rules go on: drop an absolute
value, take the signs of the factors or of a discriminant, move to the face where a monotone f is
least and substitute it exactly, or bring a tail home by x = 1/u. Sampled values only choose which
rule to try.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any

import sympy
from gmpy2 import mpq

from exactlp import LimitError
from proofs.prover.box import Box, Side
from proofs.prover.enclosure import (
    ZERO,
    End,
    Need,
    Range,
    add,
    conditions,
    enclose,
    infinite,
    sign,
    times,
)

DEPTH = 5
"""How many rules may stand on one another, and so the highest order of contact with 0."""


class Rules:
    """Applies the rules within a budget of steps, and counts those that succeeded."""

    def __init__(self, budget: int) -> None:
        self._budget, self._steps = budget, 0
        self._known: dict[Any, tuple[bool, int]] = {}
        self.used: Counter[str] = Counter()

    def holds(self, f: Any, box: Box, strict: bool, depth: int = DEPTH) -> bool:
        """True only if f >= 0 (f > 0 if `strict`) all over the box. False says nothing."""
        f = at(f, {x: side.low for x, side in box.items() if side.low == side.high})
        box = {x: side for x, side in box.items() if x in f.free_symbols}
        key = f, tuple(box.items()), strict
        found, tried = self._known.get(key, (False, -1))
        if not found and tried < depth:
            self._steps += 1
            if self._steps > self._budget:
                raise LimitError(f"the budget of {self._budget:,} steps ran out")
            rule = self._rule(f, box, strict, depth)
            self.used.update([rule] if rule else [])
            self._known[key] = (found := bool(rule)), depth
        return found

    def _rule(self, f: Any, box: Box, strict: bool, depth: int) -> str | None:
        if not box:
            return "exact values" if sign(f) in ((1,) if strict else (0, 1)) else None
        if _above(enclose(f, _ranges(box))[0], strict):
            return "enclosures"
        if depth <= 0 or any(high < 0 for _, high in _samples(f, box)):
            return None
        for name, rule in (
            ("absolute values", self._absolute),
            ("factors", self._factors),
            ("discriminants", self._quadratic),
            ("mean values", self._mean_value),
            ("monotonicity", self._monotone),
            ("tails", self._tail),
        ):
            if rule(f, box, strict, depth):
                return name
        return None

    def signed(self, f: Any, box: Box, strict: bool, depth: int) -> int:
        """The sign that f provably keeps, or 0."""
        guess = -1 if any(high < 0 for _, high in _samples(f, box)) else 1
        return guess if self.holds(guess * f, box, strict, depth) else 0

    def _absolute(self, f: Any, box: Box, strict: bool, depth: int) -> bool:
        for part in sympy.ordered(f.atoms(sympy.Abs)):
            if way := self.signed(part.args[0], box, False, depth - 1):
                return self.holds(f.xreplace({part: way * part.args[0]}), box, strict, depth)
        for term in sympy.Add.make_args(f):  # |g| is the larger of g and -g
            weight, part = term.as_coeff_Mul()
            if part.func is sympy.Abs:
                sides = (f - term + way * weight * part.args[0] for way in (1, -1))
                found = (self.holds(side, box, strict, depth - 1) for side in sides)
                if any(found) if weight > 0 else all(found):
                    return True
        return False

    def _quadratic(self, f: Any, box: Box, strict: bool, depth: int) -> bool:
        """ax² + bx + c has no sign change if a > 0 and 4ac >= b²."""
        if len(box) < 2 or f.atoms(sympy.Function) or not f.is_polynomial():
            return False
        return any(
            self.holds(a, box, True, depth - 1)
            and self.holds(sympy.expand(4 * a * c - b * b), box, strict, depth - 1)
            for polynomial in (sympy.Poly(f, x) for x in box)
            if polynomial.degree() == 2
            for a, b, c in [polynomial.all_coeffs()]
        )

    def _factors(self, f: Any, box: Box, strict: bool, depth: int) -> bool:
        way, factors = _factored(f)
        if not way:
            return not strict
        if len(factors) == 1 and factors[0][1] == 1:
            return False
        for factor, power in factors:
            if power % 2 or (strict and power > 0):  # a denominator is never 0 where f is defined
                found = self.signed(factor, box, strict and power > 0, depth - 1)
                if not found:
                    return False
                way *= found ** (power % 2)
        return way > 0

    def _mean_value(self, f: Any, box: Box, strict: bool, _: int) -> bool:
        """f(x) lies within f(centre) + ∇f(box)·(x - centre)."""
        ranges = _ranges(box)
        if any(map(infinite, sum(ranges.values(), ()))):
            return False
        if not all(self._smooth(f, x, box) for x in box):
            return False
        centre = {x: (low + high) / 2 for x, (low, high) in ranges.items()}
        total = enclose(f, {x: (value, value) for x, value in centre.items()})
        for x, (low, high) in ranges.items():
            slope = enclose(_derivative(f, x), ranges)
            total = add(total, times(slope, (low - centre[x], high - centre[x])))
        return _above(total[0], strict)

    def _monotone(self, f: Any, box: Box, strict: bool, depth: int) -> bool:
        for x, side in box.items():
            inside = {**box, x: side.opened()}
            if not self._smooth(f, x, inside):
                continue
            slope = _derivative(f, x)
            way = self.signed(slope, inside, False, depth - 1)
            end, is_open = (side.low, side.low_open) if way > 0 else (side.high, side.high_open)
            if not way or infinite(end):
                continue
            face = {**box, x: Side(end, end)}
            if is_open and not all(self.meets(g, need, face) for g, need in conditions(f)):
                continue  # f need not be continuous up to that face
            if self.holds(f, face, strict, depth):
                return True
            if (
                strict
                and is_open
                and self.holds(way * slope, inside, True, depth - 1)
                and self.holds(f, face, False, depth)
            ):
                return True
        return False

    def _tail(self, f: Any, box: Box, strict: bool, depth: int) -> bool:
        for x, side in box.items():
            for way, near, far in (1, side.low, side.high), (-1, -side.high, side.low):
                if infinite(far) and near > 0:
                    home = {**box, x: Side(ZERO, 1 / near, True)}
                    if side.low_open and side.high_open:
                        home[x] = home[x].opened()
                    if self.holds(_inverted(f, x, way), home, strict, depth - 1):
                        return True
        return False

    def meets(self, g: Any, need: Need, box: Box) -> bool:
        if need == "non-zero":
            return bool(self.signed(g, box, True, DEPTH - 1))
        return self.holds(g, box, need == "positive", DEPTH - 1)

    def _smooth(self, f: Any, x: Any, box: Box) -> bool:
        """Is f differentiable in x? Only roots and absolute values can be defined but not."""
        if any(x in part.free_symbols for part in f.atoms(sympy.Abs)):
            return False
        roots = [g for g, need in conditions(f) if need == "non-negative" and x in g.free_symbols]
        return all(self.holds(g, box, True, 2) for g in roots)


def _above(low: End, strict: bool) -> bool:
    return bool(low > 0 if strict else low >= 0)


def _ranges(box: Box) -> dict[Any, Range]:
    return {x: (side.low, side.high) for x, side in box.items()}


def _samples(f: Any, box: Box) -> Iterator[Range]:
    symbols = [x for x in box if x in f.free_symbols]
    for point in product(*(box[x].probes() for x in symbols[:4])):
        values = [*point, *(box[x].cut() for x in symbols[4:])]
        yield enclose(f, {x: (value, value) for x, value in zip(symbols, values)})


def at(f: Any, point: dict[Any, mpq]) -> Any:
    """f with exact values for some symbols."""
    values = {x: sympy.Rational(int(q.numerator), int(q.denominator)) for x, q in point.items()}
    return f.xreplace(values) if values else f


@lru_cache(maxsize=1024)
def _derivative(f: Any, x: Any) -> Any:
    return f.diff(x)


@lru_cache(maxsize=1024)
def _factored(f: Any) -> tuple[int, tuple[tuple[Any, int], ...]]:
    """The sign of f's constant factor, and the others with their powers.

    Logarithms, roots and the like count as unknowns, so no law that they obey only for positive
    arguments comes into it.
    """
    opaque: dict[Any, Any] = {}

    def hidden(g: Any) -> Any:
        if g.is_Add or g.is_Mul or (g.is_Pow and g.exp.is_Integer):
            return g.func(*map(hidden, g.args))
        if g.is_Rational or g.is_Symbol:
            return g
        return opaque.setdefault(g, sympy.Symbol(f"?{len(opaque)}"))

    above, below = sympy.fraction(sympy.cancel(sympy.together(hidden(f))))
    shown, way, factors = {name: g for g, name in opaque.items()}, 1, []
    for polynomial, side in (above, 1), (below, -1):
        constant, parts = sympy.factor_list(polynomial)
        way *= int(sympy.sign(constant))
        factors += [(part.xreplace(shown), side * int(power)) for part, power in parts]
    return way, tuple(factors)


@lru_cache(maxsize=256)
def _inverted(f: Any, x: Any, way: int) -> Any:
    """f(±1/x), with its rational parts cancelled so that they stay finite at 0 if they can."""

    def tidy(g: Any) -> Any:
        if x not in g.free_symbols or g.is_Atom:
            return g
        if not g.atoms(sympy.Function) and all(p.exp.is_Integer for p in g.atoms(sympy.Pow)):
            return sympy.factor(g)
        return g.func(*map(tidy, g.args))

    return tidy(f.xreplace({x: way / x}))
