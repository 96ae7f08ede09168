"""Every method, rule and start gives the answer of `solve`, with an optimal basis."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp.methods.simplex import RULES
from exactlp.numbers import parse
from tests.support import DATA, SMALL, models, models_with_bases, shared

PRIMAL = ["tableau", "revised", "product-form"]
METHODS = [*PRIMAL, "dual", "composite", "primal-dual", "tardos"]
STARTS = ["two-phase", "all-artificial", "big-m", "redundant-equation", "gass"]
VARIANTS = [
    *((method, {"start": start}) for method in PRIMAL for start in STARTS),
    *((method, {}) for method in METHODS[3:]),
    ("product-form", {"reinvert": 2}),
    ("dual", {"start": "wagner"}),
    ("tardos", {"shortcut": False}),
]


def agrees(result, wanted):
    assert (result.status, result.objective) == (wanted.status, wanted.objective)
    if result.status == "optimal":
        assert exactlp.certify(result.model, result.basis).optimal


@given(models(most_rows=5, most_columns=4), st.sampled_from(RULES))
def test_every_variant_on_random_models(model, rule):
    wanted = exactlp.solve(model)
    for method, options in VARIANTS:
        agrees(exactlp.solve(model, method=method, rule=rule, on_cycle="bland", **options), wanted)


@given(models_with_bases())
def test_any_basis_is_a_start(case):
    model, basis = case
    wanted = exactlp.solve(model)
    for method in METHODS:
        agrees(exactlp.solve(model, method=method, basis=basis), wanted)


@given(models())
def test_an_optimal_basis_is_not_left_for_another_point(model):
    wanted = exactlp.solve(model, method="tableau")
    for method in ["revised", "dual", "composite"] if wanted.status == "optimal" else []:
        trace = exactlp.solve(model, method=method, basis=wanted.basis).trace
        assert {step.objective for step in trace if step.phase != "phase 1"} == {wanted.objective}


@given(models(), st.sampled_from(RULES), st.sampled_from(STARTS))
def test_the_three_primal_forms_take_the_same_steps(model, rule, start):
    def walk(method, **options):
        run = exactlp.steps(model, method, rule=rule, start=start, tableaux=True, **options)
        return [(step.basis, {**step.details, "operations": None}) for step in run]

    assert walk("tableau") == walk("revised") == walk("product-form", reinvert=2)


@pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
@pytest.mark.parametrize("name", SMALL)
def test_small_collection(name):
    model, (status, objective) = exactlp.read(DATA / "small" / name), SMALL[name]
    for method, options in VARIANTS:
        result = exactlp.solve(model, method=method, **options)
        assert (result.status, result.method) == (status, method)
        assert result.objective == (parse(objective) if status == "optimal" else None)


@pytest.mark.parametrize("name", ["afiro", "sc50b"])
def test_netlib(name):
    model = exactlp.read(next(shared("lp/netlib").glob(f"{name}.*")))
    wanted = exactlp.solve(model)
    for method in METHODS:
        agrees(exactlp.solve(model, method=method), wanted)
    agrees(exactlp.solve(model, method="tardos", shortcut=False), wanted)
