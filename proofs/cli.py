"""The `exactlp-proofs` command: list, show and check claims."""

from __future__ import annotations

import argparse
import json
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout
from typing import Any

import exactlp
from exactlp import InputError, LimitError
from proofs import display, outputs
from proofs.claims import CASES
from proofs.loading import selected
from proofs.outcome import Outcome

_EXIT_STATUSES = """\
exit status:
  0  every outcome is the expected one (a refutation can be expected)
  1  a claim is refuted, or one that should be refuted is not
  2  unusable input or usage
  3  a claim was left undecided"""
_TARGETS = "a claim's id, a pattern such as 'tardos-*', or a .py file of your own claims"


def _parser() -> argparse.ArgumentParser:
    style: dict[str, Any] = {
        "epilog": _EXIT_STATUSES,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,
    }
    about = "Lemmas about linear programming, checked by machine: the papers' claims, and your own."
    parser = argparse.ArgumentParser(prog="exactlp-proofs", description=about, **style)
    version = f"exactlp-proofs {exactlp.__version__}"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary, run in (
        ("list", "list claims, with the outcome expected of each", _list),
        ("show", "show a claim's statement, source and check", _show),
        ("check", "check claims; by default the whole catalogue", _check),
    ):
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description, **style)
        command.add_argument("targets", nargs="*+"[name == "show"], metavar="ID", help=_TARGETS)
        command.add_argument("--json", action="store_true", help="print one JSON value")
        command.add_argument("--version", action="version", version=version)
        command.set_defaults(run=run)
    add = command.add_argument
    add("--cases", type=int, default=CASES, metavar="N", help=f"cases per sweep (default: {CASES})")
    add("--seed", type=int, default=0, metavar="N", help="which cases are drawn (default: 0)")
    add("--model", metavar="FILE", help="check the claims that apply to this MPS or LP file")
    add("--relax", action="store_true", help="drop the model's integrality conditions")
    add("--save", metavar="FOLDER", help="write each counter-example as Python and as an LP file")
    add("--report", metavar="FILE", help="write the outcomes as one self-contained HTML page")
    where = command.add_mutually_exclusive_group().add_argument
    where("--jobs", type=int, metavar="N", help="use N processes; the outcomes are the same")
    where("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    return parser


def _list(arguments: argparse.Namespace) -> tuple[int, Any]:
    claims = selected(arguments.targets)
    if not arguments.json:
        display.print_list(claims)
    return 0, list(map(display.described, claims))


def _show(arguments: argparse.Namespace) -> tuple[int, Any]:
    claims = selected(arguments.targets)
    if not arguments.json:
        print("\n".join(map(display.in_full, claims)), end="")
    shown = [{**display.described(claim), "check": display.code(claim)} for claim in claims]
    return 0, shown[0] if len(shown) == 1 else shown


def _check(arguments: argparse.Namespace) -> tuple[int, Any]:
    from exactlp.parallel import workers
    from proofs import runner

    claims, model = selected(arguments.targets), None
    outputs.refuse_unwritable(arguments)
    if arguments.model is not None:
        model, claims = (
            exactlp.read(arguments.model, relax=arguments.relax),
            runner.on_models(claims),
        )
    brief = len(claims) == 1 and arguments.cases <= runner.SHARD  # quicker than starting a process
    here = arguments.scheduler is None and (
        brief if arguments.jobs is None else arguments.jobs == 1
    )
    progress = display.Progress(claims, quiet=arguments.json)

    def counts(outcome: Outcome) -> bool:
        return model is None or outcome.reason != runner.NOT_MET or outcome.id in arguments.targets

    with nullcontext() if here else workers(arguments.jobs, arguments.scheduler) as executor:
        found = runner.check(
            *claims,
            cases=arguments.cases,
            seed=arguments.seed,
            model=model,
            executor=executor,
            each=lambda outcome: progress.add(outcome if counts(outcome) else None),
        )
    pairs = [(claim, outcome) for claim, outcome in zip(claims, found) if counts(outcome)]
    outcomes = [outcome for _, outcome in pairs]
    status, verdict, detail = display.verdict(outcomes, len(found) - len(outcomes))
    if not arguments.json:
        print(f"{verdict}: {detail}")
    outputs.write(arguments, pairs, (status, verdict, detail))
    return status, [outcome.as_json() for outcome in outcomes]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its thread pool only slows NumPy's import
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = _parser().parse_args(words)
        with warnings.catch_warnings(), _output_diverted() if arguments.json else nullcontext():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            status, content = arguments.run(arguments)
        if arguments.json:
            print(json.dumps(content, indent=1))
        sys.stdout.flush()
        return int(status)
    except InputError as error:
        return _failed(words, 2, "error", str(error))
    except (LimitError, MemoryError) as error:
        return _failed(words, 3, "undecided", str(error) or "out of memory")
    except KeyboardInterrupt:
        return _failed(words, 130, "undecided", "interrupted")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


@contextmanager
def _output_diverted() -> Iterator[None]:
    """What a user's check prints, here or in a local worker, goes to standard error."""
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _say(message: str) -> None:
    clear = "\r\x1b[K" if sys.stderr.isatty() else ""
    print(f"{clear}exactlp-proofs: {message}", file=sys.stderr)


def _failed(words: Sequence[str], code: int, status: str, message: str) -> int:
    _say(f"{status}: {message}")
    if "--json" in words:
        print(json.dumps({"status": status, "error": message}))
    return code
