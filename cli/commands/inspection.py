"""The ``inspect`` command: what files hold, before any study."""

import argparse

from analytics.lag import check_clock
from analytics.quality.summary import summarise
from analytics.reference import choose_node
from cli import terminal
from cli.file_flags import add_file_flags
from cli.file_inputs import load_inputs
from cli.output import show
from workspace.catalogue import Inputs


def define_inspect(parser: argparse.ArgumentParser) -> None:
    add_file_flags(parser)
    parser.set_defaults(run=_run_inspect)


def _run_inspect(flags: argparse.Namespace) -> None:
    inputs = load_inputs(flags)
    answer = dict(summarise(inputs.measurements).to_dict())
    if inputs.dataset.reference:
        answer["clock"] = _clock_shifts(inputs)
    show(flags, answer, terminal.inspection(answer))


def _clock_shifts(inputs: Inputs) -> list[dict[str, object]]:
    """Return for each month the shift of the measurements, in minutes, that best matches the reference."""
    node, _ = choose_node(inputs.dataset.reference, inputs.measurements, inputs.dataset.layout)
    check = check_clock(inputs.measurements, node)
    return [
        {"month": f"{month:%Y-%m}", "shift_minutes": shift}
        for month, shift in zip(check.months, check.shift_minutes, strict=True)
    ]
