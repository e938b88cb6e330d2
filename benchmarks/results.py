"""Writes what each command answers on the public data into a folder, to show that a change alters no result.

    python -m benchmarks.results before
    python -m benchmarks.results after      # once the code has changed
    diff -r before after

Name commands after the folder to run only those. A file that a command writes is recorded by its SHA-256.
"""

import argparse
import contextlib
import hashlib
import io
import tempfile
from pathlib import Path

import cli
from benchmarks.data import CLEANING_LOG, DATA, ERA5, LAYOUT, MAST, SCADA

MERRA2 = sorted((DATA / "mast").glob("merra2-*"))
MINUTES = DATA / "met-1min" / "flatirons-2015-05.csv.gz"
KELMARSH = DATA / "kelmarsh"
FLORIS_FARM = DATA / "floris-farm"
FARMS = {
    "la-haute-borne": [SCADA, "--reference", ERA5, "--layout", LAYOUT],
    "kelmarsh": [
        *(KELMARSH / "scada.parquet", "--reference", KELMARSH / "era5.parquet"),
        *("--layout", KELMARSH / "layout.csv"),
    ],
    "floris-farm": [FLORIS_FARM / "scada.parquet", "--layout", FLORIS_FARM / "layout.csv"],
}
MASTS_AND_LIDARS = {
    "mast": [MAST, "--reference", *MERRA2],
    "tall-mast": [DATA / "tall-mast" / "mast.parquet"],
    "small-mast": [DATA / "small-mast" / "mast.parquet"],
    "lidar-1": [DATA / "lidar" / "pcwg-1.dat.gz"],
    "lidar-2": [DATA / "lidar" / "pcwg-2.dat.gz"],
}
SITES = {**FARMS, **MASTS_AND_LIDARS, "mast-with-log": [MAST, "--log", CLEANING_LOG], "minutes": [MINUTES]}
#: The flag with which a command also writes a file.
WRITES = {"health": "--corrected", "field": "--repaired"}


def cases():
    """Each run as its command, a name for it, and its arguments."""
    for name, arguments in SITES.items():
        yield "inspect", name, arguments
        yield "health", name, arguments
    for path in sorted([*(DATA / "formats").iterdir(), *(DATA / "awkward").iterdir()]):
        yield "inspect", path.name, [path]
    yield "health", "la-haute-borne-alone", [SCADA, "--timezone", "Europe/Paris"]
    for name, arguments in MASTS_AND_LIDARS.items():
        yield "profiles", name, arguments
    lidar = MASTS_AND_LIDARS["lidar-1"]
    yield "profiles", "by-sector", [*lidar, "--group-by", "sector", "--clusters", "4"]
    for method in ("kshape", "dtw"):
        yield "profiles", method, [*lidar, "--method", method]
    roof = [*MASTS_AND_LIDARS["mast"], "--speed", "Spd40mN", "--direction", "Dir38mS"]
    yield "rooftop", "mast", roof
    yield "rooftop", "random-halves", [*roof, "--split", "random", "--facade", "90", "--case", "C3"]
    for shape in ("steady", "ramp", "wave", "turn", "gust"):
        yield "events", shape, [MINUTES, "--shape", shape]
    yield "events", "mast", [MAST]
    for name, arguments in FARMS.items():
        yield "field", name, arguments
    yield "field", "keep-faulty", [*FARMS["la-haute-borne"], "--keep-faulty"]


def transcript(command, arguments):
    """The JSON, the messages, the exit status and the digest of what was written."""
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as folder:
        written = Path(folder) / "written"
        writing = [WRITES[command], written] if command in WRITES else []
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            status = cli.main([command, *map(str, [*arguments, *writing]), "--json"])
        digest = hashlib.sha256(written.read_bytes()).hexdigest() if written.exists() else "nothing"
    return f"{printed.getvalue()}Exit status {status}. Wrote {digest}.\n".replace(str(DATA), "DATA")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("commands", nargs="*")
    chosen = parser.parse_args()
    for command, name, arguments in cases():
        if not chosen.commands or command in chosen.commands:
            path = chosen.folder / command / f"{name}.txt"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(transcript(command, arguments), encoding="utf-8")


if __name__ == "__main__":
    main()
