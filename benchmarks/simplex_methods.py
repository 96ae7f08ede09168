"""The figures of docs/simplex-methods.md: `python benchmarks/simplex_methods.py [NETLIB FOLDER]`.

It prints each method's CPU time on afiro and sc50b, Tardos's pivots against the size of the costs,
and operation counts beside Furuse's tables. The exit status is 1 if a Netlib run is slow.
"""

import sys
from pathlib import Path
from time import process_time

import exactlp
from exactlp.generators import min_cost_flow, planted
from exactlp.methods.simplex import operation_counts

METHODS = ["tableau", "revised", "product-form", "dual", "composite", "primal-dual", "tardos"]
NETLIB = Path(__file__).resolve().parents[2] / "shared" / "lp" / "netlib"
MOST_SECONDS = 10
SEEDS = range(10)


def table(head, rows):
    for row in head, ["---"] * len(head), *rows:
        print("|", " | ".join(map(str, row)), "|")
    print()


def netlib_times(folder):
    models = [exactlp.read(next(folder.glob(f"{name}.*"))) for name in ("afiro", "sc50b")]
    optima = [exactlp.solve(model).objective for model in models]
    runs = [(method, {}) for method in METHODS] + [("tardos", {"shortcut": False})]
    rows, met = [], True
    for method, options in runs:
        rows.append([method + ", `shortcut=False`" * bool(options)])
        for model, optimum in zip(models, optima):
            began = process_time()
            result = exactlp.solve(model, method=method, **options)
            seconds = process_time() - began
            met &= seconds <= MOST_SECONDS and result.objective == optimum
            rows[-1] += [result.info["pivots"], f"{seconds:.3f}"]
    table(["method", "afiro, pivots", "CPU s", "sc50b, pivots", "CPU s"], rows)
    return met


def tardos_pivots():
    rows = []
    for digits in 2, 5, 10, 30, 100, 1000, 10_000:
        rows.append([digits])
        for spread in False, True:
            models = [min_cost_flow(20, cost_digits=digits, spread=spread, seed=k) for k in SEEDS]
            runs = [exactlp.solve(m, method="tardos", shortcut=False).info for m in models]
            for key in "rounds", "pivots":
                counts = [run[key] for run in runs]
                rows[-1].append(f"{sum(counts) / len(counts):.1f} ({max(counts)})")
    table(["digits", "rounds", "pivots", "rounds, spread", "pivots, spread"], rows)


def operations():
    rows = []
    for density in "1", "1/10":
        model = planted(20, 100, density=density).model
        for method in METHODS[:3]:
            counts = operation_counts(exactlp.solve(model, method=method).trace)
            pivots, sides = len(counts.counted), counts.totals().values()
            rows.append([density, method, pivots])
            for kind in "multiplications", "additions":
                rows[-1] += [f"{side[kind] // pivots:,}" for side in sides]
    table(["density", "method", "pivots", "multiplications", "Furuse", "additions", "Furuse"], rows)


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else NETLIB
    if not folder.is_dir():
        sys.exit(f"{folder} is not a folder: name the one that holds Netlib's afiro and sc50b")
    met = netlib_times(folder)
    tardos_pivots()
    operations()
    sys.exit(0 if met else 1)
