"""The list of commands, and a parser that imports a command's module only when that command is named."""

import argparse
import importlib
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from typing import Any


@dataclass(frozen=True)
class Command:
    """One line of ``anemoscope --help``.

    Attributes
    ----------
    name
        The word that the user types.
    module
        The module in ``cli.commands`` that has ``define_NAME(parser)``. That function adds the command's flags, and
        sets ``run`` to the function that carries it out.
    purpose
        What it does, for the help.
    computes
        Whether it may do numerical work. If so, BLAS is held to one thread before it starts.
    """

    name: str
    module: str
    purpose: str
    computes: bool = True


COMMANDS = (
    Command("inspect", "inspection", "show what is in data files, and what is suspect"),
    Command("health", "studies", "find faulty anemometers and vanes"),
    Command("profiles", "studies", "cluster vertical wind profiles by their shape"),
    Command("rooftop", "studies", "estimate the long-term energy of a turbine on a building"),
    Command("events", "studies", "find when the wind was steady, ramped, oscillated, turned or gusted"),
    Command("field", "studies", "estimate the wind across a farm, also where a sensor has failed"),
    Command("report", "report", "write a report of every study that the data allows"),
    Command("serve", "service", "run the dashboard"),
    Command("worker", "service", "run studies for a dashboard that uses Redis"),
    Command("import", "sites", "add files to a stored site"),
    Command("fleet", "sites", "check the health of every stored site"),
    Command("user", "administration", "manage who may sign in", computes=False),
    Command("backup", "administration", "write all sites and users to a new zip file", computes=False),
    Command("restore", "administration", "fill an empty data folder from a backup", computes=False),
)


class _CommandParser(argparse.ArgumentParser):
    """The parser of one command. It gets its flags only when argparse hands it the rest of the command line."""

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> tuple[Any, list[str]]:
        if self.get_default("run") is None:
            command = self.get_default("command")
            module = importlib.import_module(f"cli.commands.{command.module}")
            define = getattr(module, f"define_{command.name}")
            define(self)
        return super().parse_known_args(args, namespace)


def build_parser() -> argparse.ArgumentParser:
    """Return the parser of the whole command line. What it parses also holds the ``command``, and its ``run``."""
    parser = argparse.ArgumentParser(
        prog="anemoscope", description="Find out which wind sensor is wrong.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {metadata.version('anemoscope')}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND", parser_class=_CommandParser)
    for command in COMMANDS:
        command_parser = subparsers.add_parser(
            command.name, help=command.purpose, description=f"{command.purpose.capitalize()}.", allow_abbrev=False
        )
        command_parser.set_defaults(command=command)
    return parser
