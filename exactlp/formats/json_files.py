"""JSON read strictly: no repeated keys, limited nesting, and integers of any length."""

from __future__ import annotations

import json
from typing import Any

from gmpy2 import mpz

from exactlp.errors import InputError, quoted
from exactlp.formats.files import Path, read_text, source_name
from exactlp.formats.limits import MAX_JSON_DEPTH

_TOO_DEEP = f"the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels"


def read_json(path: Path) -> Any:
    text, source = read_text(path, long_lines=True), source_name(path)
    try:
        content = json.loads(text, object_pairs_hook=_without_repeats, parse_int=mpz)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", source, error.lineno) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, source) from None
    except InputError as error:
        raise InputError(error.cause, source) from None
    level = [content]
    for _ in range(MAX_JSON_DEPTH):
        level = [inner for outer in level for inner in _containers(outer)]
    if level:
        raise InputError(_TOO_DEEP, source)
    return content


def _containers(value: Any) -> list[Any]:
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return [inner for inner in inside if isinstance(inner, dict | list)]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise InputError(f"the key {quoted(key)} repeats")
        content[key] = value
    return content
