from fractions import Fraction

import pytest

import exactlp
from exactlp import Basis, Model
from exactlp.generators import planted, transportation
from tests.support import dot

COVERING = Model([3, 2, 4], [[1, 2, 1], [2, 1, 0], [1, 1, 3]], [4, 9, 6], None)


def in_phase(result, phase):
    return [step for step in result.trace if step.phase == phase]


def test_phase_1_can_take_more_pivots_than_there_are_artificials():
    model = Model([0, 0, 0], [[0, 2, 1], [1, 3, 3]], [1, 4], [1, 4])
    steps = in_phase(exactlp.solve(model, method="tableau", start="all-artificial"), "phase 1")
    assert [step.details["value"] for step in steps] == [5, Fraction(5, 2), 1, 0]
    assert [step.entering for step in steps] == [None, "x2", "x3", "x1"]


def test_gass_subtracts_the_other_rows_from_the_largest():
    first = exactlp.solve(COVERING, method="tableau", start="gass", tableaux=True).trace[0]
    assert first.basis == ("r1_slack", "art", "r3_slack")
    assert [row[:3] for row in first.details["tableau"]["rows"]] == [
        (1, -1, -1),
        (2, 1, 0),
        (1, 0, -3),
    ]
    assert first.details["tableau"]["values"] == (5, 9, 3)


def test_the_redundant_equation_sums_only_the_rows_with_an_artificial():
    model = COVERING.with_sides("r3", None, 6)
    run = exactlp.solve(model, method="tableau", start="redundant-equation", tableaux=True)
    first = run.trace[0]
    assert first.basis == ("r1_art", "r2_art", "r3_slack", "w")
    assert first.details["tableau"]["rows"][-1][:3] == (-3, -3, -1)
    assert first.details["tableau"]["values"][-1] == -13


def test_big_m_is_larger_than_any_cost():
    model = Model([10**500, 10**501], [[1, 1], [1, -1]], [2, 0], [2, 0])
    result = exactlp.solve(model, method="revised", start="big-M")
    assert result.objective == 11 * 10**500
    assert (result.trace[0].details["z"], result.trace[0].details["z_M"]) == (model.c, (-2, 0))


@pytest.mark.parametrize("rule", ["bland", "steepest-edge"])
def test_a_ray_under_big_m_is_not_taken_for_unboundedness(rule):
    model = Model([-1, 0, 0], [[0, 1, 1], [0, 1, 1]], [2, None], [None, 1])
    assert exactlp.solve(model, method="tableau", start="big-m", rule=rule).status == "infeasible"


def test_furuses_example_for_wagners_start_is_infeasible():
    A = [[1, 0, 3, 4], [-2, 1, 0, 1], [0, 0, -2, 2], [0, 2, 0, 1]]
    model = Model([-1, 2, -1, 3], A, [None, None, None, 5], [30, -50, -20, 5], sense="max")
    assert exactlp.solve(model, method="dual", start="wagner").status == "infeasible"


@pytest.mark.parametrize("method", ["dual", "primal-dual"])
def test_artificial_bounds_cut_off_no_optimum(method):
    model = Model([1, 1], [[1, 0], [-(10**300), 1]], None, [10**300, 0], sense="max")
    options = {"start": "wagner"} if method == "dual" else {}
    result = exactlp.solve(model, method=method, **options)
    assert result.objective == 10**300 + 10**600
    assert any("x_M" in step.details or "value_M" in step.details for step in result.trace)


def test_a_basis_from_before_an_edit_warm_starts_the_dual_method():
    old = exactlp.solve(COVERING, method="dual")
    result = exactlp.solve(
        COVERING.with_row("cut", {"x1": 1}, None, 2), method="dual", basis=old.basis
    )
    assert old.x["x1"] > 2 == result.x["x1"]
    assert result.info["phases"] == {"phase 2": 1}


def test_an_infeasible_basis_gets_one_artificial():
    result = exactlp.solve(
        COVERING, method="tableau", basis=Basis.from_names(COVERING, ["x1"], ["r1"])
    )
    assert set(result.trace[0].basis) == {"x1", "art", "r2_slack"}  # r3 is the lowest


def test_the_composite_method_needs_no_artificial():
    model = Model([-1, -2, 1], [[1, 1, 0], [1, 0, 1]], [None, 3], [4, None])
    result = exactlp.solve(model, method="composite")
    assert list(result.info["phases"]) == ["primal", "dual"]
    assert max(j for step in result.trace for j in step.details["basis"]) < 5


@pytest.mark.parametrize("model", [transportation(3, 4), planted(4, 9, degenerate=2).model])
def test_the_primal_dual_method_keeps_its_invariants(model):
    form, result = exactlp.standard_form(model), exactlp.solve(model, method="primal-dual")
    for step in (own := [step for step in result.trace if step.phase != "basis"]):
        x, y, z, bound = (step.details[key] for key in ("x", "y", "z", "bound_price"))
        assert z == tuple(c - dot(a, y) - bound for c, a in zip(form.c, zip(*form.A)))
        assert min(z) >= 0 and not any(a * b for a, b in zip(x, z))
    assert dot(form.b, own[-1].details["y"]) == result.objective
    assert in_phase(result, "dual step")


@pytest.mark.parametrize("method", ["tableau", "revised", "product-form", "dual", "composite"])
def test_the_details_of_phase_2_are_the_standard_forms(method):
    form = exactlp.standard_form(model := planted(4, 9, seed=1).model)
    for step in in_phase(exactlp.solve(model, method=method), "phase 2"):
        x, y, z, basis = (step.details[key] for key in ("x", "y", "z", "basis"))
        assert tuple(dot(row, x) for row in form.A) == form.b
        assert z == tuple(c - dot(a, y) for c, a in zip(form.c, zip(*form.A)))
        assert not any(z[j] if j in basis else x[j] for j in range(9))
        assert min(z if method == "dual" else x) >= 0
        assert step.objective == step.details["value"] == dot(form.c, x)
        assert {type(entry) for entry in (*x, *y, *z)} == {Fraction}
