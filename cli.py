"""The ``anemoscope`` command: arguments in, text or JSON out."""

import argparse
import logging
import os
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, get_origin

import pandas as pd

from analytics.errors import InputError
from analytics.export import csv_chunks, strict_json
from analytics.health import corrected
from analytics.lag import check_clock
from analytics.options import declarations, from_text, value_type
from analytics.quality.summary import summarise
from analytics.reference import choose_node
from analytics.rooftop import read_power_curve
from analytics.work import no_progress
from components import terminal
from workspace import catalogue, loose_files
from workspace.catalogue import Inputs, Study

Chosen = argparse.Namespace


def main(arguments: Sequence[str] | None = None) -> int:
    chosen = _parser().parse_args(arguments)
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

    serve = command("serve", "run the dashboard", _serve)
    serve.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    serve.add_argument("--port", type=int, default=8050, help="0 picks a free one (default: %(default)s)")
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
    return parser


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


def _show(chosen: Chosen, answer: dict[str, Any], text: str) -> None:
    print(strict_json(answer) if chosen.json else terminal.printable(text))


def _run(study: Study, chosen: Chosen, **fixed: Any) -> tuple[Inputs, Any]:
    given = {name: getattr(chosen, name) for name in declarations(study.options)}
    texts = {name: "\n".join(value) if isinstance(value, list) else value for name, value in given.items()}
    options = from_text(study.options, texts, timezone=chosen.timezone or "UTC", **fixed)
    inputs = loose_files.load(chosen, _remark)
    result = study.compute(inputs, options, no_progress)
    _remark("warning", getattr(result, "warnings", ()))
    _remark("note", result.notes)
    return inputs, result


def _read(path: Path) -> bytes:
    """A small side file."""
    try:
        with path.open("rb") as file:
            return file.read(2**20)
    except OSError as error:
        raise InputError(f"It cannot be read ({error.strerror}).", "Check its name.", file=str(path)) from error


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
    own = {"power_curve": read_power_curve(_read(chosen.power_curve_file))} if chosen.power_curve_file else {}
    _, result = _run(catalogue.ROOFTOP, chosen, **own)
    _show(chosen, result.to_dict(), terminal.rooftop(result))


def _events(chosen: Chosen) -> None:
    _, result = _run(catalogue.EVENTS, chosen)
    _show(chosen, result.to_dict(), terminal.events(result))


def _field(chosen: Chosen) -> None:
    _, result = _run(catalogue.FIELD, chosen)
    _write(chosen.repaired, result.repaired)
    _show(chosen, result.to_dict(), terminal.field(result))


def _serve(chosen: argparse.Namespace) -> None:
    import waitress

    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        from app import server, workspace  # Importing it opens the store, which the other commands must not touch.

        most = workspace.settings.limits.file_bytes + 2**20
        listener: Any = waitress.create_server(
            server, host=chosen.host, port=chosen.port, threads=8, max_request_body_size=most, recv_bytes=2**18
        )
    except (OSError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"The dashboard cannot start: {error}.", "Check --host, --port and ANEMOSCOPE_DATA_DIR."
        ) from error
    port = listener.effective_listen[0][1] if hasattr(listener, "effective_listen") else listener.effective_port
    print(f"Anemoscope is at http://{chosen.host}:{port}/ with its data in {workspace.settings.data_dir}", flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        listener.run()
    finally:
        workspace.jobs.stop()


if __name__ == "__main__":
    sys.exit(main())
