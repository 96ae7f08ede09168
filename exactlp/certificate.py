"""The claim that the checker judges. docs/certificates.md states what each kind proves."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.errors import InputError, quoted
from exactlp.numbers import Number, abbreviated, exact, fraction
from exactlp.values import Values

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded"]

PARTS: dict[str, tuple[str, ...]] = {
    "optimal": ("x", "y"),
    "infeasible": ("y",),
    "unbounded": ("x", "ray"),
}
"""The vectors that make up a certificate of each status."""

_EMPTY = Values((), ())


@dataclass(frozen=True, init=False, repr=False)
class Certificate:
    """A status and its evidence, by name. An entry that is left out is zero."""

    status: Status
    objective: Fraction | None
    x: Values
    y: Values
    ray: Values

    def __init__(
        self,
        status: Status,
        objective: Number = None,
        x: Mapping[str, Number] = _EMPTY,
        y: Mapping[str, Number] = _EMPTY,
        ray: Mapping[str, Number] = _EMPTY,
    ) -> None:
        if not isinstance(status, str) or status not in PARTS:
            raise InputError(f"the status {quoted(status)} is not one of {', '.join(PARTS)}")
        if (objective is None) == (status == "optimal"):
            raise InputError("an optimal certificate, and no other, states an objective")
        vectors = {"x": x, "y": y, "ray": ray}
        for part, vector in vectors.items():
            if len(vector) and part not in PARTS[status]:
                raise InputError(f"an {status} certificate has no {part}")
        self.__dict__.update(
            {part: Values.of(vector) for part, vector in vectors.items()},
            status=status,
            objective=None if objective is None else fraction(exact(objective)),
        )

    def __repr__(self) -> str:
        value = "" if self.objective is None else f" {abbreviated(self.objective)}"
        return f"<Certificate: {self.status}{value}>"
