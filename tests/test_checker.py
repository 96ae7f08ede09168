"""The checker agrees with a literal reading of docs/certificates.md, on true and mutated proofs."""

import ast
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import Certificate, Model, Values, check
from tests.support import ROOT, brute_force, dot, models, numbers


def within(values, lowers, uppers, scale=1):
    return all(
        (lower is None or value >= scale * lower) and (upper is None or value <= scale * upper)
        for value, lower, upper in zip(values, lowers, uppers, strict=True)
    )


def is_valid(model, status, objective, x, y, ray):
    A, sign = model.dense(), -1 if model.sense == "max" and status != "infeasible" else 1
    lowers, uppers = model.lower + model.row_lower, model.upper + model.row_upper
    feasible = within([*x, *(dot(row, x) for row in A)], lowers, uppers)
    if status == "unbounded":
        free = within([*ray, *(dot(row, ray) for row in A)], lowers, uppers, 0)
        return feasible and free and sign * dot(model.c, ray) < 0
    costs = model.c if status == "optimal" else [0] * len(x)
    d = [c - dot([row[j] for row in A], y) for j, c in enumerate(costs)]
    terms = [(v, lo if sign * v > 0 else up) for v, lo, up in zip([*d, *y], lowers, uppers) if v]
    if any(limit is None for _, limit in terms):
        return False
    bound = sum(v * limit for v, limit in terms)
    if status == "infeasible":
        return bound > 0
    return feasible and dot(model.c, x) == bound == objective - model.offset


@settings(max_examples=400)
@given(models(), st.data())
def test_mutated_certificates(model, data):
    proof = exactlp.solve(model).certificate
    names = {"x": model.column_names, "y": model.row_names, "ray": model.column_names}
    parts = {part: [getattr(proof, part).get(k, 0) for k in names[part]] for part in names}
    status, objective = proof.status, proof.objective
    assert is_valid(model, status, objective, **parts)
    change = data.draw(st.sampled_from([1, -1, Fraction(1, 10**40), Fraction(-1, 10**40)]))
    target = data.draw(st.sampled_from(["objective", "status", *names]))
    if target == "status":
        status, objective = data.draw(st.sampled_from(["optimal", "infeasible", "unbounded"])), 0
        parts["ray"] = [data.draw(numbers) for _ in parts["ray"]]
    elif target == "objective" and status == "optimal":
        objective += change
    elif parts.get(target):
        parts[target][data.draw(st.integers(0, len(parts[target]) - 1))] += change
    kept = {"optimal": ("x", "y"), "infeasible": ("y",), "unbounded": ("x", "ray")}[status]
    mutant = Certificate(
        status,
        objective if status == "optimal" else None,
        **{part: dict(zip(names[part], parts[part])) for part in kept},
    )
    verdict = check(model, mutant)
    assert bool(verdict) == is_valid(model, status, objective, **parts)
    if verdict:
        assert (mutant.status, mutant.objective) == brute_force(model)


MODEL = Model([3, 2], [[1, 1], [1, 3]], row_upper=[4, 6], upper=[3, None], sense="max")
X, Y = {"x1": 3, "x2": 1}, {"r1": 2}


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (Certificate("optimal", 11, X, Y), None),
        (Certificate("optimal", 12, X, Y), "x gives the objective 11, not 12"),
        (Certificate("optimal", 12, {"x1": 4}, Y), "upper limit of column 'x1' by 1"),
        (Certificate("optimal", 11, {"x1": 1, "x2": 4}, Y), "upper limit of row 'r1' by 1"),
        (Certificate("optimal", 11, X, {"r1": 3}), "misses the objective by 1"),
        (Certificate("optimal", 11, X, {"r1": 1}), "column 'x2' needs an upper limit"),
        (Certificate("optimal", 11, X, {"r1": 5, "r2": -1}), "row 'r2' needs a lower limit"),
        (Certificate("optimal", 11, {**X, "x9": 0}, Y), "no column named 'x9'"),
        (Certificate("optimal", 11, Values(["x1", "x2"], [3.0, 1]), Y), "not an exact rational"),
        (Certificate("infeasible"), "no contradiction"),
        (Certificate("unbounded", x=X), "does not improve"),
        (Certificate("unbounded", x=X, ray={"x2": 1}), "ray breaks the upper limit of row 'r1'"),
    ],
)
def test_a_verdict_says_what_fails(certificate, reason):
    verdict = check(MODEL, certificate)
    assert verdict.valid if reason is None else not verdict and reason in verdict.reason


@pytest.mark.parametrize("crossed", [{"lower": 2, "upper": 1}, {"row_lower": 1, "row_upper": 0}])
def test_crossed_limits_need_no_multipliers(crossed):
    model = Model([1], [[1]], **crossed)
    assert check(model, Certificate("infeasible"))
    assert exactlp.solve(model).status == "infeasible"


def test_the_checker_is_small_and_imports_no_solver():
    source = (ROOT / "exactlp" / "checker.py").read_text(encoding="utf-8")
    imported = {n.module for n in ast.walk(ast.parse(source)) if isinstance(n, ast.ImportFrom)}
    ours = {name.removeprefix("exactlp.") for name in imported if name.startswith("exactlp")}
    assert ours <= {"certificate", "errors", "model", "numbers", "values"}
    assert source.count("\n") <= 250
