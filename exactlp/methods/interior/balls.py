"""Logarithms and weighted normal equations, with error bounds from Arb."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import arb, arb_mat, ctx, fmpz_mat
from gmpy2 import mpq

from exactlp.budget import checkpoint
from exactlp.methods.rounding.dense import Vector, integers, power
from exactlp.numbers import ZERO, fraction

Enclosure: TypeAlias = tuple[Fraction, Fraction]


def _exactly(point: arb) -> mpq:
    mantissa, exponent = point.man_exp()
    return int(mantissa) * power(int(exponent))


def logarithm(value: mpq) -> Enclosure:
    """Fractions on either side of ln(value)."""
    with ctx.workprec(80):
        ball = (arb(int(value.numerator)) / arb(int(value.denominator))).log()
        return fraction(_exactly(ball.lower())), fraction(_exactly(ball.upper()))


class NormalEquations:
    """(A·W·Aᵀ)y = side, for one integer matrix A and changing diagonal weights W.

    The exact y would be hundreds of times longer than the iterate that it leads to. So it is
    enclosed until its relative error, in the matrix's own norm, is proven below 2^-bits.
    """

    def __init__(self, columns: Sequence[Sequence[int]], height: int) -> None:
        self._columns, self._height = columns, height
        self._matrix = fmpz_mat(len(columns), height, [a for c in columns for a in c]).transpose()
        self._precision = 128

    def times(self, x: Sequence[mpq]) -> Vector:
        """Ax."""
        whole, scale = integers(x)
        product = self._matrix * fmpz_mat(len(whole), 1, whole)
        return [mpq(int(entry), scale) for entry in product.entries()]

    def solve(self, weights: Sequence[mpq], side: Sequence[mpq], bits: int) -> Vector:
        if not any(side):
            return [ZERO] * self._height
        whole, scale = integers(weights)
        flat = [a and a * weight for column, weight in zip(self._columns, whole) for a in column]
        gram = self._matrix * fmpz_mat(len(whole), self._height, flat)
        right, divisor = integers(side)
        while (y := self._enclosed(gram, right, bits)) is None:
            checkpoint()
            self._precision += self._precision // 2
        return [entry * scale / divisor for entry in y]

    def _enclosed(self, gram: fmpz_mat, side: list[int], bits: int) -> Vector | None:
        with ctx.workprec(self._precision):
            balls = arb_mat(gram).solve(arb_mat(self._height, 1, side), nonstop=True).entries()
            error = sum(ball.rad() * arb(gram[i, i]).sqrt() for i, ball in enumerate(balls))
            energy = sum(ball * entry for ball, entry in zip(balls, side))
            if error * error * 4**bits < energy:
                return [_exactly(ball.mid()) for ball in balls]
        return None
