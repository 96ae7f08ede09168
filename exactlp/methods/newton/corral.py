"""The nearest point of a polytope (Wolfe) or of a cone (Wilhelmsen), in exact arithmetic.

Both keep a corral: independent points or generators, with positive weights. A major cycle adds the
one that the residual favours most. Minor cycles then move towards the nearest point of the corral's
affine hull (Wolfe) or span (Wilhelmsen), and drop each member whose weight reaches zero on the way.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpz_mat
from gmpy2 import mpq

from exactlp.budget import checkpoint
from exactlp.errors import InternalError
from exactlp.methods.rounding.dense import Rows, Vector, dot, integer_matrix, integers, moved
from exactlp.numbers import ONE, ZERO


class Nearest(NamedTuple):
    """The nearest point is Σ x[j]·generator[j], and it took so many major cycles."""

    point: Vector
    x: Vector
    cycles: int


class _Member(NamedTuple):
    point: list[int]
    x: Vector
    """Its coefficients in the generators."""


class Body:
    """A set spanned by `generators` of length `height`. The corral is kept between projections."""

    affine: bool

    def __init__(self, generators: Rows, height: int, unit: int = 1) -> None:
        self.generators, self._height = generators, height
        flat, scale = integers(entry for generator in generators for entry in generator)
        self._matrix = fmpz_mat(len(generators), height, flat)
        self._unit = unit  # this multiple of any member's coefficients is whole
        self._scale = scale * unit  # members' points are this multiple of the true ones
        self._corral: list[_Member] = []
        self._weights: Vector = []

    def _favoured(self, gains: list[int]) -> Vector:
        """The coefficients of the member that is furthest along a direction with these gains."""
        raise NotImplementedError

    def _complementary(self, x: Vector, gains: Vector) -> bool:
        """Are the coefficients allowed, and unable to move where the residual gains?"""
        raise NotImplementedError

    def _member(self, direction: Sequence[int]) -> _Member:
        gains = self._matrix * fmpz_mat(self._height, 1, list(direction))
        x = self._favoured(list(map(int, gains.entries())))
        point = fmpz_mat(1, len(x), [int(entry * self._unit) for entry in x]) * self._matrix
        return _Member(list(map(int, point.entries())), x)

    def project(self, target: Sequence[mpq]) -> Nearest:
        goal, divisor = integers(entry * self._scale for entry in target)
        if self.affine and not self._corral:
            self._corral, self._weights = [self._member(goal)], [ONE]
        cycles = 0
        while True:
            point, denominator = self._settle(goal, int(divisor))
            residual = [q * (denominator // divisor) - z for q, z in zip(goal, point)]
            member = self._member(list(map(int, residual)))
            if dot(residual, member.point) * denominator <= dot(residual, point):
                break
            self._corral.append(member)
            self._weights.append(ZERO)
            cycles += 1
        x = [ZERO] * len(self.generators)
        for weight, member in zip(self._weights, self._corral):
            x = moved(x, weight, member.x)
        return self._checked(target, x, cycles)

    def _settle(self, goal: list[int], divisor: int) -> tuple[list[int], int]:
        """The minor cycles, towards goal/divisor. The end point, over a multiple of `divisor`."""
        while self._corral:
            checkpoint()
            points = integer_matrix([member.point for member in self._corral], self._height)
            best, denominator = self._least_squares(points, goal, divisor)
            wanted = [mpq(entry, denominator) for entry in best]
            if min(best) > 0:
                self._weights = wanted
                reached = fmpz_mat(1, len(best), best) * points
                return list(map(int, reached.entries())), denominator
            pairs = list(zip(self._weights, wanted))
            share = min(old / (old - new) for old, new in pairs if new <= 0)
            weights = [old + share * (new - old) for old, new in pairs]
            self._corral = [member for member, weight in zip(self._corral, weights) if weight]
            self._weights = [weight for weight in weights if weight]
        return [0] * self._height, divisor

    def _least_squares(
        self, points: fmpz_mat, goal: list[int], divisor: int
    ) -> tuple[list[int], int]:
        """The weights of the nearest point of the hull or span, over a multiple of `divisor`."""
        count, gram = points.nrows(), points * points.transpose()
        side = (points * fmpz_mat(self._height, 1, goal)).entries()
        if self.affine:
            gram = fmpz_mat([*([*row, 1] for row in gram.tolist()), [1] * count + [0]])
            side.append(divisor)
        weights, denominator = gram.solve(fmpz_mat(len(side), 1, side)).numer_denom()
        return list(map(int, weights.entries()[:count])), int(denominator) * divisor

    def _checked(self, target: Sequence[mpq], x: Vector, cycles: int) -> Nearest:
        """Confirm the optimality conditions from the generators and coefficients alone."""
        point = [ZERO] * self._height
        for coefficient, generator in zip(x, self.generators):
            point = moved(point, coefficient, generator) if coefficient else point
        residual = moved(target, -ONE, point)
        direction = integers(residual)[0]
        if not self._complementary(x, [dot(direction, a) for a in self.generators]):
            raise InternalError("a projection failed its optimality conditions")
        return Nearest(point, x, cycles)


class Cone(Body):
    """{Σ x[j]·generator[j] : x >= 0}."""

    affine = False

    def __init__(self, generators: Rows, height: int) -> None:
        super().__init__(generators, height)
        self._squares = [dot(a, a) or ONE for a in generators]

    def _favoured(self, gains: list[int]) -> Vector:
        scores = [gain * abs(gain) / square for gain, square in zip(gains, self._squares)]
        return _unit_vector(scores)

    def _complementary(self, x: Vector, gains: Vector) -> bool:
        return all(v >= 0 and gain <= 0 and not (v and gain) for v, gain in zip(x, gains))


class Hull(Body):
    """The convex hull of the generators."""

    affine = True

    def _favoured(self, gains: list[int]) -> Vector:
        return _unit_vector(gains)

    def _complementary(self, x: Vector, gains: Vector) -> bool:
        return bool(sum(x) == 1 and min(x) >= 0 and dot(x, gains) == max(gains))


class Zonotope(Body):
    """{Σ x[j]·generator[j] : lower <= x <= upper}."""

    affine = True

    def __init__(self, generators: Rows, height: int, lower: Vector, upper: Vector) -> None:
        super().__init__(generators, height, int(integers(lower + upper)[1]))
        self.lower, self.upper = lower, upper

    def _favoured(self, gains: list[int]) -> Vector:
        return [up if gain > 0 else low for gain, low, up in zip(gains, self.lower, self.upper)]

    def _complementary(self, x: Vector, gains: Vector) -> bool:
        return all(
            low <= v <= up and (gain <= 0 or v == up) and (gain >= 0 or v == low)
            for v, gain, low, up in zip(x, gains, self.lower, self.upper)
        )


def _unit_vector(scores: Sequence[mpq]) -> Vector:
    best = max(range(len(scores)), key=scores.__getitem__, default=None)
    return [ONE if j == best else ZERO for j in range(len(scores))]
