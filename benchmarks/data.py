"""The public data that benchmarks and tests share. ``ANEMOSCOPE_TEST_DATA`` names its folder."""

import os
from functools import cache
from pathlib import Path

import pandas as pd

from analytics.io import read_layout, read_measurements, read_reference

DATA = Path(os.environ.get("ANEMOSCOPE_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
SCADA = DATA / "la-haute-borne" / "scada-2014-2015.csv.gz"
ERA5 = DATA / "la-haute-borne" / "era5-2006-2015.csv.gz"
LAYOUT = DATA / "la-haute-borne" / "layout.csv"
MAST = DATA / "mast" / "mast.csv.gz"
CLEANING_LOG = DATA / "mast" / "cleaning-log.csv"

#: The start and end of a span in which no sensor of La Haute Borne steps by more than 4° or 2.5%.
QUIET = pd.Timestamp("2014-05-10", tz="UTC"), pd.Timestamp("2014-11-05", tz="UTC")


@cache
def la_haute_borne():
    """Return the farm's measurements, and its reference and layout as keyword arguments for a study."""
    measurements = read_measurements(SCADA)
    return measurements, {"reference": read_reference(ERA5), "layout": read_layout(LAYOUT)}


@cache
def kelmarsh():
    """Return three of Kelmarsh's turbines for 2020, and the reference and layout as keyword arguments for a study."""
    folder = DATA / "kelmarsh"
    site = {"reference": read_reference(folder / "era5.parquet"), "layout": read_layout(folder / "layout.csv")}
    return read_measurements(folder / "scada.parquet"), site


@cache
def mast():
    """Return the measurements of BrightWind's demo mast."""
    return read_measurements(MAST)
