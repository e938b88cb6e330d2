"""The commands that look after the data folder without reading any site's data: ``user``, ``backup``, ``restore``."""

import argparse
import getpass
import sys
from pathlib import Path

from analytics import wording
from analytics.errors import InputError
from workspace.access.users import Users
from workspace.settings import Settings
from workspace.store import backup
from workspace.store.data_folder import DataFolder


def define_user(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("add", "password", "remove", "list"))
    parser.add_argument("name", nargs="?", metavar="NAME", help="the password is asked for, or read from a pipe")
    parser.set_defaults(run=_run_user)


def _run_user(flags: argparse.Namespace) -> None:
    users = Users(DataFolder(Settings.from_environment().data_dir))
    if flags.action == "list":
        print(*users.names(), sep="\n")
    elif not flags.name:
        raise InputError("No user was named.", f"Write: anemoscope user {flags.action} NAME")
    elif flags.action == "remove":
        users.remove(flags.name)
    else:
        users.set_password(flags.name, _read_password(), is_new=flags.action == "add")


def _read_password() -> str:
    """Return the first line of a pipe, or what the user types twice at a terminal."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass()
    if getpass.getpass("Again: ") != password:
        raise InputError("The two passwords differ.", "Nothing was changed.")
    return password


def define_backup(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="ZIP")
    parser.set_defaults(run=_run_backup)


def _run_backup(flags: argparse.Namespace) -> None:
    site_count = backup.back_up(DataFolder(Settings.from_environment().data_dir), flags.file)
    print(f"Saved {wording.counted(site_count, 'site')}.")


def define_restore(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="ZIP")
    parser.set_defaults(run=_run_restore)


def _run_restore(flags: argparse.Namespace) -> None:
    site_count = backup.restore(flags.file, Settings.from_environment().data_dir)
    print(f"Restored {wording.counted(site_count, 'site')}.")
