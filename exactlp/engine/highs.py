"""HiGHS, as a source of guesses. Nothing that it says is believed."""

from __future__ import annotations

import math
import sys
import threading
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, chain
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactlp.basis import BASIC, FREE, LOWER, UPPER, State
from exactlp.budget import checkpoint, stage
from exactlp.data import Data

_STATES: tuple[State, ...] = (LOWER, BASIC, UPPER, FREE, LOWER)  # by HighsBasisStatus's value
_STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


class FloatLP(NamedTuple):
    """A minimisation in doubles, with its matrix by compressed columns."""

    cost: list[float]
    lower: list[float]
    upper: list[float]
    row_lower: list[float]
    row_upper: list[float]
    start: list[int]
    rows: list[int]
    values: list[float]


class Guess(NamedTuple):
    status: str
    """"optimal", "infeasible", "unbounded" or "unknown"."""
    states: list[State] | None


def doubles(values: Iterable[mpq | None], absent: float = 0.0) -> list[float]:
    """Rounded values. Readers share equal numbers, so each object is converted once."""
    listed = list(values)
    keys = list(map(id, listed))
    rounded = {
        key: absent if value is None else _double(value)
        for key, value in dict(zip(keys, listed)).items()
    }
    return list(map(rounded.__getitem__, keys))


def _double(value: mpq) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def rounded(data: Data) -> FloatLP:
    return FloatLP(
        doubles(data.cost),
        doubles(data.lower, -math.inf),
        doubles(data.upper, math.inf),
        doubles(data.row_lower, -math.inf),
        doubles(data.row_upper, math.inf),
        [0, *accumulate([len(rows) for rows, _ in data.columns])],
        list(chain.from_iterable([rows for rows, _ in data.columns])),
        doubles(chain.from_iterable([values for _, values in data.columns])),
    )


_loading = threading.Lock()


@cache
def core() -> Any:
    """highspy's compiled module. Its package would import NumPy, which takes longer than most
    solves; so the module is loaded alone, under the name that the package will look for."""
    from importlib import import_module
    from importlib.machinery import PathFinder
    from importlib.util import find_spec, module_from_spec

    name = "highspy._core"
    with _loading, stage("import"):
        if name in sys.modules or "numpy" in sys.modules or sys.platform == "win32":
            return import_module(name)
        package = find_spec("highspy")
        spec = package and PathFinder.find_spec(name, package.submodule_search_locations)
        if spec is None or spec.loader is None:
            return import_module(name)
        module = sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        return module


class Highs:
    """One HiGHS instance with a model loaded."""

    def __init__(self, lp: FloatLP, start: Sequence[State] | None = None, **options: Any) -> None:
        self.solver = solver = core()._Highs()
        for option, value in {**_OPTIONS, **options}.items():
            solver.setOptionValue(option, value)
        model, n = core().HighsLp(), len(lp.cost)
        model.num_col_, model.num_row_ = n, len(lp.row_lower)
        model.col_lower_, model.col_upper_ = lp.lower, lp.upper
        model.row_lower_, model.row_upper_ = lp.row_lower, lp.row_upper
        model.a_matrix_.start_, model.a_matrix_.index_ = lp.start, lp.rows
        model.a_matrix_.value_ = lp.values
        model.col_cost_ = lp.cost
        self._loaded = solver.passModel(model).name != "kError"
        if self._loaded and start is not None:
            codes = {state: core().HighsBasisStatus(_STATES.index(state)) for state in _STATES}
            basis = core().HighsBasis()
            basis.col_status = [codes[state] for state in start[:n]]
            basis.row_status = [codes[state] for state in start[n:]]
            basis.valid = basis.alien = True
            solver.setBasis(basis)
        self._done = threading.Event()
        self._started = False

    def start(self) -> None:
        """Begin to solve, in a thread: the caller stays free to notice Ctrl-C and the deadline."""
        self._started = True
        threading.Thread(target=self._work, name="exactlp-highs").start()

    def _work(self) -> None:
        try:
            if self._loaded:
                self.solver.run()
        except (RuntimeError, ValueError, IndexError, MemoryError):
            self._loaded = False
        finally:
            self._done.set()

    def cancel(self) -> None:
        if self._started and not self._done.is_set():
            self.solver.setOptionValue("time_limit", 0.0)

    def guess(self) -> Guess:
        if not self._started:
            self.start()
        try:
            while not self._done.wait(0.05):
                checkpoint()
        finally:
            self.cancel()
        if not self._loaded:
            return Guess("unknown", None)
        status = _STATUSES.get(self.solver.getModelStatus().name, "unknown")
        basis = self.solver.getBasis()
        if not basis.valid:
            return Guess(status, None)
        return Guess(status, [_STATES[int(code)] for code in basis.col_status + basis.row_status])


def guess(lp: FloatLP, start: Sequence[State] | None = None) -> Guess:
    return Highs(lp, start).guess()
