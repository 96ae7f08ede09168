"""What the tests of reports share."""

import base64
import shlex
from html.parser import HTMLParser

import pytest

from exactlp import Model

ODD = ["</td><script>document.title='ran'</script>", '$\\frac{$ & "x"', "<img src=x>", "_需\x07"]


class Parsed(HTMLParser):
    """A page's tags, its text, the files that it carries and the commands that it gives."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.files, self.commands = [], "", {}, []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, found := dict(attributes)))
        if "download" in found:
            self.files[found["download"]] = base64.b64decode(found["href"].partition(",")[2])

    def handle_data(self, data):
        if self.tags and self.tags[-1] == ("pre", {"class": "command"}) and data.strip():
            self.commands.append(shlex.split(data))
        if self.lasttag != "style":
            self.text += data

    def save_files(self, folder):
        for name, content in self.files.items():
            (folder / name).write_bytes(content)


@pytest.fixture(scope="session")
def parsed():
    return Parsed


@pytest.fixture(scope="session")
def odd_names():
    return ODD


@pytest.fixture(scope="session")
def odd_model():
    """Optimal at (1, 1), with names that are markup, TeX and control characters."""
    names = {"row_names": ODD[:2], "column_names": ODD[2:], "name": ODD[0]}
    return Model([1, 1], [[2, 1], [1, 2]], None, 3, sense="max", **names)
