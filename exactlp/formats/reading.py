"""What the model readers share: their options, their numbers, and where an error is."""

from __future__ import annotations

import warnings
from typing import NamedTuple

from gmpy2 import mpq, mpz

from exactlp.errors import InputError, InputWarning, located, quoted
from exactlp.numbers import infinite_sign, parse


class Options(NamedTuple):
    relax: bool = False
    huge_is_finite: bool = False


class Numbers(dict[str, mpq]):
    """Each spelling's value, parsed once: models repeat their numbers, and then share them."""

    def __missing__(self, spelling: str) -> mpq:
        value = self[spelling] = parse(spelling)
        return value


class Reader:
    """The state of reading one file."""

    def __init__(self, source: str, options: Options) -> None:
        self.source, self.options = source, options
        self.line = 0
        self.numbers = Numbers()
        self._warnings: dict[str, tuple[str, int, int]] = {}

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.source, self.line or None)

    def warn(self, kind: str, cause: str) -> None:
        """Note a warning; of each kind, only the first is spelled out."""
        first, line, count = self._warnings.get(kind, (cause, self.line, 0))
        self._warnings[kind] = first, line, count + 1

    def give_warnings(self) -> None:
        for cause, line, count in self._warnings.values():
            more = f" (and {count - 1} more like it)" if count > 1 else ""
            warnings.warn(
                located(cause + more, self.source, line or None), InputWarning, stacklevel=4
            )

    def integer(self, what: str) -> None:
        """Refuse an integrality condition, or drop it if asked to."""
        if not self.options.relax:
            raise self.error(
                f"{what} asks for integer variables; exactlp solves linear programs "
                "(--relax, or relax=True, drops integrality)"
            )

    def limit(self, spelling: str, sign: int) -> mpq | None:
        """A lower (`sign` -1) or upper (+1) limit, or (0) one that must be finite."""
        if spelling not in self.numbers and (direction := infinite_sign(spelling)):
            if direction != sign:
                raise self.error(f"{quoted(spelling)} here leaves no finite value possible")
            return None
        value = self.numbers[spelling]
        if not -_HUGE < value < _HUGE and self._means_infinity(spelling, value * sign):
            self.warn(
                "infinity",
                f"{quoted(spelling)} is read as infinite "
                "(--huge-is-finite, or huge_is_finite=True, reads it as a number)",
            )
            return None
        return value

    def _means_infinity(self, spelling: str, size: mpq) -> bool:
        """A power of ten from 1e30 up in exponent form, or the largest double."""
        if self.options.huge_is_finite or size < 0 or set(spelling).isdisjoint("eEdD"):
            return False
        return str(size).rstrip("0") == "1" or 179 * _E306 < size < 181 * _E306


_HUGE = mpq(10**30)
_E306 = mpz(10) ** 306
