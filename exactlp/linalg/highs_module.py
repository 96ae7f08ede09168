"""highspy's compiled module, loaded late and, for the command line, without its package.

The package imports NumPy, which takes longer than solving most models. Going round it would leave a
later `import highspy` without its `_core` attribute, so only a process that is ours alone does so.
"""

from __future__ import annotations

import sys
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

from exactlp.budget import stage

_NAME = "highspy._core"
bare = False
"""Set by the `exactlp` command."""


@cache
def core() -> Any:
    with stage("import"):
        if not bare or _NAME in sys.modules or sys.platform == "win32":
            return import_module(_NAME)
        package = find_spec("highspy")
        spec = package and PathFinder.find_spec(_NAME, package.submodule_search_locations)
        if spec is None or spec.loader is None:
            return import_module(_NAME)
        module = sys.modules[_NAME] = module_from_spec(spec)
        spec.loader.exec_module(module)
        return module
