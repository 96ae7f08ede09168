"""Run exactlp and its peers in turn on a folder of models, check the answers, and report.

    python benchmarks/compare.py FOLDER --out results.jsonl --soplex PATH

Every solver reads the same uncompressed file and writes no solution. exactlp's answer must equal
the folder's expected.tsv, where there is one, and its certificate (from a second run) must pass
`exactlp check`. A peer's answer must agree with ours to the digits that it prints.
"""

from __future__ import annotations

import argparse
import bz2
import gzip
import json
import lzma
import shutil
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any

from solvers import EXACTLP, Solver, available, measure
from summary import print_summary

_OPENERS: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


def _expected(folder: Path) -> dict[str, list[str]]:
    table = folder / "expected.tsv"
    lines = table.read_text().splitlines()[1:] if table.exists() else []
    return {fields[0]: fields[1:3] for fields in (line.split("\t") for line in lines)}


def _uncompressed(path: Path, scratch: Path) -> Path:
    if path.suffix not in _OPENERS:
        return path
    with _OPENERS[path.suffix](path) as packed, open(scratch / path.stem, "wb") as plain:
        shutil.copyfileobj(packed, plain)
    return scratch / path.stem


def _agrees(run: dict[str, Any], status: str, objective: str | None, exactly: bool) -> bool:
    if run["status"] != status or status != "optimal" or not objective:
        return bool(run["status"] == status)
    if exactly and not objective.startswith("~"):
        return bool(run["objective"] == objective)
    try:
        truth, value = Fraction(objective.lstrip("~")), Fraction(run["objective"])
    except (TypeError, ValueError):
        return False
    return abs(value - truth) <= (1 + abs(truth)) / 10**6


def _peer_agrees(run: dict[str, Any], model: Path, status: str, objective: str | None) -> bool:
    """Some peers leave the objective's constant out of what they print; that is not a failure."""
    if _agrees(run, status, objective, exactly=False):
        return True
    if run["status"] != status or not objective:
        return False
    script = "import exactlp, sys; print(exactlp.read(sys.argv[1]).offset)"
    offset = measure([sys.executable, "-W", "ignore", "-c", script, str(model)], 600)[1]
    bare = Fraction(objective.lstrip("~")) - Fraction(offset.strip())
    return _agrees(run, status, str(bare), exactly=False)


def _run_model(
    path: Path, solvers: list[Solver], known: list[str] | None, cap: float, scratch: Path
) -> dict[str, Any]:
    model, runs = _uncompressed(path, scratch), {}
    for solver in solvers:
        figures, output = measure(solver.command(model), cap)
        runs[solver.name] = {**figures, **solver.answer(output)}
    ours, certificate = runs["exactlp"], str(scratch / "certificate.json")
    ours["solved"] = ours["exit"] == 0 and (known is None or _agrees(ours, *known, exactly=True))
    if ours["solved"]:
        written, _ = measure([EXACTLP, "solve", str(model), "--certificate", certificate], 2 * cap)
        checked, _ = measure([EXACTLP, "check", str(model), certificate], 2 * cap)
        ours["with_certificate"], ours["check"] = written["seconds"], checked["seconds"]
        ours["solved"] = written["exit"] == checked["exit"] == 0
    truth = (ours["status"], ours["objective"]) if ours["solved"] else known
    for name, run in runs.items():
        if name != "exactlp":
            run["solved"] = bool(truth) and not run["timeout"] and _peer_agrees(run, model, *truth)
    for run in runs.values():
        del run["objective"]
    return {"model": path.name, "runs": runs}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cap", type=float, default=150, help="seconds for each run")
    parser.add_argument("--out", type=Path, help="JSON Lines; models already in it are not rerun")
    parser.add_argument("--soplex", metavar="BINARY")
    parser.add_argument("--soplex-settings", metavar="FILE", help="SoPlex's exact.set")
    parser.add_argument("--without", action="append", default=[], choices=["HiGHS", "QSopt_ex"])
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    solvers = available(arguments.soplex, arguments.soplex_settings)
    solvers = [solver for solver in solvers if solver.name not in arguments.without]
    known, out = _expected(arguments.folder), arguments.out
    records = list(map(json.loads, out.read_text().splitlines())) if out and out.exists() else []
    done = {record["model"] for record in records}
    for path in sorted(arguments.folder.iterdir()):
        if {".mps", ".lp"} & set(path.suffixes) and path.name not in done:
            print(path.name, file=sys.stderr)
            with tempfile.TemporaryDirectory() as scratch:
                record = _run_model(
                    path, solvers, known.get(path.name), arguments.cap, Path(scratch)
                )
            records.append(record)
            if out:
                with out.open("a") as file:
                    file.write(json.dumps(record) + "\n")
    if not records:
        parser.error(f"{arguments.folder} holds no .mps or .lp file")
    print_summary(records)
    return 0 if all(record["runs"]["exactlp"]["solved"] for record in records) else 1


if __name__ == "__main__":
    sys.exit(main())
