"""From a feasible point to a vertex that is no worse, and from a near-optimal pair to an exact one.

Purification moves along one edge direction at a time, never uphill, until one more inequality is
tight. It needs at most one move per variable and does not look for the optimum.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq_mat
from gmpy2 import mpq

from exactlp.budget import checkpoint
from exactlp.methods.rounding.dense import (
    Vector,
    dot,
    integer_matrix,
    moved,
    rational,
    shortened,
    solve,
)
from exactlp.methods.rounding.program import Pair, Program
from exactlp.numbers import ONE, ZERO


class Corner(NamedTuple):
    """A vertex with its basis; or, if there is an improving `ray`, the point that it leaves."""

    point: Vector
    basis: list[int]
    ray: Vector | None = None


class _Tableau:
    """B⁻¹[A b]."""

    def __init__(self, program: Program, basis: Sequence[int]) -> None:
        self.basis = list(basis)
        whole = integer_matrix([*program.columns, program.b], program.m).transpose()
        square = program.transposed(basis).transpose()
        self._matrix = square.solve(whole) if basis else fmpq_mat(whole)

    def row(self, i: int) -> Vector:
        return [rational(self._matrix[i, j]) for j in range(self._matrix.ncols())]

    def column(self, j: int) -> Vector:
        return [rational(self._matrix[i, j]) for i in range(len(self.basis))]

    def pivot(self, i: int, j: int) -> None:
        checkpoint()
        matrix, height, width = self._matrix, len(self.basis), self._matrix.ncols()
        column = fmpq_mat(height, 1, [matrix[k, j] - int(k == i) for k in range(height)])
        row = fmpq_mat(1, width, [matrix[i, k] for k in range(width)]) / matrix[i, j]
        self._matrix = matrix - column * row
        self.basis[i] = j


def _blocking(values: Sequence[mpq], rates: Sequence[mpq]) -> tuple[mpq, int] | None:
    """The longest move that keeps the values non-negative, and the one that stops it."""
    return min(((v / -r, k) for k, (v, r) in enumerate(zip(values, rates)) if r < 0), default=None)


def purified_primal(program: Program, x: Sequence[mpq]) -> Corner:
    """Drive each positive nonbasic x[j] to zero, or into the basis."""
    point, tableau = list(x), _Tableau(program, program.basis(x))
    loose = [j for j, entry in enumerate(x) if entry and j not in tableau.basis]
    for j in sorted(loose, key=point.__getitem__):
        edge = [ZERO] * program.n
        edge[j] = ONE
        for k, entry in zip(tableau.basis, tableau.column(j)):
            edge[k] = -entry
        if dot(program.c, edge) >= 0:
            edge = [-entry for entry in edge]
        if (stop := _blocking(point, edge)) is None:
            return Corner(point, tableau.basis, edge)
        point = moved(point, stop[0], edge)
        if point[j]:
            tableau.pivot(tableau.basis.index(stop[1]), j)
    return Corner(point, tableau.basis)


def purified_dual(program: Program, y: Sequence[mpq]) -> Corner:
    """Drive each positive basic slack to zero, or out of the basis."""
    s = program.slacks(y)
    tableau = _Tableau(program, program.basis([-entry for entry in s]))
    for i in range(program.m):
        if not s[tableau.basis[i]]:
            continue
        *edge, loss = tableau.row(i)
        if loss >= 0:
            edge = [-entry for entry in edge]
        if (stop := _blocking(s, edge)) is None:
            ray = solve(program.transposed(tableau.basis), [-edge[j] for j in tableau.basis])
            return Corner(program.dual(tableau.basis, s), tableau.basis, ray)
        s = moved(s, stop[0], edge)
        if s[tableau.basis[i]]:
            tableau.pivot(i, stop[1])
    return Corner(program.dual(tableau.basis, s), tableau.basis)


def multipliers(program: Program, vertex: Corner) -> Pair | None:
    """The x that proves a vertex y optimal, or None if it is not optimal.

    The pivots, by Bland's rule, exchange tight inequalities only: they cannot leave the vertex.
    """
    s, tableau, count = program.slacks(vertex.point), _Tableau(program, vertex.basis), 0
    while wrong := [j for j, v in zip(tableau.basis, tableau.column(program.n)) if v < 0]:
        i = tableau.basis.index(min(wrong))
        row = tableau.row(i)
        if (j := next((j for j in range(program.n) if row[j] < 0 and not s[j]), None)) is None:
            return None
        tableau.pivot(i, j)
        count += 1
    return Pair(program.primal(tableau.basis, [ZERO] * program.n), vertex.point, count)


def early_pair(program: Program, x: Sequence[mpq], s: Sequence[mpq]) -> Pair | None:
    """Tone's early trial: read the basis off non-negative estimates of x and s, and test it.

    A degenerate optimum has bases that fail the test. So each side is also tried with the
    estimates kept where they seem to stay positive, which is where they exceed their partners.
    """
    basis = program.basis([a / (a + b) if a else ZERO for a, b in zip(x, s)])
    zeros = [ZERO] * program.n
    kept_x = [shortened(a, 64) if a > b else ZERO for a, b in zip(x, s)]
    kept_s = [shortened(b, 64) if a <= b else ZERO for a, b in zip(x, s)]
    points = [program.primal(basis, guess) for guess in (zeros, kept_x)]
    if points := [point for point in points if min(point, default=0) >= 0]:
        for guess in zeros, kept_s:
            slacks = program.slacks(y := program.dual(basis, guess))
            for point in points if min(slacks, default=0) >= 0 else ():
                if not dot(point, slacks):
                    return Pair(point, y)
    return None
