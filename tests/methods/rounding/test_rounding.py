from fractions import Fraction as F

import pytest
from hypothesis import assume, given

import exactlp
from exactlp import Certificate, InputError, Model
from exactlp.methods import rounding
from exactlp.methods.problems import imai_example, tone_problem
from tests.support import dot, models


def middle(model):
    """The mean of some feasible points."""
    costs = [{}, *({name: sign} for name in model.column_names for sign in (1, -1))]
    results = [exactlp.solve(model.with_objective(cost)) for cost in costs]
    assume(results[0].status == "optimal")
    return [sum(result.x[name] for result in results) / len(results) for name in model.column_names]


@given(models())
def test_purification_gives_a_vertex_that_is_no_worse_or_a_ray(model):
    x = middle(model)
    found = rounding.purify(model, x)
    gain = found.objective - dot(model.c, x) - model.offset
    assert gain >= 0 if model.sense == "max" else gain <= 0
    if found.ray is None:
        assert rounding.recover_vertex(model, found.x) == found.x
    else:
        assert exactlp.check(model, Certificate("unbounded", x=found.x, ray=found.ray))


@given(models())
def test_a_basis_trial_is_a_valid_certificate_or_nothing(model):
    certificate = rounding.try_basis(model, middle(model))
    assert certificate is None or exactlp.check(model, certificate)


def test_a_basis_trial_succeeds_near_the_optimum_only():
    assert rounding.try_basis(imai_example(), [3.5, 1.8]).objective == 6
    assert rounding.try_basis(imai_example(), [0.2, 1]) is None


def test_purification_does_not_optimise():
    assert dict(rounding.purify(imai_example(), {"y": 2}).x) == {"x": 0, "y": 2}


def test_an_infeasible_point_is_refused():
    with pytest.raises(InputError, match="the bounds of 'x'"):
        rounding.purify(imai_example(), [-1, 0])


def test_continued_fractions_recover_a_vertex_within_the_promised_distance():
    model = Model([1, 1], [[17, 5], [3, "23/2"]], [11, 7], None)
    vertex, bound = exactlp.solve(model).x, rounding.denominator_bound(model)
    error = F(1, 2 * bound**2 + 1)
    assert rounding.recover_vertex(model, [vertex[0] - error, vertex[1] + error]) == vertex
    assert rounding.recover_vertex(model, [5, 5]) is None  # feasible, but no vertex
    assert rounding.recover_vertex(model, [0, 0]) is None
    assert rounding.nearest_fraction("3.14159265", 200) == F(355, 113)


def test_lengths():
    model = Model([1, 1], [[26, 27]], 1, 1)
    assert rounding.input_length(model) == rounding.input_length(model, 27) == 7  # 28·2·2 <= 2^7
    assert rounding.encoding_length(model) == 6 + 6 + 2 + 2 + 2


@pytest.mark.parametrize(
    ("c", "row", "side", "gap"),
    [
        ([1, 1, 1], [-1, -12, -13], -1, F(1, 156)),
        ([1, 1], [26, 27], 1, F(1, 702)),
        ([0, "1/1000"], [1, 1], 1, F(1, 1000)),
    ],
)
def test_the_stopping_gap_separates_vertices(c, row, side, gap):
    model = Model(c, [row], side, side)
    assert not rounding.may_stop(model, gap, 0)
    assert rounding.may_stop(model, rounding.stopping_gap(model), 0)


def test_a_point_that_may_stop_purifies_to_the_optimum():
    model = tone_problem(1)
    for step in exactlp.steps(model, "karmarkar", start="phase-one", strict=True):
        if step.phase == "phase II" and rounding.may_stop(model, step.objective, 140):
            break
    assert step.objective < 140 == rounding.purify(model, step.point).objective
