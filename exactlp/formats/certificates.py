"""Certificate files, as docs/certificates.md specifies them."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq, mpz

from exactlp.budget import stage
from exactlp.certificate import PARTS, Certificate
from exactlp.errors import InputError, quoted
from exactlp.formats.files import Path, read_text, write_text
from exactlp.numbers import parse, text
from exactlp.values import Values

FORMAT = "exactlp-certificate"
VERSION = 1


def spelled(values: Values, zeros: bool = False) -> dict[str, str]:
    """A vector's entries as `p/q` in lowest terms, by name."""
    denominators: dict[mpz, str] = {1: ""}  # few are distinct, and they can be very long
    entries = {}
    for name, value in zip(values.names, values.rationals()):
        if value or zeros:
            if (below := value.denominator) not in denominators:
                denominators[below] = f"/{below}"
            entries[name] = str(value.numerator) + denominators[below]
    return entries


def certificate_to_json(certificate: Certificate) -> dict[str, Any]:
    content: dict[str, Any] = {"format": FORMAT, "version": VERSION, "status": certificate.status}
    if certificate.objective is not None:
        content["objective"] = text(certificate.objective)
    for part in PARTS[certificate.status]:
        content[part] = spelled(getattr(certificate, part))
    return content


def write_certificate(certificate: Certificate, path: Path) -> None:
    """Write a certificate as JSON; a name that ends in .gz, .bz2 or .xz compresses it."""
    with stage("write"):
        write_text(path, json.dumps(certificate_to_json(certificate), indent=1) + "\n")


def read_certificate(path: Path) -> Certificate:
    """Read a certificate file. This judges its form only; `check` judges its claim."""
    source = os.fspath(path)
    with stage("read"):
        content = read_text(path)
        try:
            return certificate_from_json(
                json.loads(content, object_pairs_hook=_without_repeats, parse_int=mpz)
            )
        except json.JSONDecodeError as error:
            raise InputError(f"not valid JSON: {error.msg}", source, error.lineno) from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply", source) from None
        except InputError as error:
            raise InputError(error.cause, source) from None


def certificate_from_json(content: Any) -> Certificate:
    if not isinstance(content, Mapping) or content.get("format") != FORMAT:
        raise InputError(f'this is not a certificate: it lacks "format": "{FORMAT}"')
    if (version := content.get("version")) != VERSION or version is True:
        raise InputError(f"this exactlp reads certificates of version 1, not {quoted(version)}")
    vectors = {}
    for part in ("x", "y", "ray"):
        entries = content.get(part, {})
        if not isinstance(entries, Mapping):
            raise InputError(f'"{part}" must map names to numbers')
        vectors[part] = {name: _number(value, part, name) for name, value in entries.items()}
    objective = content.get("objective")
    value = None if objective is None else _number(objective, "objective")
    return Certificate(content.get("status", ""), value, **vectors)


def _number(spelling: Any, part: str, name: str | None = None) -> mpq:
    try:
        if not isinstance(spelling, str):
            raise InputError('a number must be written as a string, such as "1/3"')
        return parse(spelling)
    except InputError as error:
        place = part if name is None else f"{part}[{quoted(name)}]"
        raise InputError(f"{place}: {error.cause}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise InputError(f"the key {quoted(key)} repeats")
        content[key] = value
    return content
