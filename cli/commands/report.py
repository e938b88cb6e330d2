"""The ``report`` command: every study of some files or of a stored site, as HTML and as a workbook."""

import argparse
from collections.abc import Mapping
from pathlib import Path

from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.io import ReadOptions
from cli.file_flags import add_file_flags, quality_options, read_options, side_files, site_timezone
from cli.file_inputs import load_inputs
from cli.output import remark, show, write_new_file
from cli.price_flags import add_price_flags, price_from
from components.common.price import price_of
from workspace.jobs.runner import finished
from workspace.operations import reporting
from workspace.operations.reporting import Contents, InputFile, Provenance
from workspace.operations.studies import Selection
from workspace.settings import Settings
from workspace.state import Workspace
from workspace.store.files import Upload
from workspace.store.records import Site


def define_report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--site", help="a stored site, in place of files")
    parser.add_argument(
        "--output",
        "-o",
        type=Path,
        default=Path("report.html"),
        metavar="HTML",
        help="a new file (default: %(default)s)",
    )
    parser.add_argument("--excel", type=Path, metavar="XLSX", help="also write the tables to a new workbook")
    parser.add_argument(
        "--option", action="append", default=[], metavar="STUDY.NAME=X", help="such as rooftop.facade=200"
    )
    add_price_flags(parser)
    add_file_flags(parser, files_are_optional=True)
    parser.set_defaults(run=_run_report)


def _run_report(flags: argparse.Namespace) -> None:
    # These bring in Dash and every study, which ``report --help`` need not wait for.
    from components.common.views import Context
    from components.report.document import Report

    _check_flags(flags)
    price = price_from(flags)
    option_texts = {}
    for option in flags.option:
        name, _, text = option.partition("=")
        option_texts[name] = text

    if flags.site:
        site, contents = _contents_of_site(flags, option_texts)
    else:
        site = Site(id="", name=Path(flags.files[0]).name)
        contents = _contents_of_files(flags, option_texts)

    price = price or price_of(site.price_per_mwh, site.currency)
    report = Report(Context(site.name, site.follow_ups, price=price), **vars(contents))
    write_new_file(flags.output, report.html())
    if flags.excel:
        write_new_file(flags.excel, report.workbook())

    verdicts = {key: result.headline for key, result in contents.results.items()}
    remark("note", [f"Left out {key}. {reason}" for key, reason in contents.left_out.items()])
    answer = {"output": str(flags.output), "verdicts": verdicts, "left_out": contents.left_out}
    show(flags, answer, "\n".join([*verdicts.values(), f"Wrote {flags.output}."]))


def _check_flags(flags: argparse.Namespace) -> None:
    """Refuse what cannot work before the studies run, since they may take minutes."""
    if bool(flags.files) == bool(flags.site):
        raise InputError("A report is of files, or of a stored site.", "Give either FILE... or --site.")
    for path in (flags.output, flags.excel):
        if path and path.exists():
            raise InputError("It exists already.", "Name a new file.", file=str(path))


def _contents_of_site(flags: argparse.Namespace, option_texts: Mapping[str, str]) -> tuple[Site, Contents]:
    workspace = Workspace(Settings.from_environment())
    site = workspace.store.named(flags.site)
    selection = Selection(workspace, site, parse_period(flags.start, flags.end, site.timezone))
    return site, finished(lambda: reporting.of_site(selection, option_texts))


def _contents_of_files(flags: argparse.Namespace, option_texts: Mapping[str, str]) -> Contents:
    inputs = load_inputs(flags)
    files = [_describe(Path(name), "data", read_options(flags)) for name in flags.files]
    for kind, names in side_files(flags).items():
        files += [_describe(Path(name), kind, ReadOptions()) for name in names]
    provenance = Provenance(files=files, quality=quality_options(flags, inputs.dataset), timezone=site_timezone(flags))
    return reporting.of_inputs(inputs, provenance, option_texts)


def _describe(path: Path, kind: str, options: ReadOptions) -> InputFile:
    return InputFile(path.name, kind, path.stat().st_size, Upload(path, path.name).sha256(), options)
