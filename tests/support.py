"""What many tests share: fixtures on disk, random models, and an oracle by brute force."""

import io
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import strategies as st

from exactlp import Basis, Model
from exactlp.cli.main import main

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"


def shared(relative):
    """A path in the collections beside the checkout; the test is skipped without them."""
    if not (SHARED / relative).exists():
        pytest.skip(f"../shared/{relative} is not beside this checkout")
    return SHARED / relative


def expected(folder):
    """{file: (status, objective as text)} from a folder's expected.tsv."""
    rows = [line.split("\t") for line in (folder / "expected.tsv").read_text().splitlines()[1:]]
    return {row[0]: (row[1], row[2]) for row in rows}


SMALL = expected(DATA / "small")


class Run(NamedTuple):
    code: int
    out: str
    err: str


def cli(*words):
    """Run the exactlp command in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
    return Run(code, out.getvalue(), err.getvalue())


numbers = st.sampled_from([0, 0, 0, 1, 1, -1, 2, -2, 3, Fraction(1, 2), Fraction(-5, 3)])


@st.composite
def limits(draw, centre):
    """Limits of every kind, mostly around `centre`, so that many models are feasible."""
    centre += draw(st.sampled_from([0] * 12 + [1, -2]))
    low, high = centre - abs(draw(numbers)), centre + abs(draw(numbers))
    kinds = [(low, None), (None, high), (low, high), (centre, centre), (None, None)]
    return draw(st.sampled_from(kinds))


@st.composite
def models(draw, most_rows=4, most_columns=3):
    """Small models: degenerate, rank-deficient, free, fixed, ranged and empty; min and max."""
    m, n = draw(st.integers(0, most_rows)), draw(st.integers(0, most_columns))
    vectors = st.lists(numbers, min_size=n, max_size=n)
    rows, point = [draw(vectors) for _ in range(m)], draw(vectors)
    if m > 1 and draw(st.booleans()):
        rows[-1] = [2 * a for a in rows[0]]
    sides = [draw(limits(dot(row, point))) for row in rows]
    bounds = [draw(limits(value)) for value in point]
    return Model(
        draw(vectors),
        rows,
        *([pair[k] for pair in pairs] for pairs in (sides, bounds) for k in (0, 1)),
        sense=draw(st.sampled_from(["min", "max"])),
        offset=draw(numbers),
    )


@st.composite
def models_with_bases(draw, **sizes):
    """A model, and any states at all: the basis may be singular, or of the wrong size."""
    model = draw(models(**sizes))
    state = st.sampled_from(["basic", "basic", "lower", "upper", "zero"])
    m, n = model.shape
    return model, Basis([draw(state) for _ in range(n)], [draw(state) for _ in range(m)])


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def brute_force(model):
    """(status, objective) by enumerating the vertices within a box, and within a larger box."""
    near, far = _best_vertex(model, 10**9), _best_vertex(model, 10**10)
    if near is None:
        return "infeasible", None
    return ("optimal", near + model.offset) if near == far else ("unbounded", None)


def _best_vertex(model, box):
    n = model.shape[1]
    rows = list(zip(model.dense(), model.row_lower, model.row_upper))
    for j, (lower, upper) in enumerate(zip(model.lower, model.upper)):
        unit = [Fraction(k == j) for k in range(n)]
        rows.append((unit, -box if lower is None else lower, box if upper is None else upper))
    planes = {(*row, side) for row, *sides in rows for side in sides if side is not None}
    values = [
        dot(model.c, x)
        for x in map(_intersection, combinations(planes, n))
        if x is not None
        and all(
            (lower is None or dot(row, x) >= lower) and (upper is None or dot(row, x) <= upper)
            for row, lower, upper in rows
        )
    ]
    return (max if model.sense == "max" else min)(values, default=None)


def _intersection(planes):
    rows = list(planes)
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        top = [a / rows[k][k] for a in rows[k]]
        rows = [
            top if i == k else [a - r[k] * b for a, b in zip(r, top)] for i, r in enumerate(rows)
        ]
    return [row[-1] for row in rows]
