"""How long the command takes to start, against importing pandas in the same run."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.timing import report, seconds

MAX_RATIO = 1.5
_ROOT = Path(__file__).parents[1]


def _python(*arguments):
    subprocess.run([sys.executable, *arguments], cwd=_ROOT, check=True, capture_output=True)


def run():
    help_seconds, pandas_seconds = seconds(
        partial(_python, "-m", "cli", "--help"), partial(_python, "-c", "import pandas"), repeats=7
    )
    ratio = help_seconds / pandas_seconds
    yield report(
        "`anemoscope --help` against importing pandas",
        f"{ratio:.2f}× the time ({help_seconds:.2f} s)",
        f"{MAX_RATIO}×",
        ratio <= MAX_RATIO,
    )
