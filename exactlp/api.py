"""The public entry points, which take models, bases and certificates in any accepted form."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from exactlp import checker, solving
from exactlp.basis import Basis
from exactlp.certificate import Certificate
from exactlp.errors import InputError
from exactlp.model import Model
from exactlp.result import Result

if TYPE_CHECKING:
    from exactlp.certifying import Verdict


def solve(
    model: Any,
    *,
    method: str = "auto",
    basis: Any = None,
    time_limit: float | None = None,
    threads: int | None = None,
    **options: Any,
) -> Result:
    """Solve a model exactly: the result is `Optimal`, `Infeasible` or `Unbounded`, and checked.

    `model` is a `Model`, a `ModelBuilder` or a file's path. `basis` (a `Basis` or a path) is a
    warm start, and may come from the model before an edit. `options` go to the `method`. Past
    `time_limit` seconds, `TimeLimitError` is raised. `threads` never changes the answer.
    """
    model = as_model(model)
    start = None if basis is None else _as_basis(basis, model)
    return solving.solve(
        model, method=method, basis=start, time_limit=time_limit, threads=threads, **options
    )


def steps(model: Any, method: str, *, basis: Any = None, **options: Any) -> solving.Run:
    """Begin a method, to take it one `Step` at a time. The run's `result` is what `solve` gives."""
    model = as_model(model)
    start = None if basis is None else _as_basis(basis, model)
    return solving.steps(model, method, basis=start, **options)


def certify(
    model: Any,
    basis: Any,
    *,
    repair: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Say whether a basis is exactly optimal, and list what it violates, with exact amounts.

    With `repair`, go on to the true answer, which the verdict then holds as `result`.
    """
    from exactlp import certifying

    model = as_model(model)
    return certifying.certify(
        model, _as_basis(basis, model), repair=repair, time_limit=time_limit, threads=threads
    )


def check(model: Any, certificate: Any) -> checker.CheckVerdict:
    """Judge a certificate: a `Certificate`, a certificate file's path, or its parsed JSON."""
    if not isinstance(certificate, Certificate):
        from exactlp.formats.certificates import certificate_from_json, read_certificate

        if isinstance(certificate, str | os.PathLike):
            certificate = read_certificate(certificate)
        elif isinstance(certificate, Mapping):
            certificate = certificate_from_json(certificate)
        else:
            raise InputError(f"a {type(certificate).__name__} is not a certificate")
    return checker.check(as_model(model), certificate)


def as_model(given: Any) -> Model:
    """The `Model` that an argument stands for."""
    if isinstance(given, Model):
        return given
    if isinstance(given, str | os.PathLike):
        from exactlp.formats.models import read

        return read(given)
    from exactlp.builder import ModelBuilder

    if isinstance(given, ModelBuilder):
        return given.build()
    raise InputError(f"a {type(given).__name__} is not a model")


def _as_basis(given: Any, model: Model) -> Basis:
    if isinstance(given, Basis):
        return given
    if isinstance(given, str | os.PathLike):
        from exactlp.formats.bases import read_basis

        return read_basis(given, model)
    raise InputError(f"a {type(given).__name__} is not a basis")
