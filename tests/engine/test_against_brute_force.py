"""Every stage of the engine, alone, agrees with vertex enumeration."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.engine import floating, pipeline, simplex, textbook
from tests.support import brute_force, models, models_with_bases, numbers


def answer(result):
    return result.status, result.objective


@given(models())
def test_solve(model):
    result = exactlp.solve(model)
    assert answer(result) == brute_force(model)
    assert exactlp.check(model, result.certificate)


@pytest.mark.parametrize("full", [True, False])
@given(models_with_bases())
def test_exact_simplex_from_any_basis(full, pair):
    model, basis = pair
    with patch.object(simplex, "fits_full_tableau", lambda data: full):
        assert answer(exactlp.solve(model, method="simplex", basis=basis)) == brute_force(model)


@given(models(most_rows=6, most_columns=6))
def test_float_guesses_suffice_for_all_three_statuses(model):
    truth = answer(exactlp.solve(model, method="simplex"))
    with patch.object(pipeline, "_TINY", 0):
        result = exactlp.solve(model)
    assert answer(result) == truth
    if all(model.shape):
        assert result.info["found_by"] in ("float basis", "refinement")


@pytest.mark.parametrize("full", [True, False])
@given(models_with_bases(most_rows=6, most_columns=6))
def test_multiprecision_simplex_suffices(full, pair):
    model, basis = pair
    truth = answer(exactlp.solve(model, method="simplex"))
    with (
        patch.object(pipeline, "_TINY", -1),
        patch.object(floating, "float_proposals", lambda *_: iter(())),
        patch.object(simplex, "fits_full_tableau", lambda data: full),
    ):
        result = exactlp.solve(model, basis=basis)
    assert answer(result) == truth
    assert result.info["found_by"] == "multiprecision simplex"


@given(models_with_bases())
def test_certify_and_repair(pair):
    model, basis = pair
    truth = brute_force(model)
    verdict = exactlp.certify(model, basis, repair=True)
    assert answer(verdict.result) == truth
    assert verdict.optimal == (not verdict.violations)
    if verdict.optimal:
        assert ("optimal", verdict.objective) == truth
    if truth[0] == "optimal":
        assert exactlp.certify(model, verdict.result.basis).optimal


@settings(max_examples=400)
@given(models(most_rows=5, most_columns=5), st.data())
def test_the_fraction_free_tableau_suffices_for_the_textbook_form(general, data):
    sides = [data.draw(numbers) for _ in general.row_names]
    pairs = [data.draw(st.sampled_from([(b, None), (None, b), (None, b), (b, b)])) for b in sides]
    model = exactlp.Model(
        general.c, general.dense(), [pair[0] for pair in pairs], [pair[1] for pair in pairs],
        sense=general.sense, offset=general.offset,
    )  # fmt: skip
    assert textbook.is_textbook(model.data)
    proposal = textbook.propose(model, model.data.minimizing())
    assert exactlp.check(model, proposal.certificate)
    assert proposal.basis is None or exactlp.certify(model, proposal.basis).optimal
