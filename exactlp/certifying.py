"""Is this basis exactly optimal, and if not, what does it violate?"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from gmpy2 import mpq

from exactlp.basis import BASIC, Basis, State
from exactlp.budget import checkpoint, limited
from exactlp.certificate import Certificate
from exactlp.engine import proposals
from exactlp.engine.pipeline import repairs
from exactlp.engine.vertex import Vertex
from exactlp.model import Model
from exactlp.numbers import describe, fraction
from exactlp.result import Result
from exactlp.solving import proven


@dataclass(frozen=True)
class Violation:
    """One way in which a basis or a point fails to be optimal.

    `kind` is `"lower"` or `"upper"` for a broken limit, `"reduced-cost"` for a reduced cost (on a
    row, its multiplier) of the wrong sign, and `"singular"` for a column that cannot be basic or a
    row that cannot be tight beside the others. `amount` is positive, and None for `"singular"`.
    """

    kind: Literal["lower", "upper", "reduced-cost", "singular"]
    entity: Literal["row", "column"]
    name: str
    amount: Fraction | None

    def describe(self, full: bool = False) -> str:
        subject = f"{self.entity} {self.name}"
        if self.amount is None:
            return f"{subject} makes the basis singular"
        limit = "side" if self.entity == "row" else "bound"
        price = "multiplier" if self.entity == "row" else "reduced cost"
        fault = {
            "lower": f"is below its lower {limit}",
            "upper": f"is above its upper {limit}",
            "reduced-cost": f"has a {price} of the wrong sign",
        }[self.kind]
        return f"{subject} {fault} by {describe(self.amount, full)}"

    def __repr__(self) -> str:
        return f"<Violation: {self.describe()}>"


@dataclass(frozen=True, repr=False)
class Verdict:
    """The judgement on what was given. Truthy when that is exactly optimal."""

    optimal: bool
    violations: tuple[Violation, ...]
    objective: Fraction | None
    """The exact objective of what was given; None for a singular basis."""
    result: Result | None = None
    """The proven answer: present when what was given is optimal, or after a repair."""
    basis_changes: int | None = None
    """How many of the given basic variables are not basic in the proven optimal basis."""

    @property
    def gap(self) -> Fraction | None:
        """The given objective less the true optimum, where both are known."""
        if self.objective is None or self.result is None or self.result.objective is None:
            return None
        return self.objective - self.result.objective

    @property
    def certificate(self) -> Certificate | None:
        return None if self.result is None else self.result.certificate

    def __bool__(self) -> bool:
        return self.optimal

    def __repr__(self) -> str:
        state = "optimal" if self.optimal else f"not optimal, {len(self.violations)} violated"
        return f"<Verdict: {state}{'' if self.result is None else f'; {self.result!r}'}>"


def certify(
    model: Model,
    basis: Basis,
    *,
    repair: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Judge a basis in exact arithmetic; see `exactlp.certify`."""
    given = basis.states(model)
    with limited(time_limit, threads):
        checkpoint()
        vertex = Vertex(model.data.minimizing(), given)
        violations = _violations(model, given, vertex)
        objective = None
        if vertex.states == given:
            objective = fraction(-vertex.objective if model.data.maximize else vertex.objective)
        result = None
        if not violations:
            result = proven(model, proposals.optimal(model, vertex), "certify")
        elif repair:
            result = proven(model, repairs(model, vertex), "auto")
    changes = None
    if result is not None and result.status == "optimal" and result.basis is not None:
        final = result.basis.states(model)
        changes = sum(old == BASIC and new != BASIC for old, new in zip(given, final))
    return Verdict(not violations, violations, objective, result, changes)


def _violations(model: Model, given: list[State], vertex: Vertex) -> tuple[Violation, ...]:
    n, names = model.data.n, model.column_names + model.row_names

    def violation(
        kind: Literal["lower", "upper", "reduced-cost", "singular"], k: int, amount: mpq | None
    ) -> Violation:
        size = None if amount is None else fraction(abs(amount))
        return Violation(kind, "column" if k < n else "row", names[k], size)

    if vertex.states != given:
        mended = [k for k, state in enumerate(vertex.states) if state != given[k]]
        return tuple(violation("singular", k, None) for k in mended)
    return (
        *(violation("lower" if e < 0 else "upper", k, e) for k, e in vertex.primal_violations),
        *(violation("reduced-cost", k, d) for k, d in vertex.dual_violations),
    )
