"""Files in each released format keep opening. Add fixtures for new versions; never edit these."""

from fractions import Fraction

import pytest

import exactlp
from tests.support import DATA

FOLDER = DATA / "version-1"


@pytest.mark.parametrize(
    ("name", "status"), [("bakery", "optimal"), ("thirds", "infeasible"), ("runaway", "unbounded")]
)
def test_certificates(name, status):
    certificate = exactlp.read_certificate(FOLDER / f"{name}.json")
    assert certificate.status == status
    assert exactlp.check(FOLDER / f"{name}.lp", certificate)


def test_a_basis():
    assert exactlp.certify(FOLDER / "bakery.lp", FOLDER / "bakery.bas").optimal


def test_traces():
    trace = exactlp.read_trace(FOLDER / "trace.json")
    assert trace == exactlp.read_trace(FOLDER / "trace.csv")
    assert (trace.method, trace[0].objective) == ("tableau", 0)
    assert trace[-1].objective == Fraction(32420, 159)
    assert trace[-1].point["bread"] == Fraction(2250, 53)
