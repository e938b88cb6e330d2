"""The commands that keep running: ``serve`` and ``worker``."""

import argparse

from workspace.server import serving
from workspace.settings import Settings
from workspace.state import Workspace


def define_serve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8050, help="0 picks a free one (default: %(default)s)")
    parser.set_defaults(run=_run_serve)


def _run_serve(flags: argparse.Namespace) -> None:
    settings = Settings.from_environment()
    serving.start_logging(settings)
    serving.check_address(Workspace(settings), flags.host)

    # Importing the app builds it and adds the demo sites, so it comes after the log is set up and the address checked.
    import app

    def announce(url: str) -> None:
        print(f"Anemoscope is at {url} with its data in {app.workspace.settings.data_dir}", flush=True)

    serving.serve(app.server, app.workspace, flags.host, flags.port, announce)


def define_worker(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_run_worker)


def _run_worker(_flags: argparse.Namespace) -> None:
    serving.work(Workspace(Settings.from_environment()))
