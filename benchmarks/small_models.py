"""Many small LPs in one process, beside sympy, pycddlib and z3; and the command's start-up.

python benchmarks/small_models.py [--count 1000] [--model afiro.mps]
"""

from __future__ import annotations

import argparse
import statistics
import sys
import time
from contextlib import suppress
from fractions import Fraction
from random import Random

from solvers import EXACTLP, measure

import exactlp

Problem = tuple[list[int], list[list[int]], list[int]]


def random_problem(generator: Random) -> Problem:
    """min c·x over Ax <= b, x >= 0: feasible at a random point, bounded by its last row."""
    A = [[generator.randint(-9, 9) for _ in range(10)] for _ in range(4)]
    A.append([generator.randint(1, 9) for _ in range(10)])
    x = [generator.randint(0, 3) for _ in range(10)]
    b = [sum(a * v for a, v in zip(row, x)) + generator.randint(0, 9) for row in A]
    return [generator.randint(-9, 9) for _ in range(10)], A, b


def with_linprog(c: list[int], A: list[list[int]], b: list[int]) -> Fraction:
    return exactlp.linprog(c, A, b).fun


def with_solve(c: list[int], A: list[list[int]], b: list[int]) -> Fraction | None:
    return exactlp.solve(exactlp.Model(c, A, row_upper=b)).objective


def with_sympy(c: list[int], A: list[list[int]], b: list[int]) -> Fraction:
    from sympy.solvers.simplex import linprog

    return Fraction(str(linprog(c, A, b)[0]))


def with_cdd(c: list[int], A: list[list[int]], b: list[int]) -> Fraction:
    import cdd.gmp

    rows = [[side, *(-a for a in row)] for row, side in zip(A, b)]
    rows += [[0, *(int(k == j) for k in range(len(c)))] for j in range(len(c))]
    lp = cdd.gmp.linprog_from_array([*rows, [0, *c]], cdd.LPObjType.MIN)
    cdd.gmp.linprog_solve(lp)
    return lp.obj_value


def with_z3(c: list[int], A: list[list[int]], b: list[int]) -> Fraction:
    import z3

    x, search = z3.RealVector("x", len(c)), z3.Optimize()
    search.add(*(v >= 0 for v in x))
    search.add(*(z3.Sum([a * v for a, v in zip(row, x)]) <= side for row, side in zip(A, b)))
    objective = search.minimize(z3.Sum([a * v for a, v in zip(c, x)]))
    search.check()
    return Fraction(str(objective.value()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--model", help="a small model file, to time the command on")
    arguments = parser.parse_args()
    generator = Random(1)
    problems = [random_problem(generator) for _ in range(arguments.count)]
    seconds, answers = {}, {}
    for solver in with_solve, with_linprog, with_sympy, with_cdd, with_z3:
        with suppress(ImportError):
            solver(*problems[0])  # imports are not timed
            seconds[solver], answers[solver] = 0.0, []
    for start in range(0, len(problems), 50):  # in turn, so that a machine's drift hits all alike
        for solver in seconds:
            started = time.perf_counter()
            answers[solver] += [solver(*problem) for problem in problems[start : start + 50]]
            seconds[solver] += time.perf_counter() - started
    for solver, spent in seconds.items():
        wrong = sum(a != b for a, b in zip(answers[solver], answers[with_solve]))
        name, ratio = solver.__name__.removeprefix("with_"), seconds[with_sympy] / spent
        print(f"{name:8} {spent:7.3f} s, {ratio:4.1f} times sympy's speed, {wrong} differ")
    if arguments.model:
        commands = [sys.executable, "-c", "import gmpy2"], [EXACTLP, "solve", arguments.model]
        runs = [[measure(command, 60)[0]["seconds"] for command in commands] for _ in range(21)]
        bare, ours = map(statistics.median, zip(*runs))
        print(f"import gmpy2 {bare:.3f} s, exactlp solve {ours:.3f} s: {ours / bare:.2f} times")


if __name__ == "__main__":
    main()
