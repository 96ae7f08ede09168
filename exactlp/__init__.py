"""Exact linear programming: true optima, with certificates that anyone can check.

Only the names in `__all__` are public. Each is imported on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactlp.analysis.bounds import bounds
    from exactlp.analysis.explain import explain
    from exactlp.api import certify, check, solve, steps
    from exactlp.basis import Basis
    from exactlp.batches.record import BatchRecord
    from exactlp.batches.runner import batch
    from exactlp.builder import Constraint, Expression, ModelBuilder, Variable
    from exactlp.certificate import Certificate
    from exactlp.certifying import Verdict, Violation
    from exactlp.checker import CheckVerdict
    from exactlp.errors import (
        ExactLPError,
        InputError,
        InputWarning,
        InternalError,
        LimitError,
        TimeLimitError,
    )
    from exactlp.formats.bases import read_basis, write_basis
    from exactlp.formats.certificates import read_certificate, write_certificate
    from exactlp.formats.models import read, write
    from exactlp.formats.traces import read_trace, write_trace
    from exactlp.interop import read_point, write_smtlib, write_solution, write_vipr
    from exactlp.interop.linprog_result import LinprogResult
    from exactlp.interop.scipy_linprog import linprog
    from exactlp.methods.simplex import CycleError
    from exactlp.model import Model
    from exactlp.report import plot, write_report
    from exactlp.result import Infeasible, Optimal, Result, Unbounded
    from exactlp.solving import Run
    from exactlp.standard import StandardForm, standard_form
    from exactlp.trace import Step, Trace
    from exactlp.values import Values

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "BatchRecord",
    "Certificate",
    "CheckVerdict",
    "Constraint",
    "CycleError",
    "ExactLPError",
    "Expression",
    "Infeasible",
    "InputError",
    "InputWarning",
    "InternalError",
    "LimitError",
    "LinprogResult",
    "Model",
    "ModelBuilder",
    "Optimal",
    "Result",
    "Run",
    "StandardForm",
    "Step",
    "TimeLimitError",
    "Trace",
    "Unbounded",
    "Values",
    "Variable",
    "Verdict",
    "Violation",
    "batch",
    "bounds",
    "certify",
    "check",
    "explain",
    "linprog",
    "plot",
    "read",
    "read_basis",
    "read_certificate",
    "read_point",
    "read_trace",
    "solve",
    "standard_form",
    "steps",
    "write",
    "write_basis",
    "write_certificate",
    "write_report",
    "write_smtlib",
    "write_solution",
    "write_trace",
    "write_vipr",
]

_HOMES = {
    "api": "certify check solve steps",
    "analysis.bounds": "bounds",
    "analysis.explain": "explain",
    "batches.record": "BatchRecord",
    "batches.runner": "batch",
    "formats.traces": "read_trace write_trace",
    "interop": "read_point write_smtlib write_solution write_vipr",
    "methods.simplex": "CycleError",
    "report": "plot write_report",
    "basis": "Basis",
    "builder": "Constraint Expression ModelBuilder Variable",
    "certificate": "Certificate",
    "certifying": "Verdict Violation",
    "checker": "CheckVerdict",
    "errors": "ExactLPError InputError InputWarning InternalError LimitError TimeLimitError",
    "formats.bases": "read_basis write_basis",
    "formats.certificates": "read_certificate write_certificate",
    "formats.models": "read write",
    "interop.linprog_result": "LinprogResult",
    "interop.scipy_linprog": "linprog",
    "model": "Model",
    "result": "Infeasible Optimal Result Unbounded",
    "solving": "Run",
    "standard": "StandardForm standard_form",
    "trace": "Step Trace",
    "values": "Values",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(import_module(f"exactlp.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'exactlp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
