"""The dispatcher: which algorithm solves the part of a system that peeling leaves."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from gmpy2 import mpq, mpz, next_prime

from exactlp.linalg import dense, padic
from exactlp.linalg.integral import cleared, transposed
from exactlp.linalg.lu import LU, Singular, Step, factor
from exactlp.linalg.products import Column, Scaled


class _Growth(Exception):
    pass


class Nucleus:
    """A square sparse matrix of rationals. Solving raises `Singular` if it is."""

    def __init__(self, columns: Sequence[Column], height: int) -> None:
        self._columns = columns
        self._rational: LU | None = None
        self._modular: LU | None = None
        self._nonzeros = sum(len(rows) for rows, _ in columns)
        if height != len(columns):
            factor([(rows, cleared(a)[0]) for rows, a in columns], height, padic.PRIME)  # raises
        with suppress(_Growth):
            self._rational = self._factor_rationally()
        if self._rational is None:
            rows = [(positions, *cleared(values)) for positions, values in transposed(columns)]
            self._rows: list[Column] = [row[:2] for row in rows]
            self._scales = [row[2] for row in rows]

    def _factor_rationally(self) -> LU:
        allowance = 20_000 + 10 * self._nonzeros

        def watch(step: Step) -> None:
            nonlocal allowance
            bits = step.inverse.numerator.bit_length()
            allowance -= (len(step.below[0]) + 1) * (len(step.beside[0]) + 1) * (1 + bits // 64)
            if allowance < 0:
                raise _Growth

        return factor(self._columns, len(self._columns), watch=watch)

    def solve(self, b: Sequence[mpq], transpose: bool = False) -> Scaled:
        """x with Ax = b, or with Aᵀx = b."""
        if self._rational is not None:
            factors = self._rational.transposed() if transpose else self._rational
            return Scaled(factors.solve(b), mpz(1))
        # The integer matrix is S·A, for the diagonal S of the rows' scales.
        side, scale = cleared(b if transpose else [s * entry for s, entry in zip(self._scales, b)])
        x, denominator = self._solve_integers(side, transpose)
        if transpose:
            x = [s * entry for s, entry in zip(self._scales, x)]
        return Scaled(x, denominator * scale)

    def _solve_integers(self, b: list[mpz], transpose: bool) -> Scaled:
        rows = transposed(self._rows) if transpose else self._rows
        size = len(rows)
        if self._nonzeros > 0.2 * size**2 and (x := dense.solve(rows, b)) is not None:
            return x
        if self._modular is None:
            self._modular = self._factor_modularly()
        return padic.lift(rows, self._modular.transposed() if transpose else self._modular, b)

    def _factor_modularly(self) -> LU:
        columns, size = transposed(self._rows), len(self._rows)
        prime = padic.PRIME
        while True:
            try:
                return factor(columns, size, prime)
            except Singular as found:
                if self._is_dependent(found):
                    raise
            prime = next_prime(prime)

    def _is_dependent(self, found: Singular) -> bool:
        """Is the matrix singular in the rationals too, and not just modulo an unlucky prime?"""
        struck_rows, struck_columns = set(found.rows), set(found.columns)
        kept = [i for i in range(len(self._rows)) if i not in struck_rows]
        place = {i: k for k, i in enumerate(kept)}
        others = [column for j, column in enumerate(self._columns) if j not in struck_columns]
        block = Nucleus([restricted(column, place) for column in others], len(kept))
        column = dict(zip(*self._columns[found.columns[0]]))
        x, denominator = block.solve([column.get(i, mpq(0)) for i in kept])
        rest = {i: column.get(i, 0) * denominator for i in struck_rows}
        for entry, (rows, values) in zip(x, others):
            for i, a in zip(rows, values):
                if i in rest:
                    rest[i] -= a * entry
        return not any(rest.values())


def restricted(column: Column, place: dict[int, int]) -> Column:
    """The entries in the rows that `place` renumbers."""
    rows, values = column
    return [place[i] for i in rows if i in place], [a for i, a in zip(rows, values) if i in place]
