"""`exactlp solve`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exactlp.api import solve
from exactlp.cli import common, outputs
from exactlp.cli.progress import running
from exactlp.solving import METHODS


def add_arguments(parser: ArgumentParser) -> None:
    common.add_model(parser)
    parser.add_argument(
        "--method", default="auto", metavar="M", help=f"{', '.join(METHODS)} (default: auto)"
    )
    parser.add_argument("--basis", metavar="FILE", help="start from this basis")
    common.add_limits(parser)
    common.add_full(parser)
    outputs.add_arguments(parser)


def run(arguments: Namespace) -> int:
    common.check_outputs(outputs.paths(arguments), [arguments.model, arguments.basis])
    with running(arguments) as watch:
        model = common.read_model(arguments)
        result = solve(model, method=arguments.method, basis=arguments.basis)
        outputs.write(arguments, result)
    if arguments.json:
        seconds = {name: round(spent, 4) for name, spent in watch.seconds.items()}
        common.print_json({**common.result_json(result, arguments.full), "seconds": seconds})
    else:
        common.print_result(result, arguments.full)
    return 0
