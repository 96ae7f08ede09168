"""`exactlp check`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.budget import stage
from exactlp.checker import check
from exactlp.cli import common
from exactlp.cli.progress import running
from exactlp.errors import InputError
from exactlp.formats.certificates import read_certificate
from exactlp.numbers import describe, text


def add_arguments(parser: ArgumentParser) -> None:
    common.add_model(parser)
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a certificate file")
    common.add_full(parser)


def run(arguments: Namespace) -> int:
    with running(arguments):
        model = common.read_model(arguments)
        certificate = read_certificate(arguments.certificate)
        with stage("check"):
            verdict = check(model, certificate)
    if verdict.foreign:
        raise InputError(f"this is for another model: {verdict.reason}", arguments.certificate)
    status, objective = certificate.status, certificate.objective
    if arguments.json:
        value = None if objective is None else text(objective)
        common.print_json(
            {"valid": verdict.valid, "reason": verdict.reason, "status": status, "objective": value}
        )
    elif not verdict:
        print(verdict)
    elif objective is None:
        print(f"valid: the model is {status}")
    else:
        print(f"valid: the optimum is {describe(objective, arguments.full)}")
    return 0 if verdict else 1
