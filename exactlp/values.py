"""Exact vectors by name."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice

from gmpy2 import mpq, mpz

from exactlp.errors import InputError, quoted
from exactlp.numbers import (
    ZERO,
    Floats,
    Number,
    abbreviated,
    exact,
    fraction,
    over_common_denominator,
)


class Values(Mapping[str, Fraction]):
    """A read-only mapping from names to Fractions; a position works as a key too.

    Entry k is `scaled[k] / denominator`. The large denominator that a vertex's entries share is
    held once, so sums of entries need no large gcd; `scaled` may keep small ones of its own.
    """

    def __init__(self, names: Sequence[str], scaled: Sequence[mpq], denominator: mpz = 1) -> None:
        if len(names) != len(scaled) or not denominator > 0:
            raise InputError("values need one entry per name and a positive denominator")
        self._names = tuple(names)
        self._scaled = tuple(scaled)
        self._denominator = mpz(denominator)

    @classmethod
    def of(cls, values: Mapping[str, Number], floats: Floats = "decimal") -> Values:
        """From any mapping of names to numbers."""
        if isinstance(values, Values):
            return values
        entries = []
        for name, value in values.items():
            try:
                entries.append(exact(value, floats))
            except InputError as error:
                raise InputError(f"{quoted(name)}: {error.cause}") from None
        return cls(tuple(values), *over_common_denominator(entries))

    @property
    def names(self) -> tuple[str, ...]:
        return self._names

    @property
    def scaled(self) -> tuple[mpq, ...]:
        return self._scaled

    @property
    def denominator(self) -> mpz:
        return self._denominator

    def rationals(self) -> list[mpq]:
        """The entries in order, as gmpy2 rationals in lowest terms."""
        if self._denominator == 1:
            return list(map(mpq, self._scaled))
        return [mpq(entry) / self._denominator for entry in self._scaled]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self._names)}

    def __getitem__(self, key: str | int) -> Fraction:
        if isinstance(key, str) or not hasattr(key, "__index__"):
            key = self._positions[str(key)]
        elif not -len(self) <= key < len(self):
            raise KeyError(key)
        return fraction(mpq(self._scaled[key]) / self._denominator)

    def __contains__(self, key: object) -> bool:
        return key in self._positions

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __repr__(self) -> str:
        shown = [f"{name!r}: {abbreviated(self[name], 40)}" for name in islice(self, 8)]
        if len(self) > len(shown):
            shown.append(f"... {len(self) - len(shown)} more")
        return "{" + ", ".join(shown) + "}"


def reordered(vector: Values, names: tuple[str, ...]) -> Values:
    """The vector with one entry for each of these names, in their order; a missing one is 0."""
    if vector.names == names:
        return vector
    given = dict(zip(vector.names, vector.scaled))
    return Values(names, [given.get(name, ZERO) for name in names], vector.denominator)
