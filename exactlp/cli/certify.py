"""`exactlp certify`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from fractions import Fraction
from typing import Any

from exactlp.api import certify
from exactlp.certifying import Verdict
from exactlp.cli import common, outputs
from exactlp.cli.progress import running
from exactlp.numbers import describe, text


def add_arguments(parser: ArgumentParser) -> None:
    common.add_model(parser)
    parser.add_argument("--basis", metavar="FILE", required=True, help="the basis to judge")
    parser.add_argument("--repair", action="store_true", help="go on to the true answer")
    common.add_limits(parser)
    common.add_full(parser)
    outputs.add_arguments(parser)


def run(arguments: Namespace) -> int:
    common.check_outputs(outputs.paths(arguments), [arguments.model, arguments.basis])
    with running(arguments):
        verdict = certify(common.read_model(arguments), arguments.basis, repair=arguments.repair)
        outputs.write(arguments, verdict.result)
    if arguments.json:
        common.print_json(_json(verdict, arguments.full))
    else:
        _print(verdict, arguments.full)
    return 1 if verdict.result is None else 0


def _text(value: Fraction | None) -> str | None:
    return None if value is None else text(value)


def _json(verdict: Verdict, full: bool) -> dict[str, Any]:
    content = {
        "optimal": verdict.optimal,
        "violations": [
            {"kind": v.kind, "entity": v.entity, "name": v.name, "amount": _text(v.amount)}
            for v in verdict.violations
        ],
        "given_objective": _text(verdict.objective),
        "gap": _text(verdict.gap),
        "basis_changes": verdict.basis_changes,
    }
    return {**content, **(common.result_json(verdict.result, full) if verdict.result else {})}


def _print(verdict: Verdict, full: bool) -> None:
    count = len(verdict.violations)
    if verdict.optimal:
        print(f"exactly optimal: the objective is {describe(verdict.objective, full)}")
        return
    print(f"not optimal: {count} violation{'s' * (count != 1)}")
    for violation in verdict.violations[: None if full else common.SHOWN]:
        print(f"  {common.printable(violation.describe(full))}")
    if count > common.SHOWN and not full:
        print(f"  and {count - common.SHOWN} more (--full prints them)")
    if verdict.objective is not None:
        print(f"its objective: {describe(verdict.objective, full)}")
    if verdict.result is None:
        print("--repair goes on to the true answer")
        return
    print("\nrepaired:")
    common.print_result(verdict.result, full)
    if verdict.gap is not None:
        print(f"the given objective less the optimum: {describe(verdict.gap, full)}")
    if verdict.basis_changes is not None:
        print(f"basic variables exchanged: {verdict.basis_changes}")
