"""Speed and memory of reading La Haute Borne's SCADA export."""

import gzip
import tempfile
from pathlib import Path

import pandas as pd

from analytics.io import read_measurements
from benchmarks.data import SCADA
from benchmarks.timing import in_fresh_process, report, seconds

COPIES = 10
# Targets for the larger file: time that grows about as the size does, and memory that a laptop has to spare.
MAX_TIME_RATIO = 12
MAX_MEMORY_GB = 2


def read_with_pandas(path):
    """Do the least that a user of pandas would: read the table and parse its times."""
    table = pd.read_csv(path)
    return table, pd.to_datetime(table["Date_time"], utc=True)


def reading_seconds(path):
    """Return the median time of reading a file."""
    (median,) = seconds(lambda: read_measurements(path), repeats=3)
    return median


def write_copies(path, export):
    """Write the export's two years again and again under other dates: twenty years of the same four turbines."""
    header, _, body = export.partition(b"\n")
    with path.open("wb") as file:
        file.write(header + b"\n")
        for copy in range(COPIES):
            first_year = 1994 + 2 * copy
            redated = body.replace(b",2015-", b",%d-" % (first_year + 1))
            file.write(redated.replace(b",2014-", b",%d-" % first_year))


def against_pandas(path):
    ours, theirs = seconds(lambda: read_measurements(path), lambda: read_with_pandas(path), repeats=11)
    return report(
        "Reading 41 MB against `read_csv` and `to_datetime`",
        f"{theirs / ours:.1f}× ({ours:.2f} s)",
        "ahead of pandas (over 1×)",
        ours < theirs,
    )


def scaling(small, large):
    small_seconds, _ = in_fresh_process("benchmarks.reading", "reading_seconds", str(small))
    large_seconds, memory_gb = in_fresh_process("benchmarks.reading", "reading_seconds", str(large))
    time_ratio = large_seconds / small_seconds
    return report(
        "Reading ten times as much",
        f"{time_ratio:.1f}× the time, {memory_gb:.2f} GB",
        f"{MAX_TIME_RATIO}×, {MAX_MEMORY_GB} GB",
        time_ratio <= MAX_TIME_RATIO and memory_gb < MAX_MEMORY_GB,
    )


def run():
    export = gzip.decompress(SCADA.read_bytes())
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.csv")
        large = Path(folder, "large.csv")
        small.write_bytes(export)
        write_copies(large, export)
        yield against_pandas(small)
        yield scaling(small, large)
