from flint import fmpz_mat
from hypothesis import given

import exactlp
from tests.support import models


@given(models(most_rows=5, most_columns=4))
def test_standard_form_has_full_rank_and_its_certificates_map_back(model):
    form = exactlp.standard_form(model)
    m, n = form.shape
    assert fmpz_mat(m, n, [a for row in form.A for a in row]).rank() == m
    assert form.model == exactlp.Model(
        form.c, form.A, form.b, form.b,
        row_names=form.model.row_names, column_names=form.model.column_names,
    )  # fmt: skip
    certificate = form.certificate(exactlp.solve(form.model).certificate)
    assert exactlp.check(model, certificate)
    assert certificate.objective == exactlp.solve(model).objective


@given(models())
def test_a_model_in_standard_form_is_left_as_it_is(model):
    standard = exactlp.standard_form(model).model
    assert exactlp.standard_form(standard).model == standard
