"""Where an argument becomes a `Model` or a `Basis`, for public functions of every layer."""

from __future__ import annotations

import os
from typing import Any

from exactlp.basis import Basis
from exactlp.errors import InputError
from exactlp.model import Model
from exactlp.numbers import Floats, check_floats


def as_model(given: Any, *, floats: Floats = "decimal", relax: bool = False) -> Model:
    """The `Model` that an argument stands for.

    That is a `Model`, a `ModelBuilder`, a file's path, a `highspy.Highs`, a gurobipy, PuLP or Pyomo
    model, or `linprog`'s arguments in a dict or a tuple. `floats` says what their floats mean;
    `relax` drops integrality instead of refusing it.
    """
    check_floats(floats)
    if isinstance(given, Model):
        return given
    if isinstance(given, str | os.PathLike):
        from exactlp.formats.models import read

        return read(given, relax=relax)
    from exactlp.builder import ModelBuilder

    if isinstance(given, ModelBuilder):
        return given.build()
    from exactlp.interop.live import load

    return load(given, floats, relax).model


def as_basis(given: Any, model: Model) -> Basis:
    """The `Basis` that an argument stands for: itself, or a basis file's path."""
    if isinstance(given, Basis):
        return given
    if isinstance(given, str | os.PathLike):
        from exactlp.formats.bases import read_basis

        return read_basis(given, model)
    hint = "; certify takes a point as point=" if hasattr(given, "__len__") else ""
    raise InputError(f"a {type(given).__name__} is not a basis{hint}")
