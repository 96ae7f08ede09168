"""Models of each kind. Unless it says otherwise: min c·x, Ax = b, x >= 0, in integers, rank A = m.

A model is drawn as a list of columns, each with its own cost and its part of a hidden point, so
deleting a column or a row while shrinking leaves the rest as it was, and still of its kind. The
limits are on the shape and on the numbers drawn; b and c are sums of their products.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from hypothesis import strategies as st

from exactlp import InputError, Model
from exactlp.analysis.bounds import feasible_bases
from exactlp.methods.interior import Canonical
from proofs.algebra import columns, dot, independent, moved, times


class _Draft(NamedTuple):
    A: list[list[int]]
    """Of full row rank, with fewer rows than columns."""
    x: list[int]
    """At least 0, like z."""
    z: list[int]
    c: list[int]
    y: list[int]

    def model(self, b: Any = None, c: Any = None) -> Model:
        """By default b = Ax and c = Aᵀy + z, which make both sides feasible."""
        b = times(self.A, self.x) if b is None else b
        c = moved(self.z, 1, self.prices()) if c is None else c
        return Model(c, self.A, b, b)

    def prices(self) -> list[Any]:
        return times(columns(self.A, range(len(self.x))), self.y)


def _drafts(
    max_rows: int, max_columns: int, largest: int, least_x: int = 0
) -> st.SearchStrategy[_Draft]:
    for name, size, least in (
        ("max_rows", max_rows, 1),
        ("max_columns", max_columns, 2),
        ("largest", largest, 1),
    ):
        if not isinstance(size, int) or size < least:
            raise InputError(f"{name} must be a whole number from {least} up")
    signed = st.integers(-largest, largest)
    entries = st.tuples(*[signed] * max_rows)
    column = st.tuples(entries, st.integers(least_x, largest), st.integers(0, largest), signed)

    heights = st.sampled_from([1, *range(2, max_rows + 1), *range(2, max_rows + 1)])
    present = st.sampled_from([False, *[True] * 7])

    @st.composite
    def drafts(draw: st.DrawFn) -> _Draft:
        # Shapes lean to the large, where pivots happen, and still shrink to the smallest.
        m = draw(heights)
        drawn = [draw(column) for _ in range(max_columns) if draw(present)]
        drawn += [draw(column) for _ in range(2 - len(drawn))]
        numbers, x, z, c = map(list, zip(*drawn))
        A = columns(numbers, range(min(m, len(x) - 1)))
        if not (kept := independent(A)):
            A, kept = [[1, *[0] * (len(x) - 1)]], [0]
        return _Draft([A[i] for i in kept], x, z, c, [draw(signed) for _ in kept])

    return drafts()


def models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Model]:
    """Of any status: optimal, infeasible or unbounded."""
    return _drafts(max_rows, max_columns, largest).map(lambda d: d.model(d.y, d.c))


def feasible_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5, positive: bool = False
) -> st.SearchStrategy[Model]:
    """With a feasible point, which is above 0 everywhere if `positive`. They may be unbounded."""
    return _drafts(max_rows, max_columns, largest, int(positive)).map(lambda d: d.model(c=d.c))


def bounded_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5, positive: bool = False
) -> st.SearchStrategy[Model]:
    """With an optimum. The feasible set itself may be unbounded."""
    return _drafts(max_rows, max_columns, largest, int(positive)).map(_Draft.model)


def degenerate_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Model]:
    """With an optimum, and a feasible basis in which some variable is 0."""

    def degenerate(d: _Draft) -> Model:
        support = independent(columns(d.A, range(len(d.x))))[:-1]
        return d._replace(x=[value * (j in support) for j, value in enumerate(d.x)]).model()

    return _drafts(max_rows, max_columns, largest).map(degenerate)


def nondegenerate_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Model]:
    """With an optimum, and every variable of every feasible basis above 0."""

    def nondegenerate(model: Model) -> bool:
        return all(basis.x[j] for basis in feasible_bases(model) for j in basis.columns)

    return _drafts(max_rows, max_columns, largest, 1).map(_Draft.model).filter(nondegenerate)


def infeasible_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Model]:
    """With no feasible point: columns and b are turned to opposite sides of a Farkas vector."""

    def infeasible(d: _Draft) -> Model:
        d = d._replace(y=d.y if any(d.y) else [1, *d.y[1:]])
        ways = [-1 if price > 0 else 1 for price in d.prices()]
        b = d.c[: len(d.y)] if dot(d.c[: len(d.y)], d.y) else d.y
        turned = d._replace(A=[[a * way for a, way in zip(row, ways)] for row in d.A])
        return turned.model([side if dot(b, d.y) > 0 else -side for side in b], d.c[::-1])

    return _drafts(max_rows, max_columns, largest).map(infeasible)


def unbounded_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Model]:
    """With a feasible point and an improving ray, which the last column completes."""

    def unbounded(d: _Draft) -> Model:
        ray = [value % 3 for value in d.z[:-1]]
        rows = [[*row[:-1], -int(dot(row[:-1], ray))] for row in d.A]
        if not (kept := independent(rows)):
            rows, kept = [[1, *rows[0][1:-1], -ray[0]]], [0]
        cost = [*d.c[:-1], -dot(d.c[:-1], ray) - 1 - d.z[-1]]
        return d._replace(A=[rows[i] for i in kept]).model(c=cost)

    return _drafts(max_rows, max_columns, largest).map(unbounded)


def totally_unimodular_models(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Model]:
    """With an optimum, and every minor of A 0, 1 or -1: a network or an interval matrix."""

    def unimodular(parts: tuple[_Draft, bool]) -> Model:
        d, intervals = parts
        m = len(d.A)
        ends = [(a % (m + 1), b % (m + 1)) for a, b in zip(d.A[0], d.c)]
        rows = [
            [(s <= i) - (t <= i) if intervals else (s == i + 1) - (t == i + 1) for s, t in ends]
            for i in range(m)
        ]
        if not (kept := independent(rows)):
            rows, kept = [[1, *rows[0][1:]]], [0]
        return d._replace(A=[rows[i] for i in kept], y=[d.y[i] for i in kept]).model()

    return st.tuples(_drafts(max_rows, max_columns, largest), st.booleans()).map(unimodular)


def inequality_models(
    *, max_rows: int = 6, max_columns: int = 3, largest: int = 5, bounded: bool = False
) -> st.SearchStrategy[Model]:
    """Imai's form: min c·x over Ax >= b with free x, rank A = n, c ≠ 0 and an interior point.

    With `bounded` there is an optimum.
    """

    def inequalities(d: _Draft) -> Model:
        A = columns(d.A, range(len(d.x)))
        c = times(d.A, d.x) if bounded else d.c[: len(d.A)]
        b = moved(d.prices(), -1, [1 + slack for slack in d.z])
        return Model(c if any(c) else next(row for row in A if any(row)), A, b, None, None)

    if not (isinstance(max_rows, int) and isinstance(max_columns, int)) or max_rows < 2:
        raise InputError("max_rows must be a whole number from 2 up, and max_columns from 1 up")
    return _drafts(max_columns, max_rows, largest).map(inequalities)


def canonical_problems(
    *, max_rows: int = 3, max_columns: int = 6, largest: int = 5
) -> st.SearchStrategy[Canonical]:
    """Karmarkar's form: min c·x over Ax = 0, Σx = 1, x >= 0, with the minimum 0.

    The centre is feasible, and its objective is above 0. There may be no rows.
    """

    def canonical(parts: tuple[_Draft, int]) -> Canonical:
        d, m = parts
        optimum = [1, 0, *(x * (z < 2) for x, z in zip(d.x[2:], d.z[2:]))]
        z = [0, 1 + d.z[1], *(z * (not x) for x, z in zip(optimum[2:], d.z[2:]))]
        rows = []
        for row in d.A[: min(m, len(z) - 2)]:  # made orthogonal to the optimum and to the centre
            first = -int(dot(row[2:], optimum[2:]))
            rows.append([first, -first - sum(row[2:]), *row[2:]])
        prices = d._replace(A=rows, y=d.y[: len(rows)]).prices()
        return Canonical([row for row in rows if any(row)], moved(z, 1, prices))

    drafts = _drafts(max_rows, max_columns, largest)
    return st.tuples(drafts, st.integers(0, max_rows)).map(canonical)
