"""What all pictures share: matplotlib, imported late, and figures turned into files."""

from __future__ import annotations

from io import BytesIO
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def rendered(figure: Figure, format: str) -> bytes:
    """The figure as a file's content."""
    buffer = BytesIO()
    figure.savefig(buffer, format=format)
    return buffer.getvalue()
