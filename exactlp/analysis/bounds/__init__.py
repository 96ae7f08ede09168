"""Cramer-rule quantities and Kitahara-Mizuno bounds of the standard form: exact within a budget,
and proven intervals past it. `bounds` gives them all; docs/bounds.md defines each."""

from exactlp.analysis.bounds.basic import BasicSolution
from exactlp.analysis.bounds.extremes import Extremes, extremes
from exactlp.analysis.bounds.interval import Extreme, Interval
from exactlp.analysis.bounds.kitahara import (
    KitaharaMizuno,
    kitahara_mizuno_bound,
    visited_solutions,
)
from exactlp.analysis.bounds.matrix import Minor
from exactlp.analysis.bounds.minors import (
    Unimodularity,
    largest_entry,
    largest_minor,
    total_unimodularity,
)
from exactlp.analysis.bounds.sizes import InputSizes, input_sizes
from exactlp.analysis.bounds.summary import Bounds, bounds
from exactlp.analysis.bounds.walk import dual_feasible_bases, feasible_bases

__all__ = [
    "BasicSolution",
    "Bounds",
    "Extreme",
    "Extremes",
    "InputSizes",
    "Interval",
    "KitaharaMizuno",
    "Minor",
    "Unimodularity",
    "bounds",
    "dual_feasible_bases",
    "extremes",
    "feasible_bases",
    "input_sizes",
    "kitahara_mizuno_bound",
    "largest_entry",
    "largest_minor",
    "total_unimodularity",
    "visited_solutions",
]
