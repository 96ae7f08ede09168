"""A claim: one statement, where it comes from, the outcome expected of it, and its check."""

from __future__ import annotations

import copy
import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactlp import InputError
from proofs.outcome import Outcome, Status

if TYPE_CHECKING:
    from concurrent.futures import Executor

CASES = 100
"""How many cases a sweep draws by default."""


class Claim:
    """Made by the `claim` decorator. pytest collects it as a test, whatever its name."""

    __test__ = True

    id: str
    statement: str
    hypotheses: str
    source: str
    expected: Status
    correction: str | None
    """For a claim that is expected to be refuted, the id of the one that mends it."""
    given: Mapping[str, Any]
    examples: tuple[Mapping[str, Any], ...]
    share: Fraction
    constants: Mapping[str, Any]
    """The check's keyword-only arguments, where a variant has changed them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = self.__wrapped__ = function
        self.__name__, self.__doc__ = function.__name__, function.__doc__
        self.__signature__ = inspect.Signature()  # its arguments are not pytest's fixtures
        parameters = inspect.signature(function).parameters.values()
        self.arguments = tuple(p.name for p in parameters if p.default is p.empty)
        self._adjustable = [p.name for p in parameters if p.default is not p.empty]

    def _validated(self) -> Claim:
        def refuse(cause: str) -> InputError:
            code = self.function.__code__
            return InputError(
                f"the claim {self.id!r} {cause}", code.co_filename, code.co_firstlineno
            )

        possible = "held" if self.arguments else "proved", "refuted"
        if not isinstance(self.id, str) or not re.fullmatch(r"\w[\w.+-]*", self.id):
            raise refuse("needs an id of letters, digits, dots and hyphens")
        if self.expected not in possible:
            takes = "takes cases" if self.arguments else "takes no case"
            raise refuse(f"{takes}, so it can be expected to be {' or '.join(possible)}")
        if self.arguments and not (self.given or self.examples):
            raise refuse("takes arguments, but has neither given= nor examples=")
        for case in [*self.examples, *[self.given] * bool(self.given)]:
            if not isinstance(case, Mapping) or set(case) != set(self.arguments):
                names = ", ".join(self.arguments) or "no arguments"
                raise refuse(f"takes {names}: given= and each example must be a dict of just these")
        for name, way in self.given.items():
            if not (hasattr(way, "flatmap") or callable(way)):
                raise refuse(f"must be given a strategy for {name}, or a function that makes one")
        for name in self.constants.keys() - self._adjustable:
            raise refuse(
                f"has no constant {name!r} (it has {', '.join(self._adjustable) or 'none'})"
            )
        if not 0 < self.share <= 1:
            raise refuse("must have a share above 0, and at most 1")
        return self

    def variant(
        self,
        id: str | None = None,
        statement: str | None = None,
        *,
        expected: Status | None = None,
        witness: Mapping[str, Any] | None = None,
        **constants: Any,
    ) -> Claim:
        """The same check with other values for its keyword arguments: a twin, or a conjecture.

        With a `witness`, that is its only case. A variant with a new id that is expected to be
        refuted has this claim as its correction.
        """
        other = copy.copy(self)
        other.id, other.constants = id or self.id, {**self.constants, **constants}
        other.expected = expected or ("refuted" if witness is not None else self.expected)
        if statement is not None:
            other.statement, other.hypotheses = " ".join(statement.split()), ""
        if witness is not None:
            other.given, other.examples = {}, (witness,)
        if other.expected == "refuted" and other.id != self.id:
            other.correction = self.correction or self.id
        return other._validated()

    def check(
        self,
        *,
        cases: int = CASES,
        seed: int = 0,
        model: Any = None,
        executor: Executor | None = None,
        shrink: bool = True,
    ) -> Outcome:
        """Run the check; the options are those of `proofs.check`."""
        from proofs.runner import check

        return check(self, cases=cases, seed=seed, model=model, executor=executor, shrink=shrink)[0]

    def __call__(self) -> None:
        """Raise AssertionError, with the counter-example, unless the outcome is as expected."""
        __tracebackhide__ = True
        if not (outcome := self.check()).as_expected:
            raise AssertionError(str(outcome))

    def __repr__(self) -> str:
        return f"<Claim: {self.id}, expected {self.expected}>"


def claim(
    id: str | Callable[..., Any] | None = None,
    *,
    source: str = "",
    hypotheses: str = "",
    given: Mapping[str, Any] = {},
    examples: Iterable[Mapping[str, Any]] = (),
    expected: Status | None = None,
    correction: str | None = None,
    share: Fraction | int = 1,
) -> Callable[[Callable[..., Any]], Claim]:
    """Make a function a claim. Its docstring is the statement, and its name the default id.

    A function with arguments checks one case, with `assume`, `at_most`, `require` or `assert`. It
    runs on the `examples`, then on cases drawn from `given`: for each argument a Hypothesis
    strategy, or a function of earlier arguments that returns one. At best it has *held*. A slow
    check may take a `share` of the usual number of cases.

    A function without arguments is a proof, made of outcomes of `prove`, `identity` and `fact`.
    Those that it returns are the statement itself, and can refute it. Those that it yields are
    steps of an argument, and leave it undecided if they fail.

    Arguments with defaults are the claim's constants, which `Claim.variant` changes.
    """
    if callable(id):  # used without parentheses
        return claim()(id)  # type: ignore[return-value]

    def decorate(function: Callable[..., Any]) -> Claim:
        made = Claim(function)
        made.id = function.__name__.replace("_", "-") if id is None else id
        made.statement = " ".join((function.__doc__ or "").split())
        made.source, made.hypotheses, made.correction = source, hypotheses, correction
        made.expected = expected or ("held" if made.arguments else "proved")
        made.given, made.examples = given, tuple(examples)
        made.share, made.constants = Fraction(share), {}
        return made._validated()

    return decorate
