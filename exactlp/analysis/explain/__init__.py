"""Why a model is infeasible, optimal or unbounded. docs/explain.md is the manual."""

from exactlp.analysis.explain.explaining import explain
from exactlp.analysis.explain.explanations import (
    CostRange,
    Explanation,
    InfeasibleExplanation,
    Limit,
    Member,
    OptimalExplanation,
    SideRange,
    UnboundedExplanation,
)

__all__ = [
    "CostRange",
    "Explanation",
    "InfeasibleExplanation",
    "Limit",
    "Member",
    "OptimalExplanation",
    "SideRange",
    "UnboundedExplanation",
    "explain",
]
