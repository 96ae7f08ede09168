"""Known models give their known answers, through the command line and a certificate file."""

import json

import pytest

import exactlp
from exactlp.numbers import parse
from tests.support import DATA, SHARED, SMALL, cli, expected, shared


def assert_solved(path, status, objective, scratch):
    certificate = scratch / "certificate.json"
    code, out, _ = cli("solve", path, "--json", "--certificate", certificate)
    answer = json.loads(out)
    assert (code, answer["status"]) == (0, status)
    if objective.startswith("~"):
        assert abs(parse(answer["objective"]) / parse(objective[1:]) - 1) < 1e-8
    elif objective:
        assert answer["objective"] == objective
    code, out, _ = cli("check", path, certificate, "--json")
    assert (code, json.loads(out)["valid"]) == (0, True)
    certificate.unlink()


@pytest.mark.parametrize("name", SMALL)
def test_small(name, tmp_path):
    assert_solved(DATA / "small" / name, *SMALL[name], tmp_path)


def collection(folder, most_bytes=10**6):
    if not (SHARED / "lp" / folder).exists():
        return [(folder, "")]
    names = expected(SHARED / "lp" / folder)
    return [(folder, n) for n in names if (SHARED / "lp" / folder / n).stat().st_size < most_bytes]


@pytest.mark.parametrize(
    ("folder", "name"),
    [case for folder in ("netlib", "infeasible", "hard", "large") for case in collection(folder)],
)
def test_shared(folder, name, tmp_path):
    path = shared(f"lp/{folder}")
    assert_solved(path / name, *expected(path)[name], tmp_path)


@pytest.mark.parametrize("name", ["adlittle", "sc105", "share2b", "recipe", "boeing2"])
def test_the_exact_simplex_alone_on_netlib(name):
    path, file = shared("lp/netlib"), f"{name}.mps.gz"
    assert exactlp.solve(path / file, method="simplex").objective == parse(expected(path)[file][1])
