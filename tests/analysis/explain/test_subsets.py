import pickle
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given

import exactlp
from exactlp.analysis.explain import explain
from tests.support import models, shared


def holds(model, point, rows, bounds):
    """In plain Fractions, against the model as it was given."""
    for name in rows:
        i = model.row_index(name)
        activity = sum(a * point.get(column, 0) for column, a in model.row(name).items())
        lower, upper = model.row_lower[i], model.row_upper[i]
        if (lower is not None and activity < lower) or (upper is not None and activity > upper):
            return False
    return all(
        (point[name] - getattr(model, side)[model.column_index(name)]) * sign >= 0
        for name, side in bounds
        for sign in [1 if side == "lower" else -1]
    )


def assert_contradiction(model, found):
    left, right = Counter(), 0
    for member in found.members:
        is_row = member.kind == "row"
        index = (model.row_index if is_row else model.column_index)(member.name)
        assert member.value == getattr(model, "row_" * is_row + member.side)[index]
        assert member.coefficients == (model.row(member.name) if is_row else {member.name: 1})
        assert (member.multiplier > 0) == (member.side == "lower")
        left.update({name: member.multiplier * a for name, a in member.coefficients.items()})
        right += member.multiplier * member.value
    assert not any(left.values()) and right == found.margin > 0
    assert exactlp.check(found.subset, found.certificate)
    assert exactlp.check(model, found.certificate)


def assert_irreducible(model, found):
    assert_contradiction(model, found)
    assert found.irreducible
    for member in found.members:
        rows = [row for row in found.rows if ("row", row) != (member.kind, member.name)]
        gone = (member.name, member.side) if member.kind == "column" else None
        assert holds(model, member.point, rows, [bound for bound in found.bounds if bound != gone])


def tangle(seed, m=45, n=30):
    """Many overlapping contradictions, and large enough for the float solver to be asked."""
    random = Random(seed)
    A = [[random.choice([0] * 12 + [1, -1, 2]) for _ in range(n)] for _ in range(m)]
    sides = [random.randint(-2, 4) for _ in A]
    return exactlp.Model([0] * n, A, sides, [s + random.randint(0, 3) for s in sides], -1, 2)


@given(models(most_rows=6, most_columns=3))
def test_any_small_model_that_is_made_infeasible(model):
    best = exactlp.solve(model)
    if best.status == "optimal":
        target = best.objective - model.offset
        sides = (target + 1, None) if model.sense == "max" else (None, target - 1)
        model = model.with_row("better", dict(zip(model.column_names, model.c)), *sides)
    if best.status != "unbounded":
        assert_irreducible(model, explain(model))


@pytest.mark.parametrize("seed", range(8))
def test_overlapping_contradictions_are_cut_down_to_one(seed):
    model = tangle(seed)
    assert_irreducible(model, explain(model))


def test_past_the_time_limit_the_subset_is_infeasible_but_not_yet_minimal():
    model = tangle(0)
    result = exactlp.solve(model)
    early = explain(result, time_limit=0)
    assert_contradiction(model, early)
    assert not early.irreducible and "not yet minimal" in repr(early)
    assert all(member.point is None for member in early.members)
    with pytest.raises(exactlp.TimeLimitError):
        explain(model, time_limit=0)


@pytest.mark.parametrize(
    ("model", "rows", "bounds"),
    [
        (exactlp.Model([1], lower=2, upper=1), (), (("x1", "lower"), ("x1", "upper"))),
        (exactlp.Model([1], [[1]], 2, 1), ("r1",), ()),
        (exactlp.Model([1], [[0]], 2, 1), ("r1",), ()),
        (exactlp.Model([1], [[0]], 1), ("r1",), ()),
        (exactlp.Model([1], [[1]], None, -1, row_names=["x1"]), ("x1",), (("x1", "lower"),)),
        (
            exactlp.Model([1], [[1]], 1, None, 0, 1 - Fraction(1, 10**9000)),
            ("r1",),
            (("x1", "upper"),),
        ),
    ],
)
def test_the_smallest_contradictions(model, rows, bounds):
    found = explain(model)
    assert (found.rows, found.bounds) == (rows, bounds)
    assert_irreducible(model, found)
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize("name", ["bgprtr", "box1", "klein1", "pang", "woodinfe"])
def test_netlib_models(name):
    model = exactlp.read(shared(f"lp/infeasible/{name}.mps.gz"))
    assert_irreducible(model, explain(model))
