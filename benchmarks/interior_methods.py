"""The interior, ellipsoid and LP-Newton methods: times, the growth of iterates, and Tone's table.

python benchmarks/interior_methods.py [times] [bits] [tone] [ellipsoid]

`times` and `bits` read the collections in ../shared/lp. A missed target gives exit status 1.
"""

import sys
import time
import warnings
from fractions import Fraction
from pathlib import Path
from random import Random

import exactlp
from exactlp.methods.interior import Canonical, projective_step
from exactlp.methods.problems import tone_problem

COLLECTIONS = Path(__file__).resolve().parents[2] / "shared" / "lp"
METHODS = ["karmarkar", "affine-scaling", "lp-newton-box", "lp-newton-cone"]
TARGETS = {"afiro": 30, "sc50a": 30, "sc50b": 30, "adlittle": 120, "share2b": 120}
TABLE = {1: (4, 63), 2: (5, 57), 3: (2, 59)}
"""Tone's table 5.1: the iterations of phases I and II."""


def netlib(name):
    return exactlp.read(next((COLLECTIONS / "netlib").glob(f"{name}.*")))


def timed(model, method):
    """The result, which must agree with the default method's, and its seconds of CPU."""
    started = time.process_time()
    result = exactlp.solve(model, method=method)
    seconds, wanted = time.process_time() - started, exactlp.solve(model)
    assert (result.status, result.objective) == (wanted.status, wanted.objective)
    return result, seconds


def times():
    met = True
    files = [path for path in (COLLECTIONS / "small").iterdir() if path.suffix != ".tsv"]
    for method in [*METHODS, "ellipsoid"]:
        total = sum(timed(exactlp.read(path), method)[1] for path in files)
        print(f"{method}: {len(files)} small models in {total:.1f} s of CPU", flush=True)
    for name, target in TARGETS.items():
        for method in METHODS if target == 30 else METHODS[:2]:
            result, seconds = timed(netlib(name), method)
            print(f"{name}, {method}: {seconds:.1f} s (target {target} s)", result.info, flush=True)
            met &= seconds <= target
    return met


def halvings(value):
    return value.denominator.bit_length() - value.numerator.bit_length()


def bits():
    problem, x, sizes = Canonical([[1, 1, -2, 0]], [0, 1, 3, 0]), None, []
    for _ in range(6):
        x = projective_step(problem, x).x
        sizes.append(max(entry.denominator.bit_length() for entry in x))
    print("bits after each unrounded projective step, 4 variables:", sizes)
    model = netlib("afiro")
    optimum = exactlp.solve(model).objective
    print("afiro: step, bits of accuracy in the objective, bits of the iterate")
    met = True
    for method, options, every in [
        ("karmarkar", {"strict": True}, 100),
        ("affine-scaling", {"tolerance": Fraction(1, 2**120)}, 20),
    ]:
        steps = exactlp.solve(model, method=method, **options).trace
        rows = [
            (k, halvings(abs(step.objective - optimum)), step.details["bits"])
            for k, step in enumerate(steps)
        ]
        spare = max(size - max(accuracy, 0) for _, accuracy, size in rows)
        print(f"{method}: {rows[every::every]}; at most {spare} bits over the accuracy")
        met &= spare <= 256
    return met


def iterations(model, **options):
    """The steps of phase I, and those of phase II until Tone's test holds with ε = 10⁻⁶."""
    counts = {"phase I": -1, "phase II": -1}
    for step in exactlp.steps(model, "karmarkar", start="phase-one", strict=True, **options):
        counts[step.phase] += 1
        lower, upper = step.details["range"]
        if step.phase == "phase II" and (upper - lower) * 10**6 <= abs(step.objective) + 1:
            return tuple(counts.values())
    raise AssertionError("the run ended before Tone's test held")


def tone():
    for number, printed in TABLE.items():
        model = tone_problem(number, repaired=True)
        fixed = iterations(model, bound=1000, phase_one_alpha=1, alpha="1/2")
        searched = iterations(model, bound=1000)
        default = exactlp.solve(model, method="karmarkar").info["iterations"]
        print(f"problem {number}: table {printed}, same α {fixed}, line search {searched}", end="")
        print(f"; the defaults reach the exact optimum in {default}")
    return True


def ellipsoid():
    for n in 2, 4, 6, 8, 10, 12:
        random = Random(n)
        rows = [[random.randint(1, 9) for _ in range(n)] for _ in range(n)]
        gains = [random.randint(1, 9) for _ in range(n)]
        result, seconds = timed(exactlp.Model(gains, rows, None, 100, sense="max"), "ellipsoid")
        print(f"{n} by {n}: {result.info['iterations']} cuts in {seconds:.1f} s of CPU", flush=True)
    return True


if __name__ == "__main__":
    warnings.simplefilter("ignore", exactlp.InputWarning)
    parts = {part.__name__: part for part in (times, bits, tone, ellipsoid)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"no such part: {', '.join(sorted(unknown))}; choose from {', '.join(parts)}")
    outcomes = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(0 if all(outcomes) else 1)
