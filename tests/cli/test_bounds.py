import json
from fractions import Fraction

import pytest

from tests.support import DATA, ROOT, SMALL, cli, shared

BAKERY = ROOT / "examples" / "bakery.lp"
KEYS = "delta_A", "delta", "gamma"


@pytest.mark.parametrize("name", SMALL)
def test_small_models_get_exact_values(name):
    path = DATA / "small" / name
    content = json.loads(cli("bounds", path, "--json").out)
    assert content["status"] == SMALL[name][0]
    assert all(content[key]["lower"] == content[key]["upper"] for key in KEYS)
    run = cli("bounds", path)
    assert run.code == 0 and "interval [" not in run.out


def test_with_no_time_the_values_are_enclosed_and_labelled():
    exact, rough = (
        json.loads(cli("bounds", BAKERY, "--json", "--time-limit", s).out) for s in "90"
    )
    for key in KEYS:
        assert not rough[key]["exact"]
        lower, upper = Fraction(rough[key]["lower"]), Fraction(rough[key]["upper"])
        assert lower <= Fraction(exact[key]["lower"]) <= upper
    assert "in the interval [" in cli("bounds", BAKERY, "--time-limit", 0).out


def test_a_netlib_model_gets_intervals():
    run = cli("bounds", shared("lp/netlib/sc105.mps.gz"), "--json", "--time-limit", 0.5)
    content = json.loads(run.out)
    assert (run.code, content["totally_unimodular"], content["bases"]["exact"]) == (0, False, False)


@pytest.mark.parametrize("words", [["--max-bases", -1], ["--time-limit", "nan"]])
def test_a_senseless_budget_is_a_usage_error(words):
    assert cli("bounds", BAKERY, *words).code == 2
