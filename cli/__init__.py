"""The ``anemoscope`` command: arguments in, text or JSON out.

``parser`` lists the commands, and imports from ``commands`` only the one that is asked for. A command on files takes
its flags from ``file_flags``, ``study_flags`` and ``price_flags``, and its data from ``file_inputs``. ``terminal``
turns a result into text, and ``output`` prints it and writes files.

Until the command is known, only the standard library is imported. That keeps ``--help`` quick.
"""

import argparse
import os
import sys
from collections.abc import Sequence

from cli.parser import build_parser

_SUCCESS = 0
_BAD_INPUT = 2  # As argparse gives for a wrong flag.
_INTERRUPTED = 130  # As shells give for Ctrl-C.


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command.

    Parameters
    ----------
    arguments
        The words after ``anemoscope``. By default, those that the process was started with.

    Returns
    -------
    int
        The exit status: 0 for a result, 2 for bad input, and 130 if the user interrupted it.

    Raises
    ------
    SystemExit
        After ``--help`` or ``--version``, or for flags that cannot be parsed.
    """
    flags = build_parser().parse_args(arguments)
    if flags.command.computes:
        from analytics.work import keep_blas_single_threaded

        keep_blas_single_threaded()
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not turn a degree sign into a crash.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    return _run(flags)


def _run(flags: argparse.Namespace) -> int:
    """Run the command, and turn what can go wrong into a message and an exit status."""
    from analytics.errors import InputError
    from cli.output import remark

    try:
        flags.run(flags)
        sys.stdout.flush()
    except InputError as error:
        remark("anemoscope", [str(error)])
        return _BAD_INPUT
    except BrokenPipeError:
        # The reader has had enough, as ``head`` does. Python flushes once more on exit, and must find a place to write.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        remark("anemoscope", [f"{where}{error.strerror}. Check the name, the permissions and the free space."])
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    return _SUCCESS
