"""From an approximate point to an exact vertex: L, the stopping rule, and three ways to round."""

from exactlp.methods.rounding.length import encoding_length, input_length, may_stop, stopping_gap
from exactlp.methods.rounding.points import (
    Purified,
    denominator_bound,
    nearest_fraction,
    purify,
    recover_vertex,
    try_basis,
)

__all__ = [
    "Purified",
    "denominator_bound",
    "encoding_length",
    "input_length",
    "may_stop",
    "nearest_fraction",
    "purify",
    "recover_vertex",
    "stopping_gap",
    "try_basis",
]
