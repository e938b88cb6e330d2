"""Where a command's output goes: the answer to standard output, remarks to standard error, and tables to new files."""

import argparse
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from analytics.errors import InputError
from analytics.export import csv_chunks, strict_json

#: Each progress line is padded to this many characters, to cover the one before it.
_PROGRESS_WIDTH = 50


def printable(text: str) -> str:
    """Return the text with ``?`` for each control code, so that names from a file cannot drive the terminal."""
    return "".join(character if character.isprintable() or character == "\n" else "?" for character in text)


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def show(flags: argparse.Namespace, answer: Mapping[str, object], text: str) -> None:
    """Print the answer as JSON if ``--json`` was given, and otherwise the text."""
    print(strict_json(answer) if flags.json else printable(text))


def remark(label: str, texts: Iterable[str]) -> None:
    """Print each text on standard error, after a label such as ``note``."""
    for text in texts:
        print(f"{label}: {printable(text)}", file=sys.stderr)


def show_progress(done: float, doing: str) -> None:
    """Print a progress line that the next one replaces. Logs and pipes get none."""
    _overwrite_line(f"{done:4.0%} {doing}")


def clear_progress() -> None:
    _overwrite_line("")


def _overwrite_line(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<{_PROGRESS_WIDTH}}\r", end="", file=sys.stderr, flush=True)


def write_new_file(path: Path, content: pd.DataFrame | bytes) -> None:
    """Write bytes, or a table as CSV. Raises ``InputError`` if the file exists or cannot be made."""
    try:
        with path.open("xb") as file:
            if isinstance(content, bytes):
                file.write(content)
            else:
                file.writelines(chunk.encode() for chunk in csv_chunks(content))
    except OSError as error:
        raise InputError(
            f"It cannot be written ({error.strerror}).", "Name a new file in a folder that exists.", file=str(path)
        ) from error
