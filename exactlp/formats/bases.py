"""Basis files in the MPS basis format.

Rows are basic and columns at their lower bound unless a line says otherwise. `XU`/`XL column row`
makes the column basic and puts the row's activity at its upper/lower side; `UL`/`LL column` puts a
column at its upper/lower bound.
"""

from __future__ import annotations

import os

from exactlp.basis import BASIC, LOWER, UPPER, Basis, State, settled, slack_states
from exactlp.errors import InputError, quoted
from exactlp.formats.files import Path, read_text, write_text
from exactlp.formats.mps_reader import fixed_fields
from exactlp.formats.mps_writer import check_names, record
from exactlp.model import Model


def read_basis(path: Path, model: Model) -> Basis:
    """Read a basis of this model."""
    source, states = os.fspath(path), slack_states(model.data)
    blanks = any(" " in name for name in model.row_names + model.column_names)
    seen: set[int] = set()
    number = 0
    for number, line in enumerate(read_text(path).split("\n"), 1):
        word = "".join(line.split()[:1]).upper()
        if word == "ENDATA":
            return Basis.from_states(model, settled(model.data, states))
        if word in ("", "NAME") or word.startswith("*"):
            continue
        try:
            for k, state in _changes(model, word, fixed_fields(line) if blanks else line.split()):
                if k in seen:
                    name = (model.column_names + model.row_names)[k]
                    raise InputError(f"{quoted(name)} is given a second state")
                seen.add(k)
                states[k] = state
        except InputError as error:
            raise InputError(error.cause, source, number) from None
    raise InputError("the file ends without ENDATA: it may be cut short", source, number)


def _changes(model: Model, kind: str, fields: list[str]) -> list[tuple[int, State]]:
    if kind in ("XU", "XL") and len(fields) >= 3:
        column, row = model.column_index(fields[1]), model.data.n + model.row_index(fields[2])
        return [(column, BASIC), (row, UPPER if kind == "XU" else LOWER)]
    if kind in ("UL", "LL") and len(fields) >= 2:
        return [(model.column_index(fields[1]), UPPER if kind == "UL" else LOWER)]
    raise InputError("expected XU or XL with a column and a row, or UL or LL with a column")


def write_basis(basis: Basis, path: Path, model: Model) -> None:
    """Write a basis of this model."""
    check_names(model.row_names + model.column_names)
    states, n = basis.states(model), model.data.n
    basic = [name for name, state in zip(model.column_names, states) if state == BASIC]
    tight = [(name, state) for name, state in zip(model.row_names, states[n:]) if state != BASIC]
    if len(basic) != len(tight):
        raise InputError(f"the basis has {len(basic)} basic columns but {len(tight)} tight rows")
    lines = [f"NAME          {' '.join(model.name.split())}".rstrip()]
    lines += [record("XU" if at == UPPER else "XL", j, i) for j, (i, at) in zip(basic, tight)]
    lines += [record("UL", name) for name, at in zip(model.column_names, states) if at == UPPER]
    write_text(path, "\n".join([*lines, "ENDATA", ""]))
