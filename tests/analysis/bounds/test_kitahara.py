from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given

import exactlp
from exactlp.analysis.bounds import bounds, input_sizes, kitahara_mizuno_bound, visited_solutions
from tests.support import models


@pytest.mark.parametrize("ratio", [Fraction(5, 4), 2, 1000, Fraction(10**300, 7)])
def test_the_ceiling_agrees_with_ball_arithmetic(ratio):
    with ctx.workprec(2000):
        rho = arb(fmpq(3 * ratio.numerator, ratio.denominator))
        ceiling = int((rho * rho.log()).ceil().unique_fmpz())
    assert kitahara_mizuno_bound(3, 7, ratio) == 7 * ceiling
    assert kitahara_mizuno_bound(3, 7, ratio, dual=True) == 3 * ceiling + 1
    assert kitahara_mizuno_bound(3, 7, ratio, refined=True) == 4 * ceiling + 1


def test_the_ceiling_is_right_within_a_hair_of_a_whole_number():
    with ctx.workprec(1000):
        root = 2 / arb(2).lambertw()  # ρ ln ρ = 2
        below = Fraction(int((root * 10**200).floor().unique_fmpz()), 10**200)
    assert kitahara_mizuno_bound(1, 1, below) == 2
    assert kitahara_mizuno_bound(1, 1, below + Fraction(1, 10**200)) == 3


def test_a_ratio_of_one_still_allows_a_pivot():
    assert kitahara_mizuno_bound(1, 2, 1) == kitahara_mizuno_bound(1, 2, 1, dual=True) == 2


@pytest.mark.parametrize("arguments", [(3, 2, 1), (1, 2, "1/2"), (1.5, 2, 1)])
def test_impossible_arguments_are_refused(arguments):
    with pytest.raises(exactlp.InputError):
        kitahara_mizuno_bound(*arguments)


def test_the_three_forms_of_the_bound():
    knapsack = bounds(exactlp.Model([1, 1], [[4, 5]], 20, 20)).primal_simplex
    assert knapsack.from_extremes.value == 2 * 1  # ρ = 5/4
    assert knapsack.from_cramer.value == 2 * 3108  # ρ = 5²·20
    assert knapsack.unimodular is None
    simplex = bounds(exactlp.Model([1, 2, 4], [[1, 1, 1]], 10, 10))
    assert simplex.primal_simplex.unimodular == 3 * 24  # ρ = 10
    assert simplex.dual_simplex.unimodular == 1 * 14 + 1  # ρ = 7


def test_the_input_sizes():
    sizes = input_sizes(exactlp.Model([3, 0, -1], [[1, 2, 0], [7, 0, -4]], [5, 8], [5, 8]))
    assert (sizes.L_A, sizes.L_b, sizes.L_c) == (8, 6, 3)  # 2·3·8·5, 6·9 and 4·2
    assert sizes.tone.value == 10  # (1 + 14)·(1 + 8)·6
    assert sizes.imai == 11 + (1 + 2 + 3 + 3) + (3 + 4) + (2 + 1)


@given(models())
def test_a_real_run_stays_within_every_bound(model):
    found = bounds(model)
    for run, side in (found.primal_simplex, found.primal), (found.dual_simplex, found.dual):
        if found.status == "optimal":
            assert 1 <= run.visited <= side.solutions.value
            assert run.visited <= run.refined.value <= run.from_extremes.value
            assert run.from_extremes.value <= run.from_cramer.value
        else:
            assert run.visited is None


def test_dantzigs_rule_visits_every_vertex_of_the_klee_minty_cube():
    A = [[2 * 10 ** (i - j) if j < i else int(i == j) for j in range(4)] for i in range(4)]
    cube = exactlp.Model([1000, 100, 10, 1], A, None, [100**i for i in range(4)], sense="max")
    found = bounds(cube)
    assert visited_solutions(cube) == found.primal_simplex.visited == 16
    assert found.primal.solutions.value == 16


def test_a_bound_of_very_many_digits_is_enclosed():
    big = 10**16000
    found = bounds(exactlp.Model([1, 1], [[big, 1]], 1, 1)).primal_simplex.from_extremes
    assert found.lower < kitahara_mizuno_bound(1, 2, big) < found.upper
    assert found.upper - found.lower < found.lower >> 80
