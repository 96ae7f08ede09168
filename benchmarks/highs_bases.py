"""Certify the bases that HiGHS, at its default settings, calls optimal; repair those that are not.

python benchmarks/highs_bases.py FOLDER
"""

from __future__ import annotations

import argparse
import gzip
import tempfile
import warnings
from pathlib import Path

import highspy

import exactlp
from exactlp.numbers import decimal

STATES = {"kBasic": "basic", "kLower": "lower", "kUpper": "upper", "kZero": "zero"}


def highs_basis(path: Path, model: exactlp.Model) -> exactlp.Basis | None:
    solver = highspy.Highs()
    solver.silent()
    with tempfile.TemporaryDirectory() as scratch:
        plain = Path(scratch, path.name.removesuffix(".gz"))
        content = path.read_bytes()
        plain.write_bytes(gzip.decompress(content) if path.suffix == ".gz" else content)
        solver.readModel(str(plain))
    solver.run()
    if solver.getModelStatus().name != "kOptimal":
        return None
    basis = solver.getBasis()
    tight = iter(basis.row_status)
    rows = [  # HiGHS drops free rows as it reads
        "basic" if sides == (None, None) else STATES[next(tight).name]
        for sides in zip(model.row_lower, model.row_upper)
    ]
    return exactlp.Basis([STATES[state.name] for state in basis.col_status], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("folder", type=Path)
    warnings.simplefilter("ignore", exactlp.InputWarning)
    print("| model | broken limits | wrong signs | largest | objective's error | exchanges |")
    print("| --- | --- | --- | --- | --- | --- |")
    verdicts = []
    for path in sorted(parser.parse_args().folder.glob("*.mps*")):
        model = exactlp.read(path)
        if (basis := highs_basis(path, model)) is None:
            continue
        verdict = exactlp.certify(model, basis, repair=True)
        verdicts.append(verdict.optimal)
        if not verdict:
            signs = sum(violation.kind == "reduced-cost" for violation in verdict.violations)
            largest = decimal(max(violation.amount or 0 for violation in verdict.violations), 2)
            cells = [path.name.split(".")[0], len(verdict.violations) - signs, signs, largest]
            error = "-" if verdict.gap is None else decimal(verdict.gap, 2)
            print(
                "|", " | ".join(map(str, [*cells, error, verdict.basis_changes])), "|", flush=True
            )
    print(f"HiGHS {highspy.Highs().version()}: {sum(verdicts)} of {len(verdicts)} exactly optimal")


if __name__ == "__main__":
    main()
