"""The files that `exactlp-proofs check` writes: counter-examples, and the HTML report."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from exactlp import InputError
from proofs.claims import Claim
from proofs.display import Verdict
from proofs.outcome import Outcome

if TYPE_CHECKING:
    from exactlp.report import Page, Tone

Checked = Sequence[tuple[Claim, Outcome]]

_MEANINGS = (
    "Proved: for the whole domain, by algebra, exact computation or rigorous enclosures. "
    "Held: on the stated number of exact cases, which is evidence and not proof. "
    "Refuted: by a witness that this run verified. "
    "Undecided: precision or budget ran out, or no case met the hypotheses."
)


def refuse_unwritable(arguments: Namespace) -> None:
    """Before any work is done."""
    if arguments.save is not None and Path(arguments.save).is_file():
        raise InputError("cannot write into it: it is not a folder", arguments.save)
    if arguments.report is None:
        return
    report, cause = Path(arguments.report).resolve(), None
    if report in [Path(path).resolve() for path in [*arguments.targets, arguments.model] if path]:
        cause = "this run reads that file"
    elif report.is_dir() or not report.parent.is_dir():
        cause = "it is a folder" if report.is_dir() else "its folder does not exist"
    elif arguments.report == "-":
        cause = "name a file, or /dev/stdout"
    if cause:
        raise InputError(f"cannot write it: {cause}", arguments.report)


def write(arguments: Namespace, checked: Checked, verdict: Verdict) -> None:
    if arguments.report is not None:
        _page(arguments, checked, verdict).write(arguments.report)
    for _, outcome in checked if arguments.save is not None else ():
        for name, content in _files(outcome).items():
            _replace(Path(arguments.save, name), content)


def _files(outcome: Outcome) -> dict[str, str]:
    case = outcome.counterexample
    forms = {} if case is None else {"py": case.python, "lp": case.lp}
    return {f"{outcome.id}.case.{ending}": text for ending, text in forms.items() if text}


def _replace(path: Path, content: str) -> None:
    """Whole or not at all."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(content, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise InputError(f"cannot write it: {error.strerror}", str(path)) from None


def _page(arguments: Namespace, checked: Checked, verdict: Verdict) -> Page:
    from exactlp.report import Page

    status, line, detail = verdict
    tone: Tone = "good" if status == 0 else "bad" if status == 1 else "warning"
    title = "Claims checked by machine" + (f" on {arguments.model}" if arguments.model else "")
    page = Page(title, line[0].upper() + line[1:], tone, detail)
    for claim, outcome in checked:
        if not outcome.as_expected:
            _entry(page.section(f"{claim.id}: {outcome.status}"), claim, outcome)
    command = ["exactlp-proofs", "check", *arguments.targets]
    command += ["--cases", str(arguments.cases), f"--seed={arguments.seed}"]
    command += ["--model", arguments.model] if arguments.model else []
    page.section("To check again").command(command + ["--relax"] * arguments.relax)
    rows = [(o.id, o.expected, o.status, o.summary) for _, o in checked]
    page.section("Outcomes").note(_MEANINGS).table(
        ["claim", "expected", "outcome", "evidence"], rows
    )
    page.section("Statements")
    for claim, outcome in checked:
        with page.folded(f"{claim.id}: {outcome.status}"):
            _entry(page, claim, outcome)
    return page


def _entry(page: Page, claim: Claim, outcome: Outcome) -> None:
    facts = {
        "statement": claim.statement,
        "hypotheses": claim.hypotheses,
        "source": claim.source,
        "expected": claim.expected,
        outcome.status: outcome.summary,
        "corrected by": claim.correction,
    }
    page.facts({label: value or None for label, value in facts.items()})
    if outcome.counterexample is not None:
        page.code(outcome.counterexample.python)
    for name, content in _files(outcome).items():
        page.download(name, content)
