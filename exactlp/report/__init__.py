"""Pictures of a method's run, and self-contained HTML reports. See docs/reports.md."""

from exactlp.report.page import Page, Tone

__all__ = ["Page", "Tone"]
