"""Exact scaling by powers of two, which changes a model's magnitudes but none of its bases."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from gmpy2 import mpq

from exactlp.budget import checkpoint
from exactlp.data import Data, Limits

_PASSES = 6


def log2(value: mpq) -> int:
    """The base-2 logarithm of a non-zero rational's size, to within 1."""
    return int(value.numerator.bit_length() - value.denominator.bit_length())


def _span(values: Iterable[mpq | None]) -> tuple[int, int]:
    """The least and greatest logarithm. Readers share equal numbers, so few are distinct."""
    listed = list(values)
    logs = [log2(value) for value in dict(zip(map(id, listed), listed)).values() if value]
    return min(logs, default=0), max(logs, default=0)


def suits_doubles(data: Data) -> bool:
    """Are the magnitudes such that a float solver's own scaling and tolerances cope?"""
    least, greatest = _span(chain.from_iterable([values for _, values in data.columns]))
    limits = _span(data.lower + data.upper + data.row_lower + data.row_upper)[1]
    return least > -30 and greatest < 30 and -12 < _span(data.cost)[1] < 34 and -12 < limits < 40


def scaled(data: Data) -> Data:
    """Geometric scaling of A; then the typical cost and the typical limit are brought to 1."""
    logs = [(rows, [log2(a) for a in values]) for rows, values in data.columns]
    by_row, by_column = [0] * data.m, [0] * data.n
    for _ in range(_PASSES):
        checkpoint()
        in_row: list[list[int]] = [[] for _ in by_row]
        for shift, (rows, sizes) in zip(by_column, logs):
            for i, size in zip(rows, sizes):
                in_row[i].append(size + shift)
        by_row = [-_middle(sizes) for sizes in in_row]
        by_column = [-_middle([s + by_row[i] for i, s in zip(*column)]) for column in logs]
    shifts = [-shift for shift in by_column] + by_row
    limits = chain(
        *(zip(side, shifts) for side in (data.lower + data.row_lower, data.upper + data.row_upper))
    )
    primal = -_median([log2(limit) + shift for limit, shift in limits if limit])
    dual = -_median([log2(c) + shift for c, shift in zip(data.cost, by_column) if c])
    lower = _shifted(data.lower + data.row_lower, shifts, primal)
    upper = _shifted(data.upper + data.row_upper, shifts, primal)
    columns = tuple(
        (rows, _shifted(values, [by_row[i] for i in rows], shift))
        for (rows, values), shift in zip(data.columns, by_column)
    )
    n = data.n
    cost = _shifted(data.cost, by_column, dual)
    return Data(cost, columns, lower[n:], upper[n:], lower[:n], upper[:n])


def _middle(sizes: Sequence[int]) -> int:
    return (min(sizes) + max(sizes)) // 2 if sizes else 0


def _median(sizes: Sequence[int]) -> int:
    return sorted(sizes)[len(sizes) // 2] if sizes else 0


def _shifted(values: Limits, shifts: Sequence[int], extra: int) -> Limits:
    two = mpq(2)
    return tuple([v * two ** (shift + extra) if v else v for v, shift in zip(values, shifts)])
