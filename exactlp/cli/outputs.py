"""The files that `solve` and `certify` write from a proven result."""

from __future__ import annotations

import warnings
from argparse import ArgumentParser, Namespace

from exactlp.errors import InputWarning
from exactlp.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("files to write")
    group.add_argument("--certificate", metavar="OUT", help="the certificate, as JSON")
    group.add_argument("--write-basis", metavar="OUT", help="the optimal basis")


def paths(arguments: Namespace) -> list[str | None]:
    return [arguments.certificate, arguments.write_basis]


def write(arguments: Namespace, result: Result | None) -> None:
    if result is None:
        for path in filter(None, paths(arguments)):
            _skipped(path, "nothing was proven (--repair goes on to the true answer)")
        return
    if arguments.certificate:
        from exactlp.formats.certificates import write_certificate

        write_certificate(result.certificate, arguments.certificate)
    if arguments.write_basis and result.basis is None:
        _skipped(arguments.write_basis, f"this {result.status} answer has no basis")
    elif arguments.write_basis and result.basis is not None:
        from exactlp.formats.bases import write_basis

        write_basis(result.basis, arguments.write_basis, result.model)


def _skipped(path: str, cause: str) -> None:
    warnings.warn(f"{path} is not written: {cause}", InputWarning, stacklevel=1)
