"""What is written is read back exactly."""

import warnings
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import exactlp
from exactlp import Basis, Certificate, Model
from exactlp.formats.bases import BASIS_FORMATS
from tests.support import DATA, models

WORDS = "obj RHS BND NAME ENDATA end st max bounds free inf e1 d1 2d 1 $ * x[1] a(b r1 Constant"
names = st.sampled_from(WORDS.split()) | st.text(
    "abeE1. _[]()+-:<\\/*$é日,", min_size=1, max_size=8
)
names = names.filter(lambda name: name == name.strip())
scales = st.sampled_from([1, Fraction(1, 1000), Fraction(10**40, 7), 10**30])


@st.composite
def named_models(draw):
    model = draw(models())
    rows, columns = (
        draw(st.lists(names, min_size=k, max_size=k, unique=True)) for k in model.shape
    )
    if columns:
        model = model.with_bounds("x1", model.lower[0], draw(st.none() | scales | st.just(-1)))
        model = model.with_cost("x1", draw(scales))
    return Model.from_data(model.data, rows, columns)


def holds_in_mps(model):
    return all("$" not in name.split() for name in model.row_names + model.column_names)


@given(named_models())
def test_mps(saved, model):
    assume(holds_in_mps(model))
    exactlp.write(model, path := saved("", "model.mps"))
    with warnings.catch_warnings(action="error"):
        assert exactlp.read(path) == model


@given(named_models())
def test_lp(saved, model):
    with warnings.catch_warnings(record=True, action="always") as said:
        exactlp.write(model, path := saved("", "model.lp"))
    with warnings.catch_warnings(action="ignore"):
        read = exactlp.read(path)
    assert Model.from_data(read.data, model.row_names, model.column_names) == model
    assert (read == model) == (not any("cannot hold" in str(each.message) for each in said))


@pytest.mark.filterwarnings("ignore:Gurobi's basis")
@given(named_models(), st.sampled_from(BASIS_FORMATS), st.data())
def test_basis(saved, model, format, data):
    assume(holds_in_mps(model))
    m, n = model.shape
    free = [n + i for i in range(m) if model.row_lower[i] is None and model.row_upper[i] is None]
    others = data.draw(st.permutations([k for k in range(n + m) if k not in free]))
    basic, sides = (free + others)[:m], st.sampled_from(["lower", "upper"])
    basis = Basis.from_states(
        model, ["basic" if k in basic else data.draw(sides) for k in range(n + m)]
    )
    exactlp.write_basis(basis, path := saved("", "basis"), model, format=format)
    assert exactlp.read_basis(path, model).states(model) == basis.states(model)


vectors = st.dictionaries(
    st.text('ab "\\\n\0é日😀', min_size=1, max_size=5), st.fractions().filter(bool), max_size=4
)


@given(
    st.builds(Certificate, st.just("optimal"), st.fractions(), x=vectors, y=vectors)
    | st.builds(Certificate, st.just("infeasible"), st.none(), y=vectors)
    | st.builds(Certificate, st.just("unbounded"), st.none(), x=vectors, ray=vectors)
)
def test_certificate(saved, certificate):
    exactlp.write_certificate(certificate, path := saved("", "proof.json"))
    assert exactlp.read_certificate(path) == certificate


@pytest.mark.filterwarnings("ignore:.*two sides")
@pytest.mark.parametrize("name", ["m.mps.gz", "m.LP.BZ2", "m.lp.xz"])
def test_compression_is_told_by_content(name, tmp_path):
    model = exactlp.read(DATA / "kinds.mps")
    exactlp.write(model, tmp_path / name)
    assert b"g_low" not in (tmp_path / name).read_bytes()
    assert exactlp.read((tmp_path / name).rename(tmp_path / "plain")) == model


def test_two_sided_lp_rows_are_announced(tmp_path):
    with pytest.warns(exactlp.InputWarning, match="two sides"):
        exactlp.write(Model([1], [[1]], 0, 1), tmp_path / "m.lp")


@pytest.mark.parametrize("name", ["m.mps", "m.lp"])
def test_numbers_of_200_000_digits(name, tmp_path):
    long = exactlp.Values.of({"a": "7" * 200_000, "b": "1/" + "3" * 200_000, "c": "1e-200000"})
    a, b, c = long.rationals()
    model = Model([a], [[b]], c, None, -a, b)
    exactlp.write(model, tmp_path / name)
    assert exactlp.read(tmp_path / name) == model
    exactlp.write_certificate(Certificate("infeasible", y=long), tmp_path / "proof")
    assert exactlp.read_certificate(tmp_path / "proof").y.rationals() == [a, b, c]


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (Model([1], [[1]], 2, 1), "crossed sides"),
        (Model([1, 1], column_names=["a b", "long_name"]), "a name with a blank"),
        (Model([1], column_names=["a\nb"]), "cannot hold the name"),
    ],
)
def test_what_mps_cannot_hold_is_not_written(model, cause, tmp_path):
    with pytest.raises(exactlp.InputError, match=cause):
        exactlp.write(model, tmp_path / "m.mps")
    assert not list(tmp_path.iterdir())
