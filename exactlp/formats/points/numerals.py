"""Numbers as spreadsheets spell them: decimal commas, and marks between thousands.

Most spellings can be read in one way only. `1.234` and `1,234` cannot: they take the decimal mark
that the table's other values show, or else the one that goes with its delimiter.
"""

from __future__ import annotations

import re

from exactlp.errors import InputError, quoted
from exactlp.formats.points.listing import Entry

_NUMERIC = re.compile(r"[+\-−]?[.,]?[0-9][0-9.,'’\s]*+([eEdD][+\-−]?[0-9]+)?(\s*/\s*[0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\2[0-9]{3})*+)(?!\2)([.,][0-9]*)?"
)
_OTHER = {".": ",", ",": "."}


def looks_numeric(text: str) -> bool:
    return _NUMERIC.fullmatch(text) is not None


def normalised(entries: list[Entry], delimiter: str) -> list[Entry]:
    """The entries with decimal points and without grouping."""
    texts = [entry.value.replace("−", "-") for entry in entries]
    plain = [None if _AMBIGUOUS.fullmatch(text) else _plain(text) for text in texts]
    marks = {found[1] for found in plain if found and found[1]} or {
        "," if delimiter == ";" else "."
    }
    result = []
    for entry, text, found in zip(entries, texts, plain):
        if found is None and marks != {text[-4]}:
            raise InputError(
                f"{quoted(text)} is ambiguous here: write {text}0 for a decimal, "
                f"or {text[:-4]}{text[-3:]} for thousands",
                line=entry.line,
            )
        result.append(entry._replace(value=text.replace(",", ".") if found is None else found[0]))
    return result


def _plain(text: str) -> tuple[str, str | None]:
    """The plain spelling, and the decimal mark that this one gives away."""
    if grouped := _GROUPED.fullmatch(text):
        whole, separator, decimals = grouped.groups("")
        mark = decimals[:1] or _OTHER.get(separator)
        return whole.replace(separator, "") + decimals.replace(",", "."), mark
    if text.count(",") == 1 and "." not in text and looks_numeric(text):
        return text.replace(",", "."), ","
    return text, "." if "." in text else None
