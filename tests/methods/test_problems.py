from fractions import Fraction

import pytest

import exactlp
from exactlp.methods.problems import imai_example, tone_problem, tone_stated_optimum


@pytest.mark.parametrize(("number", "value"), [("I", Fraction(285, 2)), ("II", 70), ("III", -13)])
def test_repaired_problems_have_the_stated_optimum(number, value):
    result = exactlp.solve(tone_problem(number, repaired=True))
    assert (result.objective, tuple(result.x.values())) == (value, tone_stated_optimum(number))


def test_problems_as_printed():
    first, second, third = (exactlp.solve(tone_problem(number)) for number in (1, 2, 3))
    assert (first.objective, tuple(first.x.values())) == (140, (30, 10, 40, 0, 0))
    assert (second.objective, tuple(second.x.values())) == (70, (0, 30, 50, 270, 180, 0, 100))
    assert third.status == "unbounded"


def test_imai_example():
    assert dict(exactlp.solve(imai_example()).x) == {"x": 4, "y": 2}


def test_unknown_problem():
    with pytest.raises(exactlp.InputError, match="1, 2 and 3"):
        tone_problem(4)
