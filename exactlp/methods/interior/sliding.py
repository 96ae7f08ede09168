"""Tone's sliding objective (section 4.3), on a program whose last row is Σx = M.

The minimum lies in a range [l, u]. Each step aims at the target l' a third of the way up. Passing
u', two thirds of the way up, lowers u. A step that misses the guaranteed decrement raises l to l',
and its projection's multipliers are then a dual feasible point that proves it.

Iterates are M times the canonical ones. Each is rounded within the null space: its small entries
are cut to a few bits and the large ones solved for, so it is exactly feasible and stays short.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactlp.budget import checkpoint
from exactlp.methods.interior.balls import NormalEquations, logarithm
from exactlp.methods.interior.canonical import homogeneous
from exactlp.methods.interior.projective import phi_of, promised, transformed_step
from exactlp.methods.rounding.dense import (
    Vector,
    dot,
    fractions,
    power,
    shortened,
    size,
)
from exactlp.methods.rounding.program import Pair, Program
from exactlp.methods.rounding.vertices import early_pair, purified_dual, purified_primal
from exactlp.numbers import ZERO, fraction, magnitude

_BITS = 48
"""The bits that rounding keeps, unless a step needs more to keep its guarantee."""
_SEARCH_ALPHA = mpq(1, 2)
"""A line search does at least as well as this fixed step, the longest with a sharp guarantee."""
_SHORT = 1 - power(-16)
"""In phase I the target is the boundary λ = 0, so a step goes at most this share of the way."""
_SHOWN = 32
"""Up to this many variables, a step records the canonical point and cost."""


class _Move(NamedTuple):
    x: Vector
    ratio: mpq | None
    """Φ(new)/Φ(old), unless the step reached the target."""
    proof: Vector | None
    """After a missed guarantee: a dual feasible y whose value is the target."""


class Slide:
    """A run from the interior point `x`, with a fixed `alpha` or, for None, a line search.

    With `aim_at_zero`, as in phase I, the target is 0 until that is proven too low.
    """

    def __init__(self, program: Program, x: Vector, alpha: mpq | None, aim_at_zero: bool) -> None:
        self.program, self.x, self._best = program, x, x
        self._search, self._alpha = alpha is None, alpha or _SEARCH_ALPHA
        self._aim_at_zero, self._bound = aim_at_zero, program.b[-1]
        self._promise = promised(program.n, self._alpha)
        self._y = [ZERO] * (program.m - 1) + [mpq(min(program.c))]
        self.lower, self.upper = dot(program.b, self._y), dot(program.c, x)
        columns = [homogeneous(a, program.b[:-1], self._bound) for a in program.columns]
        self._normal = NormalEquations(columns, program.m - 1)

    def details(self) -> dict[str, Any]:
        known = {
            "n": self.program.n,
            "alpha": fraction(self._alpha),
            "line_search": self._search,
            "bound": self._bound,
            "range": fractions([self.lower, self.upper]),
            "bits": size(self.x),
        }
        if self.program.n <= _SHOWN:
            known["canonical_point"] = fractions(entry / self._bound for entry in self.x)
        return known

    def step(self) -> dict[str, Any]:
        """Take one step, update the range, and say what happened."""
        third = (self.upper - self.lower) / 3
        target = self.lower if self._aim_at_zero else self.lower + third
        move = next(move for move in self._attempts(target, target + third) if move is not None)
        self.x, value = move.x, dot(self.program.c, move.x)
        if move.proof is not None:
            self.lower, self._y, self._aim_at_zero = target, move.proof, False
        if value < dot(self.program.c, self._best):
            self._best = self.x
        if self._aim_at_zero:
            self.upper = dot(self.program.c, self._best)
        while self.lower < value < (lowered := self.upper - (self.upper - self.lower) / 3):
            self.upper = lowered
        known = self.details() | {
            "target": fraction(target),
            "decrement": None if move.ratio is None else logarithm(1 / move.ratio),
            "delta": None if self._promise is None else logarithm(1 / self._promise),
            "guaranteed": move.proof is None and (move.ratio is None or self._promise is not None),
        }
        if self.program.n <= _SHOWN:
            known["canonical_cost"] = fractions(self._bound * c - target for c in self.program.c)
        return known

    def _attempts(self, target: mpq, enough: mpq) -> Iterator[_Move | None]:
        bits = _BITS
        while True:
            checkpoint()
            yield self._move(target, enough, bits)
            bits *= 2

    def _move(self, target: mpq, enough: mpq, bits: int) -> _Move | None:
        """The step with `bits` kept, or None if so few prove neither a decrement nor a bound."""
        program, x = self.program, self.x
        excess = dot(program.c, x) - target
        y = self._multipliers(target, excess, bits)
        s = program.slacks(y)
        projection = [shortened(a * b - excess / program.n, 2 * bits) for a, b in zip(x, s)]
        room = excess * _SHORT if self._aim_at_zero else excess
        step, reached = transformed_step(projection, room, self._alpha, self._search)
        scale = self._bound / dot(x, step)
        new = [shortened(a * b * scale, bits) for a, b in zip(x, step)]
        new = program.primal(program.basis(new), new)
        if min(new) <= 0:
            return None
        value = dot(program.c, new)
        if value <= target or (reached and not self._aim_at_zero):
            return _Move(new, None, None) if value < enough else None
        ratio = phi_of(value - target, new) / phi_of(excess, x)
        if self._promise is not None and ratio <= self._promise:
            return _Move(new, ratio, None)
        if min(s) > 0:
            return _Move(new, ratio, y)
        return _Move(new, ratio, None) if self._promise is None else None

    def _multipliers(self, target: mpq, excess: mpq, bits: int) -> Vector:
        """The y for which D(c - Aᵀy), less its mean, is c_p. Its dual value is the target."""
        program = self.program
        cost = [c - target / self._bound for c in program.c]
        cancelled = max(magnitude(c * entry / excess) for c, entry in zip(cost, self.x) if c)
        weights = [shortened(entry * entry, 2 * bits) for entry in self.x]
        side = self._normal.times([c * weight for c, weight in zip(cost, weights)])
        y = self._normal.solve(weights, side, 2 * bits + max(cancelled, 0))
        y = [self._bound * entry for entry in y]
        return [*y, (target - dot(program.b, y)) / self._bound]

    def within(self, tolerance: mpq) -> bool:
        """Tone's test of convergence."""
        return bool(self.upper - self.lower <= tolerance * (1 + abs(self.upper)))

    def early(self) -> Pair | None:
        return early_pair(self.program, self.x, self.program.slacks(self._y))

    def rounded(self) -> Pair | None:
        """Below a range of 2^(-2L), purification alone gives optimal vertices of both sides."""
        if self.upper - self.lower > power(-2 * self.program.length()):
            return None
        x = purified_primal(self.program, self._best).point
        return Pair(x, purified_dual(self.program, self._y).point)
