"""Read and write models, in whichever format."""

from __future__ import annotations

import os
import re

from exactlp.budget import stage
from exactlp.errors import InputError, quoted
from exactlp.formats.files import Path, extension, read_text, write_text
from exactlp.formats.reading import Options
from exactlp.model import Model

_FIRST_WORD = re.compile(r"^[ \t]*([^\s*\\]\S*)", re.MULTILINE)


def read(
    path: Path, *, format: str | None = None, relax: bool = False, huge_is_finite: bool = False
) -> Model:
    """Read an MPS or CPLEX LP file, plain or compressed, taking each number exactly as spelled.

    The content tells the `format` ("mps" or "lp") unless it is given. `relax` drops integrality
    instead of refusing it. `huge_is_finite` reads limits such as 1e30 as numbers, not as infinite.
    """
    with stage("read"):
        text, source, options = read_text(path), os.fspath(path), Options(relax, huge_is_finite)
        if _known(format or _detected(text, source)) == "mps":
            from exactlp.formats.mps_reader import parse_mps

            return parse_mps(text, source, options)
        from exactlp.formats.lp_reader import parse_lp

        return parse_lp(text, source, options)


def write(model: Model, path: Path, *, format: str | None = None) -> None:
    """Write a model exactly, as its extension says: .mps or .lp, then .gz, .bz2 or .xz."""
    from exactlp.formats.lp_writer import format_lp
    from exactlp.formats.mps_writer import format_mps

    formatter = format_mps if _known(format or extension(path)[1:]) == "mps" else format_lp
    write_text(path, formatter(model))


def _known(format: str) -> str:
    if format.lower() not in ("mps", "lp"):
        raise InputError(f"a model's format is 'mps' or 'lp', not {quoted(format)}")
    return format.lower()


def _detected(text: str, source: str) -> str:
    first = _FIRST_WORD.search(text)
    if first is None:
        raise InputError("the file holds no model: it is empty", source)
    word = first[1].lower()
    if word in ("name", "rows", "objsense", "objname"):
        return "mps"
    if word.startswith(("min", "max")):
        return "lp"
    if extension(source) in (".mps", ".lp"):
        return extension(source)[1:]
    line = text.count("\n", 0, first.start()) + 1
    raise InputError(f"{quoted(first[1])} begins neither an MPS nor an LP file", source, line)
