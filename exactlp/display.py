"""The hook by which a notebook shows an object. The HTML itself is made in `exactlp.report`."""

from importlib import import_module


class Displayable:
    def _repr_html_(self) -> str:
        return str(import_module("exactlp.report.notebook").fragment(self))
