import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, generators
from exactlp.generators import assignment, klee_minty, min_cost_flow, planted, transportation


def test_klee_minty():
    assert klee_minty(3).dense() == [[1, 0, 0], [4, 1, 0], [8, 4, 1]]
    assert (klee_minty(3).c, klee_minty(3).row_upper) == ((4, 2, 1), (5, 25, 125))


@given(st.integers(1, 4), st.integers(0, 4), st.sampled_from([0, "1/3", 1]), st.data())
def test_the_planted_optimum_is_the_optimum(m, more, density, data):
    degenerate, seed = data.draw(st.integers(0, m)), data.draw(st.integers(0, 99))
    case = planted(m, m + more, density=density, degenerate=degenerate, seed=seed)
    assert exactlp.check(case.model, case.certificate)
    assert exactlp.solve(case.model).x == case.x
    assert exactlp.standard_form(case.model).shape == (m, m + more)
    assert sum(map(bool, case.x.values())) == m - degenerate


@pytest.mark.parametrize("seed", range(3))
def test_network_problems_have_whole_optima(seed):
    flows = [min_cost_flow(7, capacities=limited, seed=seed) for limited in (False, True)]
    for model in transportation(3, 5, seed=seed), assignment(4, seed=seed), *flows:
        assert {value.denominator for value in exactlp.solve(model).x.values()} == {1}
    assert sorted(exactlp.solve(assignment(4, seed=seed)).x.values()) == [0] * 12 + [1] * 4


def test_the_size_of_the_costs_changes_nothing_else():
    small, large = min_cost_flow(6, cost_digits=1), min_cost_flow(6, cost_digits=100)
    assert small.with_objective({}) == large.with_objective({})
    assert all(10**99 <= cost < 10**100 for cost in large.c)
    assert small == min_cost_flow(6, cost_digits=1) != min_cost_flow(6, cost_digits=1, seed=1)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("klee_minty", [0]),
        ("assignment", [2.5]),
        ("transportation", [2, -1]),
        ("min_cost_flow", [3, 7]),
        ("min_cost_flow", [3, 2]),
        ("planted", [3, 2]),
    ],
)
def test_impossible_sizes(name, sizes):
    with pytest.raises(InputError):
        getattr(generators, name)(*sizes)
