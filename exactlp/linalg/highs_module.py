"""Load highspy's compiled module without its package.

The package imports NumPy, which takes longer than solving most models. The module is registered
under the name that the package looks for, so a later `import highspy` works as ever.
"""

from __future__ import annotations

import sys
import threading
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

from exactlp.budget import stage

_NAME = "highspy._core"
_loading = threading.Lock()
_loaded: list[Any] = []


def core() -> Any:
    with _loading:
        if not _loaded:
            with stage("import"):
                _loaded.append(_load())
    return _loaded[0]


def _load() -> Any:
    if _NAME in sys.modules or "numpy" in sys.modules or sys.platform == "win32":
        return import_module(_NAME)
    package = find_spec("highspy")
    spec = package and PathFinder.find_spec(_NAME, package.submodule_search_locations)
    if spec is None or spec.loader is None:
        return import_module(_NAME)
    module = sys.modules[_NAME] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
