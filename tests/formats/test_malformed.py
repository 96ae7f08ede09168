"""Each file in data/malformed has the fault that names it; the bases are for bases/probe.mps."""

import pytest

import exactlp
from tests.support import DATA, cli, expected

FOLDER = DATA / "malformed"
FAULTS = expected(FOLDER)


def test_every_fixture_is_listed():
    assert {path.name for path in FOLDER.iterdir()} == {*FAULTS, "expected.tsv"}


@pytest.mark.parametrize("name", FAULTS)
def test_the_message_gives_file_line_and_cause(name):
    line, cause = FAULTS[name]
    before = [DATA / "bases" / "probe.mps", "--basis"] if name.endswith(".bas") else []
    run = cli("solve", *before, FOLDER / name)
    assert (run.code, run.out) == (2, "")
    assert f"{FOLDER / name}:{line}: " in run.err
    assert cause in run.err


@pytest.mark.parametrize("name", [name for name in FAULTS if name.startswith("refused")])
def test_relaxing_drops_nothing_but_integrality(name):
    with pytest.raises(exactlp.InputError, match=FAULTS[name][1]):
        exactlp.read(FOLDER / name, relax=True)


@pytest.mark.parametrize("name", [name for name in FAULTS if FAULTS[name][1] == "--relax"])
def test_relaxing_drops_integrality(name):
    assert cli("solve", FOLDER / name, "--relax").code == 0


@pytest.mark.parametrize("sample", ["kinds.mps", "dialects/cplex.lp"])
def test_no_beginning_of_a_model_is_a_model(sample, parsed):
    text = (DATA / sample).read_text().rstrip()
    for size in range(0, len(text), 7):
        with pytest.raises(exactlp.InputError):
            parsed(text[:size])


def test_lines_are_counted_through_a_long_file(parsed):
    count = 20_000
    columns = "".join(f" x{j} obj 1\n" for j in range(count))
    with pytest.raises(exactlp.InputError, match=f":{count + 4}: the row 'r'"):
        parsed(f"ROWS\n N obj\nCOLUMNS\n{columns} y r 1\nENDATA\n")
    terms = "".join(f" + 2 x{j}\n" for j in range(count))
    with pytest.raises(exactlp.InputError, match=f":{count + 2}: expected .* not 'y'"):
        parsed(f"min\n{terms} y\n{terms}end\n")
