"""Pictures of a method's run, and self-contained HTML reports. docs/reports.md is the manual."""

from exactlp.report.canvas import write_figure
from exactlp.report.documents import build_report, write_report
from exactlp.report.page import Page, Tone
from exactlp.report.pictures import plot, plot_decrement, plot_gap, plot_newton, plot_region

__all__ = [
    "Page",
    "Tone",
    "build_report",
    "plot",
    "plot_decrement",
    "plot_gap",
    "plot_newton",
    "plot_region",
    "write_figure",
    "write_report",
]
