"""Every error and warning that exactlp raises on purpose."""

from __future__ import annotations


class ExactLPError(Exception):
    """The base of all exactlp errors."""


class InputError(ExactLPError, ValueError):
    """Unusable input. The message gives the file and line, where there are any, and the cause."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        return located(self.cause, self.source, self.line)


class LimitError(ExactLPError):
    """A limit ended the run before anything was proven."""


class TimeLimitError(LimitError, TimeoutError):
    """The time limit ran out."""


class InternalError(ExactLPError):
    """A method ended without an answer that the checker accepts: a fault in exactlp."""


class InputWarning(UserWarning):
    """The input was read under a convention on which other programs disagree."""


def located(cause: str, source: str | None, line: int | None) -> str:
    """`file:line: cause`, with whichever of the first two are known."""
    place = ":".join(str(part) for part in (source, line) if part is not None)
    return f"{place}: {cause}" if place else cause


def quoted(text: object, width: int = 60) -> str:
    """A user's text for a message: quoted, with control characters escaped, and cut if long."""
    shown = str(text)
    return repr(shown if len(shown) <= width else shown[: width - 3] + "...")
