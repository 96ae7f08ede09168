"""Small dense linear algebra on Fractions, by FLINT: independent of the code that it checks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, isqrt, lcm
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat, fmpz_mat

Vector: TypeAlias = Sequence[Any]
"""Of ints and Fractions."""
Matrix: TypeAlias = Sequence[Vector]
"""By rows."""


def dot(a: Iterable[Any], b: Iterable[Any]) -> Fraction:
    return Fraction(sum(p * q for p, q in zip(a, b, strict=True) if p and q))


def times(A: Matrix, x: Vector) -> list[Fraction]:
    return [dot(row, x) for row in A]


def moved(x: Iterable[Any], length: Any, direction: Iterable[Any]) -> list[Fraction]:
    return [Fraction(p + length * q) for p, q in zip(x, direction, strict=True)]


def columns(A: Matrix, chosen: Iterable[int]) -> list[list[Any]]:
    """The chosen columns, each as a row."""
    return [[row[j] for row in A] for j in chosen]


def _flint(A: Matrix) -> fmpq_mat:
    entries = [fmpq(a.numerator, a.denominator) for row in A for a in row]
    return fmpq_mat(len(A), len(A[0]) if A else 0, entries)


def rank(A: Matrix) -> int:
    return int(_flint(A).rref()[1])


def independent(A: Matrix) -> list[int]:
    """The first rows that span all of them."""
    reduced, count = _flint(A).transpose().rref()
    return [next(i for i in range(len(A)) if reduced[k, i]) for k in range(count)]


def solve(A: Matrix, b: Vector) -> list[Fraction]:
    """x from Ax = b, for a square, regular A."""
    x = _flint(A).solve(_flint([[side] for side in b])).entries() if A else []
    return [Fraction(int(entry.p), int(entry.q)) for entry in x]


def null_space(A: Matrix, width: int) -> list[list[int]]:
    """A basis of it, in coprime integers."""
    scales = [lcm(*(a.denominator for a in row)) for row in A]
    whole = [int(a * scale) for row, scale in zip(A, scales) for a in row]
    basis, count = fmpz_mat(len(A), width, whole).nullspace()
    vectors = [[int(basis[j, k]) for j in range(width)] for k in range(count)]
    return [[a // gcd(*vector) for a in vector] for vector in vectors]


def combined(weights: Vector, vectors: Matrix, width: int) -> list[Fraction]:
    return times(columns(vectors, range(width)), weights)


def projected(A: Matrix, c: Vector) -> list[Fraction]:
    """c, projected onto the null space of A."""
    rows = [A[i] for i in independent(A)]
    weights = solve([times(rows, row) for row in rows], times(rows, c))
    return moved(c, -1, combined(weights, rows, len(c)))


def root_below(square: Fraction, bits: int = 24) -> Fraction:
    """A multiple of 2^-bits that is at most the square root, and within 2^-bits of it."""
    return Fraction(isqrt(int(square * 4**bits)), 2**bits)
