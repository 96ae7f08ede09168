from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, Model
from exactlp.generators import planted
from exactlp.methods.simplex import BigM, furuse_table, operation_counts, tableaux

SMALL = Model([3, 2], [[2, 1], [1, 3]], None, [4, 6], sense="max")


def shown(model, **options):
    return tableaux(exactlp.solve(model, method="tableau", tableaux=True, **options).trace)


def test_a_tableau_as_text():
    assert str(shown(SMALL)[1]).splitlines() == [
        "step 1, phase 2: x1 for r1_slack, objective 6",
        "         | x1     x2  r1_slack  r2_slack | value",
        "---------+-------------------------------+------",
        "x1       |  1    1/2       1/2         0 |     2",
        "r2_slack |  0  [5/2]      -1/2         1 |     4",
        "---------+-------------------------------+------",
        "z        |  0   -1/2       3/2         0 |     6",
    ]


def test_names_stay_text():
    model = Model([-1, -1], [[2, 1]], None, 1, column_names=["\\input{a}\n%", "[$&^_~#]"])
    first, second, *_ = shown(model)
    assert r"{\textbackslash{}input\{a\}\textbackslash{}n\%}" in first.latex()
    assert r"{[\$\&\textasciicircum{}\_\textasciitilde{}\#]}" in first.latex()
    assert r"\fbox{$\frac{1}{2}$}" in second.latex()
    assert (len(second.latex().splitlines()), len(str(second).splitlines())) == (8, 6)


def test_m_stays_a_symbol():
    first = shown(
        Model([1, 3], [[2, 1]], 4, None).with_row("top", {"x1": 1, "x2": 1}, None, 9), start="big-m"
    )[0]
    assert list(map(str, first.z[:3])) == ["-2 M + 1", "-M + 3", "M"]
    assert first.z[0] < first.z[1] < -(10**999) < first.z[2]
    assert first.z[0] - 2 * first.z[1] == -5
    assert first.value / 4 == BigM((Fraction(0), Fraction(1)))


def test_a_tableau_with_very_long_numbers():
    assert "0" * 20_000 in shown(SMALL.with_sides("r1", None, 10**20_000))[0].latex()


def test_tableaux_must_be_asked_for_and_small():
    with pytest.raises(InputError, match="tableaux=True"):
        tableaux(exactlp.solve(SMALL, method="tableau").trace)
    with pytest.raises(InputError, match="100 by 300"):
        exactlp.solve(planted(100, 300, density=0).model, method="dual", tableaux=True)


def test_furuses_figures_for_200_by_1000():
    assert furuse_table("inverse", 200, 1000) == (80_000, 79_401, 200_200, 40_200, 240_000)
    assert furuse_table("tableau", 200, 1000)[:3] == (201_201, 200_200, 602_602)
    assert furuse_table("pricing-revised", 200, 1000).multiplications == 160_200
    assert (
        furuse_table("product-form", 200, 1000, 300)[:2]
        == furuse_table("early-inverse", 200, 1000, 300)[:2]
    )


def test_the_count_of_one_pivot():
    # Row 1 is divided (3) and taken from row 2 (3) and from z (3); the values take 2.
    first = operation_counts(exactlp.solve(SMALL, method="tableau").trace).counted[0]
    assert (first.multiplications, first.additions, first.stored) == (11, 7, 6)


@pytest.mark.parametrize("method", ["tableau", "revised", "product-form"])
def test_dense_counts_come_near_the_tables(method):
    result = exactlp.solve(planted(10, 40, digits=3).model, method=method)
    counted, printed = operation_counts(result.trace).totals().values()
    for kind in "multiplications", "additions":
        assert counted[kind] == result.info[kind]
        assert printed[kind] / 2 < counted[kind] < printed[kind] * 3 / 2


def test_reinversion_keeps_the_eta_file_short():
    def longest(period):
        trace = exactlp.solve(
            planted(4, 30).model, method="product-form", rule="bland", reinvert=period
        ).trace
        return max(step.details["operations"]["etas"] for step in trace if step.entering)

    assert longest(1) == 4 and longest(3) == 6 < longest(1000)
