"""Other programs' ways of stating, solving and checking an LP.

Each name is imported on first use, and no other package is imported before its object is given.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactlp.formats.points import read_point
    from exactlp.formats.solutions import SOLUTION_FORMATS, write_solution
    from exactlp.given import as_model
    from exactlp.interop.exports import write_smtlib, write_vipr
    from exactlp.interop.linprog_result import LinprogResult
    from exactlp.interop.pulp_solver import ExactLP
    from exactlp.interop.scipy_linprog import linprog

__all__ = [
    "SOLUTION_FORMATS",
    "ExactLP",
    "LinprogResult",
    "as_model",
    "linprog",
    "read_point",
    "write_smtlib",
    "write_solution",
    "write_vipr",
]

_HOMES = {
    "given": "as_model",
    "formats.points": "read_point",
    "formats.solutions": "SOLUTION_FORMATS write_solution",
    "interop.exports": "write_smtlib write_vipr",
    "interop.pulp_solver": "ExactLP",
    "interop.linprog_result": "LinprogResult",
    "interop.scipy_linprog": "linprog",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"exactlp.{module}"), name)
    raise AttributeError(f"module 'exactlp.interop' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
