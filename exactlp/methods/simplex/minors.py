"""A quick upper bound on Δ_A, the largest minor of an integer matrix, for Tardos's method."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import prod

from gmpy2 import isqrt, mpz

from exactlp.methods.simplex.problem import Vector


def minor_bound(columns: Sequence[Vector], m: int) -> tuple[mpz, str]:
    """The bound and its ground: 1 for a network matrix, else Hadamard's inequality."""
    rows: list[Vector] = [{} for _ in range(m)]
    for j, column in enumerate(columns):
        for i, a in column.items():
            rows[i][j] = a
    if all(abs(a) == 1 for row in rows for a in row.values()):
        core = _without_singletons(columns, rows)
        if _is_incidence(core[0]) or _is_incidence(core[1]):
            return mpz(1), "network"
    return min(_hadamard(columns, m), _hadamard(rows, m)), "hadamard"


def _hadamard(lines: Sequence[Vector], order: int) -> mpz:
    squares = sorted(sum(a.numerator**2 for a in line.values()) for line in lines if line)
    return isqrt(prod(squares[-order:]))


def _without_singletons(*matrix: Sequence[Vector]) -> list[list[Vector]]:
    """Columns and rows, less those with one entry ±1 (slacks, capacities): they add no minor."""
    lines = [[dict(line) for line in way] for way in matrix]
    pending = [(way, k) for way in (0, 1) for k in range(len(lines[way]))]
    while pending:
        way, k = pending.pop()
        if len(lines[way][k]) == 1:
            crossing, _ = lines[way][k].popitem()
            del lines[1 - way][crossing][k]
            pending.append((1 - way, crossing))
    return lines


def _is_incidence(arcs: Sequence[Vector]) -> bool:
    """Can the nodes be given signs so that every arc has one +1 and one -1?"""
    neighbours = defaultdict(list)
    for arc in filter(None, arcs):
        if len(arc) != 2:
            return False
        (tail, a), (head, b) = arc.items()
        neighbours[tail].append((head, a == b))
        neighbours[head].append((tail, a == b))
    flipped: dict[int, bool] = {}
    for root in neighbours:
        pending = [] if root in flipped else [(root, False)]
        while pending:
            node, flip = pending.pop()
            if node not in flipped:
                flipped[node] = flip
                pending += [(other, flip != differs) for other, differs in neighbours[node]]
            elif flipped[node] != flip:
                return False
    return True
