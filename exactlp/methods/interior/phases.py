"""From any model to problems in Imai's form that have an interior point, and back to a certificate.

Phase I minimises λ over Gz + λw >= h, where w holds the rows' sizes. A negative λ gives an interior
point, and a positive minimum a Farkas vector. If the minimum is 0 there is no interior: λ >= 0 then
stays in the problem, with a penalty that is raised until it vanishes at the optimum.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactlp.certificate import Certificate
from exactlp.errors import InputError
from exactlp.methods.rounding.dense import Rows, Vector, fractions, size
from exactlp.methods.rounding.inequalities import InequalityForm, objective_at, point_of
from exactlp.methods.rounding.program import Pair, Program
from exactlp.methods.rounding.vertices import Corner, purified_dual
from exactlp.model import Model
from exactlp.numbers import ZERO, fraction
from exactlp.result import Proposal
from exactlp.trace import Step

SHOWN = 6
"""Up to this many coordinates, a step records its ellipsoid."""


class Iterate(NamedTuple):
    z: Vector
    feasible: bool
    details: dict[str, Any]
    ellipsoid: Rows | None
    """H, for the ellipsoid (v - z)ᵀH(v - z) <= 1."""


Search: TypeAlias = Generator[Iterate, None, Pair | Corner]
"""Iterates from an interior point, and at last an optimal pair or a corner with a ray."""


class Phases:
    """One run of `search` on a model, from the user's interior point `start` if there is one."""

    def __init__(
        self, model: Model, search: Callable[[Program, Vector], Search], start: Any
    ) -> None:
        point = None if start is None else point_of(model, start, "start")
        self._form, self._search = InequalityForm(model, point), search
        self._inside = all(slack > 0 for slack in self._form.program.slacks(self._form.start))
        if point is not None and not self._inside:
            raise InputError("start must satisfy every inequality and bound strictly")
        self._info = {"iterations": 0, "programs": 0, "pivots": 0}

    def run(self) -> Iterator[Step | Proposal]:
        certificate = yield from self._certificate()
        yield Proposal(certificate, info=self._info)

    def _certificate(self) -> Generator[Step, None, Certificate]:
        form, program, z, inside = self._form, self._form.program, self._form.start, self._inside
        if not inside:
            found = yield from self._follow("phase I", *self._relaxed([0] * program.m, 1, True))
            *z, excess = found.y if isinstance(found, Pair) else found.point
            if isinstance(found, Pair) and excess > 0:
                return form.infeasible(found.x)
            inside = excess < 0
        if form.line is not None:
            return form.unbounded(z, form.line)
        if not any(program.b):
            found = Pair([ZERO] * program.n, z)
        elif inside:
            found = yield from self._follow("phase II", program, z)
        else:
            found = yield from self._penalised()
        if isinstance(found, Pair):
            return form.optimal(purified_dual(program, found.y[: program.m]).point, found.x)
        assert found.ray is not None
        return form.unbounded(z, form.direction(found.ray))

    def _penalised(self) -> Generator[Step, None, Pair | Corner]:
        gains, factor = self._form.program.b, 2**16
        while True:
            penalty = factor * sum(map(abs, gains))
            found = yield from self._follow("big-M", *self._relaxed(gains, penalty, False))
            artificial = found.y if isinstance(found, Pair) else found.ray
            if artificial is not None and not artificial[-1]:
                return found
            factor *= factor

    def _relaxed(
        self, gains: Sequence[int], penalty: int, below_zero: bool
    ) -> tuple[Program, Vector]:
        """The problem with λ as its last coordinate, and a point well inside it."""
        program = self._form.program
        level = 2 + 2 * max(abs(room) // w for room, w in zip(program.c, program.sizes))
        columns = [[*column, -w] for column, w in zip(program.columns, program.sizes)]
        floor = [*[0] * program.m, -1]
        relaxed = Program([*columns, floor], [*gains, -penalty], [*program.c, level * below_zero])
        return relaxed, [*[ZERO] * program.m, mpq(level)]

    def _follow(
        self, phase: str, program: Program, z: Vector
    ) -> Generator[Step, None, Pair | Corner]:
        """Record the search. Phase I ends early, at its first feasible point with λ < 0."""
        self._info["programs"] += 1
        search = self._search(program, z)
        iterate = next(search)
        while True:
            yield self._step(phase, iterate)
            if phase == "phase I" and iterate.feasible and iterate.z[-1] < 0:
                return Corner(iterate.z, [])
            try:
                iterate = next(search)
            except StopIteration as stop:
                found: Pair | Corner = stop.value
                self._info["pivots"] += found.pivots if isinstance(found, Pair) else 0
                return found
            self._info["iterations"] += 1

    def _step(self, phase: str, iterate: Iterate) -> Step:
        form, z = self._form, iterate.z
        details = {"n": len(z), **iterate.details, "bits": size(z)}
        if len(z) > len(form.coordinates):
            details["artificial"] = fraction(z[-1])
        if iterate.ellipsoid is not None:
            details["coordinates"] = (*form.coordinates, "λ")[: len(z)]
            details["centre"] = fractions(z)
            details["ellipsoid"] = tuple(map(fractions, iterate.ellipsoid))
        x = form.point(z)
        return Step(phase, form.named(x), fraction(objective_at(form.model, x)), details=details)
