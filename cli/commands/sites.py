"""The commands for a nightly job on stored sites: ``import`` and ``fleet``."""

import argparse
from pathlib import Path
from typing import get_args

from analytics import wording
from analytics.errors import InputError
from analytics.io.options import FileKind
from cli import terminal
from cli.output import add_json_flag, show
from workspace.operations import fleet
from workspace.settings import Settings
from workspace.state import Workspace
from workspace.store.files import Upload


def define_import(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="its name or id")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--create", action="store_true", help="make the site if there is none")
    parser.add_argument("--timezone", default="UTC", metavar="ZONE", help="of a site that is made")
    parser.add_argument("--kind", choices=get_args(FileKind), help="what the files hold (default: detected)")
    add_json_flag(parser)
    parser.set_defaults(run=_run_import)


def _run_import(flags: argparse.Namespace) -> None:
    workspace = Workspace(Settings.from_environment())
    for path in flags.files:
        path.open("rb").close()  # A mistyped name must fail before a site is made.
    site = workspace.store.named(flags.site, create_in=flags.timezone if flags.create else None)
    uploads = [Upload(path, path.name) for path in flags.files]
    outcomes = workspace.intake.add(site.id, uploads, kind=flags.kind)

    files = [{"name": outcome.name, "status": outcome.status, "message": outcome.message} for outcome in outcomes]
    show(flags, {"site": site.id, "files": files}, terminal.table(files))
    refused = [outcome.name for outcome in outcomes if outcome.status == "refused"]
    if refused:
        raise InputError(f"{wording.listed(refused)} could not be read.", "Any other files were added.")


def define_fleet(parser: argparse.ArgumentParser) -> None:
    add_json_flag(parser)
    parser.set_defaults(run=_run_fleet)


def _run_fleet(flags: argparse.Namespace) -> None:
    workspace = Workspace(Settings.from_environment())
    sites = [status.to_dict() for status in fleet.check_all(workspace)]
    show(flags, {"sites": sites}, terminal.fleet(sites))
