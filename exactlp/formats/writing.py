"""What the model writers share."""

from __future__ import annotations

from collections.abc import Collection

from gmpy2 import mpq, mpz, remove


def literal(value: mpq) -> str:
    """A plain decimal where the value has one, which every solver reads; otherwise `p/q`.

    There is never an exponent, so no large number is taken for infinity.
    """
    rest, twos = remove(value.denominator, 2)
    rest, fives = remove(rest, 5)
    places = max(twos, fives)
    if rest != 1 or not places:
        return str(value)
    digits = str(abs(value) * mpz(10) ** places).rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}"


def unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name
