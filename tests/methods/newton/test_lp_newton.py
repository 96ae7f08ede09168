from fractions import Fraction as F
from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, Model
from exactlp.methods.newton import minimum_norm_point, project_onto_cone, project_onto_zonotope
from exactlp.methods.problems import tone_problem
from tests.support import dot, numbers

vectors = st.lists(numbers, min_size=3, max_size=3)
families = st.lists(vectors, max_size=5)


def combined(generators, x):
    return tuple(sum(v * a[i] for v, a in zip(x, generators)) for i in range(3))


@given(families, vectors)
def test_cone_projection_meets_moreaus_conditions(generators, target):
    found = project_onto_cone(generators, target)
    residual = [q - z for q, z in zip(target, found.point)]
    assert min(found.coefficients, default=0) >= 0
    assert found.point == combined(generators, found.coefficients)
    assert dot(residual, found.point) == 0 and all(dot(residual, a) <= 0 for a in generators)
    assert found.distance_squared == dot(residual, residual)


@given(families, vectors)
def test_no_corner_of_a_zonotope_is_beyond_its_projection(generators, target):
    found = project_onto_zonotope(generators, "-1/3", "1/2", target)
    residual = [q - z for q, z in zip(target, found.point)]
    assert all(F(-1, 3) <= v <= F(1, 2) for v in found.coefficients)
    assert found.point == combined(generators, found.coefficients)
    corners = [
        combined(generators, x) for x in product((F(-1, 3), F(1, 2)), repeat=len(generators))
    ]
    assert max(dot(residual, corner) for corner in corners) == dot(residual, found.point)
    shifted = [[z - q for z, q in zip(corner, target)] for corner in corners]
    assert minimum_norm_point(shifted).point == tuple(-entry for entry in residual)


def test_minimum_norm_point():
    found = minimum_norm_point([[0, 2], [3, 0], [-2, 1]])
    assert (found.point, found.coefficients) == ((F(3, 26), F(15, 26)), (0, F(11, 26), F(15, 26)))


@pytest.mark.parametrize("method", ["lp-newton-box", "lp-newton-cone"])
def test_levels_fall_by_newtons_formula_and_stay_upper_bounds(method):
    trace = exactlp.solve(tone_problem(1, repaired=True), method=method).trace
    assert len(trace) > 2
    for old, new in pairwise(step.details for step in trace):
        (*b, gamma), (*z, zeta) = old["target"], old["projection"]
        assert new["gamma"] == zeta - sum((p - q) ** 2 for p, q in zip(b, z)) / (gamma - zeta)
        assert F(285, 2) <= new["gamma"] < zeta < gamma


def test_a_boxed_model_starts_at_its_best_corner():
    model = Model([1, -2, 3], [[1, 1, 2]], 2, 2, upper=[1, 2, 3], sense="max")
    details = exactlp.solve(model, method="lp-newton-box").trace[0].details
    assert (details["gamma"], details["upper"]) == (10, (1, 2, 3))
    assert details["generators"] == ((1, 1), (1, -2), (2, 3))


@pytest.mark.parametrize(
    ("A", "b", "c", "gamma", "status", "phases"),
    [
        ([1, 1], 1, [1, 2], 10, "optimal", {"newton"}),
        ([1], 1, [1], 0, "optimal", {"newton", "feasibility", "ray"}),
        ([1, 1], 1, [1, 2], 2, "optimal", {"newton", "feasibility", "ray"}),
        ([1], -1, [0], -1, "infeasible", {"newton", "feasibility"}),
        ([1, 1], -1, [1, 5], 9, "infeasible", {"newton"}),
        ([1, -1], 0, [1, 0], 5, "unbounded", {"newton", "feasibility", "ray"}),
    ],
)
def test_stopping_rules(A, b, c, gamma, status, phases):
    result = exactlp.solve(Model(c, [A], b, b, sense="max"), method="lp-newton-cone", gamma=gamma)
    assert (result.status, {step.phase for step in result.trace}) == (status, phases)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: project_onto_cone([[1]], [1, 2]), "1 entries"),
        (lambda: project_onto_zonotope([[1]], 0, None, [1]), "finite"),
        (lambda: project_onto_zonotope([[1]], 2, 1, [1]), "lower <= upper"),
        (lambda: minimum_norm_point([]), "at least one"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
