"""Lemmas about linear programming, checked by machine: the papers' claims, and your own.

Only the names in `__all__` are public, and those in `proofs.strategies.__all__`. Each is imported
on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs import strategies
    from proofs.assertions import assume, at_most, fact, require
    from proofs.claims import Claim, claim
    from proofs.counterexample import Counterexample
    from proofs.loading import catalogue, load
    from proofs.outcome import Outcome
    from proofs.prover.deciding import identity, prove
    from proofs.runner import check

__all__ = [
    "Claim",
    "Counterexample",
    "Outcome",
    "assume",
    "at_most",
    "catalogue",
    "check",
    "claim",
    "fact",
    "identity",
    "load",
    "prove",
    "require",
    "strategies",
]

_HOMES = {
    "assertions": "assume at_most fact require",
    "claims": "Claim claim",
    "counterexample": "Counterexample",
    "loading": "catalogue load",
    "outcome": "Outcome",
    "prover.deciding": "identity prove",
    "runner": "check",
}


def __getattr__(name: str) -> Any:
    if name == "strategies":
        return import_module("proofs.strategies")
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"proofs.{module}"), name)
    raise AttributeError(f"module 'proofs' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
