"""The commands that run one study on files: ``health``, ``profiles``, ``rooftop``, ``events`` and ``field``.

Each must load its own study alone. So this module reaches them through the catalogue, and a command that needs more of
its study imports that inside its function.
"""

import argparse
from pathlib import Path

from analytics.errors import InputError
from cli import terminal
from cli.file_flags import add_file_flags
from cli.file_inputs import load_inputs
from cli.output import clear_progress, remark, show, show_progress, write_new_file
from cli.price_flags import add_price_flags, price_from
from cli.study_flags import add_study_flags, study_options
from workspace.catalogue import EVENTS, FIELD, HEALTH, PROFILES, ROOFTOP
from workspace.catalogue.study import Inputs, Options, Result, Study


def _add_flags(parser: argparse.ArgumentParser, study: Study[Options, Result]) -> argparse._ArgumentGroup:
    """Add the flags that every study has, and return the group of the study's options, for any further ones."""
    group = add_study_flags(parser, study.options)
    add_file_flags(parser)
    return group


def _compute(study: Study[Options, Result], flags: argparse.Namespace, **fixed: object) -> tuple[Inputs, Result]:
    """Run a study on the files, print its warnings and notes, and return its inputs and its result."""
    options = study_options(flags, study.options, **fixed)
    inputs = load_inputs(flags)
    try:
        result = study.compute(inputs, options, show_progress)
    finally:
        clear_progress()
    remark("warning", getattr(result, "warnings", ()))  # Not every study has warnings.
    remark("note", result.notes)
    return inputs, result


def define_health(parser: argparse.ArgumentParser) -> None:
    group = _add_flags(parser, HEALTH)
    group.add_argument("--corrected", type=Path, metavar="CSV", help="write the corrected measurements to a new file")
    group.add_argument("--true-north", action="store_true", help="turn the directions in --corrected to true north")
    group.add_argument("--northing", type=Path, metavar="CSV", help="write the offsets to true north to a new file")
    add_price_flags(group)
    parser.set_defaults(run=_run_health)


def _run_health(flags: argparse.Namespace) -> None:
    from analytics.health import corrected
    from workspace.operations.true_north import known_northing

    if flags.true_north and not flags.corrected:
        raise InputError("--true-north applies to the corrected measurements.", "Add --corrected with a new file.")
    price = price_from(flags)
    inputs, result = _compute(HEALTH, flags)
    # This may refuse, so it comes before any file is written.
    northing = known_northing(result) if flags.true_north or flags.northing else None
    if flags.corrected:
        table = corrected(inputs.measurements, result.findings, northing=northing if flags.true_north else None)
        write_new_file(flags.corrected, table)
    if flags.northing:
        write_new_file(flags.northing, northing)
    show(flags, result.to_dict(price_per_mwh=price.per_mwh if price else None), terminal.health(result, price))


def define_profiles(parser: argparse.ArgumentParser) -> None:
    group = _add_flags(parser, PROFILES)
    group.add_argument("--compact", type=Path, metavar="ZIP", help="write the compact profiles to a new file")
    parser.set_defaults(run=_run_profiles)


def _run_profiles(flags: argparse.Namespace) -> None:
    _, result = _compute(PROFILES, flags)
    if flags.compact:
        write_new_file(flags.compact, result.compact().to_bytes())
    show(flags, result.to_dict(), terminal.profiles(result))


def define_rooftop(parser: argparse.ArgumentParser) -> None:
    group = _add_flags(parser, ROOFTOP)
    group.add_argument("--power-curve-file", type=Path, metavar="CSV", help="speed in m/s, and power in W or kW")
    parser.set_defaults(run=_run_rooftop)


def _run_rooftop(flags: argparse.Namespace) -> None:
    from analytics.rooftop import read_power_curve

    fixed = {}
    if flags.power_curve_file:
        fixed["power_curve"] = read_power_curve(flags.power_curve_file.read_bytes())
    _, result = _compute(ROOFTOP, flags, **fixed)
    show(flags, result.to_dict(), terminal.rooftop(result))


def define_events(parser: argparse.ArgumentParser) -> None:
    _add_flags(parser, EVENTS)
    parser.set_defaults(run=_run_events)


def _run_events(flags: argparse.Namespace) -> None:
    _, result = _compute(EVENTS, flags)
    show(flags, result.to_dict(), terminal.events(result))


def define_field(parser: argparse.ArgumentParser) -> None:
    group = _add_flags(parser, FIELD)
    group.add_argument("--repaired", type=Path, metavar="CSV", help="write the repaired series to a new file")
    parser.set_defaults(run=_run_field)


def _run_field(flags: argparse.Namespace) -> None:
    _, result = _compute(FIELD, flags)
    if flags.repaired:
        write_new_file(flags.repaired, result.repaired())
    show(flags, result.to_dict(), terminal.field(result))
