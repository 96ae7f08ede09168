"""The public surface, the layering, and the wheel."""

import ast
import subprocess
import sys
import zipfile

import pytest

import exactlp
from tests.support import ROOT

LAYERS = [
    "errors display", "numbers budget", "data values", "arrays", "model",
    "basis builder certificate given trace", "checker", "linalg", "result standard",
    "formats", "engine", "methods generators", "solving", "crossover", "certifying", "analysis",
    "interop api parallel", "batches report", "cli", "__init__ __main__",
]  # fmt: skip
LAYER = {name: height for height, names in enumerate(LAYERS) for name in names.split()}


def test_every_public_name_is_there_and_documented():
    for name in exactlp.__all__:
        assert getattr(exactlp, name).__doc__, name
    assert sorted(" ".join(exactlp._HOMES.values()).split()) == sorted(exactlp.__all__)


def test_imports_point_down():
    """Imports at the top of a module, that is: `given` and `display` reach up late."""
    upward = []
    for path in (ROOT / "exactlp").rglob("*.py"):
        home = path.relative_to(ROOT / "exactlp").parts[0].removesuffix(".py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "exactlp":
                targets = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                upward += [(str(path), t) for t in targets if LAYER.get(t, 0) > LAYER[home]]
    assert upward == []


def test_the_wheel_is_pure_and_works_outside_the_checkout(tmp_path):
    pytest.importorskip("hatchling")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {"exactlp/py.typed", "proofs/py.typed"} <= set(archive.namelist())
        archive.extractall(tmp_path)
    script = "import exactlp; print(exactlp.__file__, exactlp.linprog([-1], [[3]], [1]).fun)"
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.stdout.split() == [str(tmp_path / "exactlp" / "__init__.py"), "-1/3"]
