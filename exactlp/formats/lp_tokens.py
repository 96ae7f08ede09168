"""Split CPLEX LP text into sections of tokens."""

from __future__ import annotations

import re
from typing import NamedTuple

from exactlp.errors import InputError, quoted

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NAME = r"[^\s0-9.+\-*^<>=:\[\]/\\](?:[^\s+\-*^<>=:\[\\]|\[[^\s\[\]\\]*\])*"
_TOKEN = re.compile(
    rf"(?P<number>{_DECIMAL}(?:/{_DECIMAL})?)|(?P<name>{NAME})|(?P<sign>[+-])"
    r"|(?P<relation><=?|>=?|=[<>=]?)|(?P<colon>:)|(?P<other>\S)"
)
KEYWORD = re.compile(
    r"\s*(?:(?P<min>min(?:imi[sz]e|imum)?)|(?P<max>max(?:imi[sz]e|imum)?)"
    r"|(?P<rows>subject\s+to|such\s+that|s\.t\.|st\.?)|(?P<bounds>bounds?)"
    r"|(?P<general>gen(?:erals?)?|integers?)|(?P<binary>bin(?:ary|aries)?)"
    r"|(?P<refused>semi(?:s|-continuous)?|sos|pwl|lazy\s+constraints|user\s+cuts)|(?P<end>end))"
    r"(?=\s|$)(?!\s*(?:[:<>=]|free\s*$))",
    re.IGNORECASE,
)


class Token(NamedTuple):
    kind: str
    text: str
    line: int


class Section(NamedTuple):
    kind: str
    title: str
    line: int
    tokens: list[Token]


def sections(text: str, source: str) -> list[Section]:
    """A keyword opens a section only at the start of a line."""
    found: list[Section] = []
    for number, whole in enumerate(text.split("\n"), 1):
        line, start = whole.partition("\\")[0], 0
        if keyword := KEYWORD.match(line):
            found.append(Section(keyword.lastgroup or "", keyword[0].strip(), number, []))
            start = keyword.end()
        tokens = [Token(t.lastgroup or "", t[0], number) for t in _TOKEN.finditer(line, start)]
        if found:
            found[-1].tokens.extend(tokens)
        elif tokens:
            cause = f"expected Minimize or Maximize, not {quoted(line.strip())}"
            raise InputError(cause, source, number)
    return found
