"""The worked problems of Tone's "Karmarkar's new LP method (2)" and of Imai's "On new algorithms
for linear programming", as models."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactlp.errors import InputError, quoted
from exactlp.model import Model, Sense
from exactlp.numbers import Number

__all__ = ["Stall", "imai_example", "stalling_example", "tone_problem", "tone_stated_optimum"]


class _Problem(NamedTuple):
    sense: Sense
    c: Sequence[Number]
    A: Sequence[Sequence[Number]]
    b: Sequence[Number]
    stated: Sequence[Number]


_PRINTED = {
    1: _Problem(
        "max",
        [3, 5, 0, 0, 0],
        [[1, 7, 1, 0, 0], [2, 4, 0, 1, 0], [3, 3, 0, 0, 1]],
        [140, 100, 120],
        [35, "7.5", "52.5", 0, 0],
    ),
    2: _Problem(
        "min",
        [3, 4, -1, 0, 0, 0, 0],
        [
            [2, 3, -3, 1, 0, 0, 0],
            ["1.5", "0.5", "-1.5", 0, 1, 0, 0],
            [1, 1, 1, 0, 0, 0, 0],
            [1, 3, -1, 0, 0, -1, 0],
            ["2.5", 5, 0, 0, 0, 0, -1],
        ],
        [210, 120, 80, 40, 50],
        [0, 30, 50, 270, 180, 0, 200],
    ),
    3: _Problem(
        "min",
        [-1, 1, -1, -1, 2, -1, 2, 3, -5],
        [
            [1, 5, -3, 4, -3, 2, -8, 0, 0],
            [0, -5, -1, -5, 4, -1, 2, 1, 0],
            [1, 2, 0, 5, 1, 1, 1, -2, 3],
        ],
        [-3, -4, 9],
        [9, 0, 4, 0, 0, 0, 0, 0, 0],
    ),
}
_REPAIRED = {
    1: _PRINTED[1]._replace(A=[*_PRINTED[1].A[:2], [3, 2, 0, 0, 1]]),
    2: _PRINTED[2]._replace(A=[*_PRINTED[2].A[:4], ["2.5", 5, 2, 0, 0, 0, -1]]),
    3: _PRINTED[3]._replace(
        c=[-1, 2, -1, -1, 2, -1, 2, 3, -5],
        A=[[1, 5, -3, 4, -3, 0, 0, 2, -8], [0, -5, -1, -5, 4, -1, 2, 0, 1], _PRINTED[3].A[2]],
    ),
}
_NUMBERS = {"1": 1, "2": 2, "3": 3, "I": 1, "II": 2, "III": 3}


def _number(given: int | str) -> int:
    if str(given) not in _NUMBERS:
        raise InputError(f"Tone's problems are 1, 2 and 3 (or I, II and III), not {quoted(given)}")
    return _NUMBERS[str(given)]


def tone_problem(number: int | str, *, repaired: bool = False) -> Model:
    """Tone's problem I, II or III, as printed or `repaired` so that its stated optimum is right.

    As printed, I has the optimum 140 and not 142.5, II has x7 = 100 and not 200, and III is
    unbounded. The repairs are: I, row 3 has 2·x2; II, row 5 gains 2·x3; III, x2 costs 2, row 1 ends
    in 2·x8 - 8·x9, and row 2 ends in x9.
    """
    sense, c, A, b, _ = (_REPAIRED if repaired else _PRINTED)[_number(number)]
    name = f"tone-{_number(number)}-{'repaired' if repaired else 'printed'}"
    return Model(c, A, b, b, sense=sense, name=name)


def tone_stated_optimum(number: int | str) -> tuple[Fraction, ...]:
    """The point that is printed as the problem's optimum."""
    return tuple(map(Fraction, _PRINTED[_number(number)].stated))


def imai_example() -> Model:
    """max x + y over y <= 2, x - y <= 2 and x, y >= 0. The optimum is 6, at (4, 2)."""
    return Model([1, 1], [[0, 1], [1, -1]], None, 2, sense="max", column_names="xy", name="imai")


class Stall(NamedTuple):
    """A model, and the options of `affine-scaling` with which it stalls there."""

    model: Model
    start: tuple[int, ...]
    alpha: Fraction


def stalling_example() -> Stall:
    """An unbounded model on which long affine-scaling steps converge to a vertex.

    Iterate k is (336/4973)^k·(7, 17, ±1). The example is exactlp's own, not one of the papers'.
    """
    rows = [[1, 0, 5], [1, 0, -5], [0, 1, 15], [0, 1, -15]]
    model = Model([7553, -187, 0], rows, 0, None, None, column_names="uvw", name="stall")
    return Stall(model, (7, 17, 1), Fraction(4952, 4973))
