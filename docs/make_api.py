"""Write docs/api.md from the public names and their docstrings: python docs/make_api.py"""

import inspect
from importlib import import_module
from pathlib import Path

MODULES = [
    "exactlp",
    "exactlp.numbers",
    "exactlp.interop",
    "exactlp.analysis.bounds",
    "exactlp.analysis.explain",
    "exactlp.methods.simplex",
    "exactlp.methods.interior",
    "exactlp.methods.newton",
    "exactlp.methods.rounding",
    "exactlp.methods.problems",
    "exactlp.generators",
    "exactlp.report",
    "exactlp.parallel",
    "proofs",
    "proofs.strategies",
]

HANDED_OUT = {"Choice", "CycleError", "Expression", "LinprogResult", "Run", "Values", "Variable"}
"""Classes that only the library makes: their constructors are private."""

HEAD = """# API reference

These names are the public surface; everything else may change. `help(name)` gives the full text.
This page is written by `python docs/make_api.py`.
"""


def parameters(function):
    """The signature without its annotations."""
    listed = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in listed if p.name not in ("self", "cls")]
    return str(inspect.Signature(bare))


def members(cls):
    found = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith(("exactlp", "proofs")):
            found |= dict.fromkeys([*inspect.get_annotations(base), *vars(base)])
    return [
        f"`{name}()`" if inspect.isroutine(value) and callable(value) else f"`{name}`"
        for name in found
        if not name.startswith("_")
        for value in [getattr(cls, name, None)]
    ]


def entry(name, thing):
    described = inspect.isclass(thing) or inspect.isfunction(thing)
    summary = " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split()) if described else ""
    maker = vars(thing).get("__init__") if inspect.isclass(thing) else thing
    if (
        name not in HANDED_OUT
        and inspect.isfunction(maker)
        and not inspect.unwrap(maker).__code__.co_filename.startswith("<")
    ):
        name += parameters(maker)
    if inspect.isclass(thing) and (listed := members(thing)):
        summary += f" Has {', '.join(listed)}."
    return f"- `{name}`" + (f": {summary}" if summary else "")


def page():
    parts, seen = [HEAD], set()
    for module in map(import_module, MODULES):
        things = [(name, getattr(module, name)) for name in module.__all__]
        entries = [
            f"- `{name}`: as above." if (name, id(thing)) in seen else entry(name, thing)
            for name, thing in things
        ]
        seen |= {(name, id(thing)) for name, thing in things}
        parts.append(f"## `{module.__name__}`\n\n" + "\n".join(entries) + "\n")
    return "\n".join(parts)


if __name__ == "__main__":
    Path(__file__).with_name("api.md").write_text(page(), encoding="utf-8")
