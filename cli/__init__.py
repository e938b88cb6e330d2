"""The ``anemoscope`` command: arguments in, text or JSON out.

Dash and the store are slow to import, so the commands that need them import them.
"""

import argparse
import getpass
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args, get_origin

import pandas as pd

from analytics import wording
from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.export import csv_chunks, strict_json
from analytics.health import corrected
from analytics.io.options import FileKind
from analytics.lag import check_clock
from analytics.options import declarations, from_text, value_type
from analytics.quality.summary import summarise
from analytics.reference import choose_node
from analytics.rooftop import read_power_curve
from analytics.work import keep_blas_single_threaded
from cli import terminal
from workspace import catalogue, loose_files
from workspace.catalogue import Inputs, Study
from workspace.settings import Settings

if TYPE_CHECKING:
    from workspace.state import Workspace

Chosen = argparse.Namespace


def main(arguments: Sequence[str] | None = None) -> int:
    chosen = _parser().parse_args(arguments)
    keep_blas_single_threaded()
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not turn a degree sign into a crash.
        getattr(stream, "reconfigure", lambda **_: None)(errors="replace")
    try:
        chosen.run(chosen)
        sys.stdout.flush()
    except InputError as error:
        print(f"anemoscope: {terminal.printable(str(error))}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        _remark("anemoscope", [f"{where}{error.strerror}. Check the name, the permissions and the free space."])
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="anemoscope", description="Find out which wind sensor is wrong.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {metadata.version('anemoscope')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, purpose: str, run: Callable[[Chosen], None]) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.", allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    def study(kind: Study, purpose: str, run: Callable[[Chosen], None]) -> Any:
        added = command(kind.key, purpose, run)
        own = _add_options(added, kind)
        loose_files.add_arguments(added)
        return own

    loose_files.add_arguments(command("inspect", "show what is in data files, and what is suspect", _inspect))

    health = study(catalogue.HEALTH, "find faulty anemometers and vanes", _health)
    health.add_argument("--corrected", type=Path, metavar="CSV", help="write the corrected measurements to a new file")
    profiles = study(catalogue.PROFILES, "cluster vertical wind profiles by their shape", _profiles)
    profiles.add_argument("--compact", type=Path, metavar="ZIP", help="write the compact profiles to a new file")
    rooftop = study(catalogue.ROOFTOP, "estimate the long-term energy of a turbine on a building", _rooftop)
    rooftop.add_argument("--power-curve-file", type=Path, metavar="CSV", help="speed in m/s, and power in W or kW")
    study(catalogue.EVENTS, "find when the wind was steady, ramped, oscillated, turned or gusted", _events)
    field = study(catalogue.FIELD, "estimate the wind across a farm, also where a sensor has failed", _field)
    field.add_argument("--repaired", type=Path, metavar="CSV", help="write the repaired series to a new file")
    report = command("report", "write a report of every study that the data allows", _report)
    report.add_argument("--site", help="a stored site, in place of files")
    report.add_argument(
        "--output",
        "-o",
        type=Path,
        default=Path("report.html"),
        metavar="HTML",
        help="a new file (default: %(default)s)",
    )
    report.add_argument("--excel", type=Path, metavar="XLSX", help="also write the tables to a new workbook")
    report.add_argument(
        "--option", action="append", default=[], metavar="STUDY.NAME=X", help="such as rooftop.facade=200"
    )
    loose_files.add_arguments(report, files="*")
    _add_store_commands(command)
    return parser


def _add_store_commands(command: Callable[[str, str, Callable[[Chosen], None]], argparse.ArgumentParser]) -> None:
    serve = command("serve", "run the dashboard", _serve)
    serve.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    serve.add_argument("--port", type=int, default=8050, help="0 picks a free one (default: %(default)s)")
    command("worker", "run studies for a dashboard that uses Redis", _worker)
    adding = command("import", "add files to a stored site", _import)
    adding.add_argument("site", metavar="SITE", help="its name or id")
    adding.add_argument("files", nargs="+", type=Path, metavar="FILE")
    adding.add_argument("--create", action="store_true", help="make the site if there is none")
    adding.add_argument("--timezone", default="UTC", metavar="ZONE", help="of a site that is made")
    adding.add_argument("--kind", choices=get_args(FileKind), help="what the files hold (default: detected)")
    for each in (adding, command("fleet", "check the health of every stored site", _fleet)):
        each.add_argument("--json", action="store_true", help="print one JSON object")
    user = command("user", "manage who may sign in", _user)
    user.add_argument("action", choices=("add", "password", "remove", "list"))
    user.add_argument("name", nargs="?", metavar="NAME", help="the password is asked for, or read from a pipe")
    saving = command("backup", "write all sites and users to a new zip file", _backup)
    for each in (saving, command("restore", "fill an empty data folder from a backup", _restore)):
        each.add_argument("file", type=Path, metavar="ZIP")


def _add_options(command: argparse.ArgumentParser, study: Study) -> Any:
    """A flag for each of the study's options."""
    group = command.add_argument_group("options of the study")
    for name, declared in declarations(study.options).items():
        kind, default = value_type(study.options, name), getattr(study.options, name)
        form: dict[str, Any] = {"metavar": "|".join(declared.choices or ["X"])}
        if get_origin(kind) is tuple:
            form["nargs"] = "+"
        elif kind is bool:
            form = {"action": "store_const", "const": "true"}
        shown = declared.automatic or (default if kind is not bool and default else "")
        meaning = declared.label + (f" (default: {shown})" if shown else "")
        group.add_argument(f"--{name.replace('_', '-')}", help=meaning.replace("%", "%%"), **form)
    return group


def _remark(label: str, texts: Iterable[str]) -> None:
    for text in texts:
        print(f"{label}: {terminal.printable(text)}", file=sys.stderr)


def _on_the_terminal(text: str) -> None:
    """A line that the next one replaces. Logs and pipes get none."""
    if sys.stderr.isatty():
        print(f"\r{text:<50}\r", end="", file=sys.stderr, flush=True)


def _show(chosen: Chosen, answer: dict[str, Any], text: str) -> None:
    print(strict_json(answer) if chosen.json else terminal.printable(text))


def _run(study: Study, chosen: Chosen, **fixed: Any) -> tuple[Inputs, Any]:
    given = {name: getattr(chosen, name) for name in declarations(study.options)}
    texts = {name: "\n".join(value) if isinstance(value, list) else value for name, value in given.items()}
    options = from_text(study.options, texts, timezone=chosen.timezone or "UTC", **fixed)
    inputs = loose_files.load(chosen, _remark)
    try:
        result = study.compute(inputs, options, lambda done, doing: _on_the_terminal(f"{done:4.0%} {doing}"))
    finally:
        _on_the_terminal("")
    _remark("warning", getattr(result, "warnings", ()))
    _remark("note", result.notes)
    return inputs, result


def _write(path: Path | None, content: Callable[[], pd.DataFrame | bytes]) -> None:
    """To a new file, if one was asked for."""
    if path is None:
        return
    made = content()
    try:
        with path.open("xb") as file:
            file.writelines([made] if isinstance(made, bytes) else map(str.encode, csv_chunks(made)))
    except OSError as error:
        raise InputError(
            f"It cannot be written ({error.strerror}).", "Name a new file in a folder that exists.", file=str(path)
        ) from error


def _inspect(chosen: Chosen) -> None:
    inputs = loose_files.load(chosen, _remark)
    measurements, dataset = inputs.measurements, inputs.dataset
    answer = summarise(measurements).to_dict()
    if dataset.reference:
        check = check_clock(measurements, choose_node(dataset.reference, measurements, dataset.layout)[0])
        months = zip(check.months, check.shift_minutes, strict=True)
        answer["clock"] = [{"month": f"{month:%Y-%m}", "shift_minutes": shift} for month, shift in months]
    _show(chosen, answer, terminal.inspection(answer))


def _health(chosen: Chosen) -> None:
    inputs, result = _run(catalogue.HEALTH, chosen)
    _write(chosen.corrected, lambda: corrected(inputs.measurements, result.findings))
    _show(chosen, result.to_dict(), terminal.health(result))


def _profiles(chosen: Chosen) -> None:
    _, result = _run(catalogue.PROFILES, chosen)
    _write(chosen.compact, lambda: result.compact().to_bytes())
    _show(chosen, result.to_dict(), terminal.profiles(result))


def _rooftop(chosen: Chosen) -> None:
    own = {"power_curve": read_power_curve(chosen.power_curve_file.read_bytes())} if chosen.power_curve_file else {}
    _, result = _run(catalogue.ROOFTOP, chosen, **own)
    _show(chosen, result.to_dict(), terminal.rooftop(result))


def _events(chosen: Chosen) -> None:
    _, result = _run(catalogue.EVENTS, chosen)
    _show(chosen, result.to_dict(), terminal.events(result))


def _field(chosen: Chosen) -> None:
    _, result = _run(catalogue.FIELD, chosen)
    _write(chosen.repaired, result.repaired)
    _show(chosen, result.to_dict(), terminal.field(result))


def _report(chosen: Chosen) -> None:
    from components.common.views import Context
    from components.report.document import Report
    from workspace import reporting, studies
    from workspace.jobs import runner as jobs
    from workspace.store import records

    if bool(chosen.files) == bool(chosen.site):
        raise InputError("A report is of files, or of a stored site.", "Give either FILE... or --site.")
    for path in filter(Path.exists, filter(None, (chosen.output, chosen.excel))):
        raise InputError("It exists already.", "Name a new file.", file=str(path))
    texts = {name: text for name, _, text in (option.partition("=") for option in chosen.option)}
    if chosen.site:
        workspace = _workspace()
        site = workspace.store.named(chosen.site)
        selection = studies.Selection(workspace, site, parse_period(chosen.start, chosen.end, site.timezone))
        contents = jobs.finished(lambda: reporting.of_site(selection, texts))
    else:
        site, contents = (
            records.Site(id="", name=Path(chosen.files[0]).name),
            reporting.of_files(chosen, texts, _remark),
        )
    report = Report(Context(site.name, site.follow_ups), **vars(contents))
    _write(chosen.output, report.html)
    _write(chosen.excel, report.workbook)
    verdicts = {key: result.headline for key, result in contents.results.items()}
    _remark("note", (f"Left out {key}. {why}" for key, why in contents.left_out.items()))
    answer = {"output": str(chosen.output), "verdicts": verdicts, "left_out": contents.left_out}
    _show(chosen, answer, "\n".join([*verdicts.values(), f"Wrote {chosen.output}."]))


def _workspace() -> "Workspace":
    """The commands on files never call this, and so leave the store alone."""
    from workspace.state import Workspace

    return Workspace(Settings.from_environment())


def _serve(chosen: Chosen) -> None:
    from workspace import serving

    serving.start_logging(Settings.from_environment())
    serving.check_address(_workspace(), chosen.host)
    from app import server, workspace

    folder = workspace.settings.data_dir
    serving.serve(
        server,
        workspace,
        chosen.host,
        chosen.port,
        lambda url: print(f"Anemoscope is at {url} with its data in {folder}", flush=True),
    )


def _worker(_: Chosen) -> None:
    from workspace import serving

    serving.work(_workspace())


def _import(chosen: Chosen) -> None:
    from workspace.store.files import Upload

    workspace = _workspace()
    for path in chosen.files:
        path.open("rb").close()
    site = workspace.store.named(chosen.site, create_in=chosen.timezone if chosen.create else None)
    outcomes = workspace.intake.add(site.id, [Upload(path, path.name) for path in chosen.files], kind=chosen.kind)
    files = [{"name": each.name, "status": each.status, "message": each.message} for each in outcomes]
    _show(chosen, {"site": site.id, "files": files}, terminal.table(files))
    if refused := [each.name for each in outcomes if each.status == "refused"]:
        raise InputError(f"{wording.listed(refused)} could not be read.", "Any other files were added.")


def _fleet(chosen: Chosen) -> None:
    from workspace import fleet

    sites = [status.to_dict() for status in fleet.check_all(_workspace())]
    _show(chosen, {"sites": sites}, terminal.fleet(sites))


def _user(chosen: Chosen) -> None:
    users = _workspace().users
    if chosen.action == "list":
        print(*users.names(), sep="\n")
    elif not chosen.name:
        raise InputError("No user was named.", f"Write: anemoscope user {chosen.action} NAME")
    elif chosen.action == "remove":
        users.remove(chosen.name)
    else:
        password = getpass.getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
        if sys.stdin.isatty() and getpass.getpass("Again: ") != password:
            raise InputError("The two passwords differ.", "Nothing was changed.")
        users.set_password(chosen.name, password, is_new=chosen.action == "add")


def _backup(chosen: Chosen) -> None:
    from workspace.store import backup

    print(f"Saved {wording.counted(backup.back_up(_workspace().store, chosen.file), 'site')}.")


def _restore(chosen: Chosen) -> None:
    from workspace.store import backup

    print(f"Restored {wording.counted(backup.restore(chosen.file, Settings.from_environment().data_dir), 'site')}.")
