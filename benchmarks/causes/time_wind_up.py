"""Time wind-up's automatic northing on the whole of La Haute Borne, as a baseline for the health study's speed.

wind-up is no dependency of the product, so this script stands alone and runs in an environment of its own:

    python -m venv wind-up-env
    wind-up-env/bin/pip install res-wind-up
    wind-up-env/bin/python benchmarks/causes/time_wind_up.py ../shared/data/la-haute-borne

It takes minutes. Only ``auto_northing_corrections`` is timed, without plots: not the reading, nor wind-up's filters.
It prints the CPU time and the offsets that wind-up adds to each nacelle's position for true north.
"""

import argparse
import time
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
from wind_up import constants
from wind_up.models import Asset, Turbine, TurbineType, WindUpConfig
from wind_up.optimize_northing import auto_northing_corrections

STEP = pd.Timedelta(minutes=10)


def read_scada(folder):
    """Return the SCADA data and ERA5's direction, by turbine and time, under wind-up's names."""
    scada = pd.read_csv(folder / "scada-2014-2015.csv.gz")
    scada["time"] = pd.to_datetime(scada["Date_time"], utc=True)
    scada = scada.drop_duplicates(["Wind_turbine_name", "time"]).set_index(["Wind_turbine_name", "time"])
    scada = scada.rename_axis(["TurbineName", constants.TIMESTAMP_COL]).sort_index()

    era5 = pd.read_csv(folder / "era5-2006-2015.csv.gz")
    era5.index = pd.to_datetime(era5["datetime"], utc=True)
    era5_direction = np.degrees(np.arctan2(-era5["u_100"], -era5["v_100"])) % 360
    times = scada.index.get_level_values(constants.TIMESTAMP_COL)
    return pd.DataFrame(
        {
            "YawAngleMean": scada["Ya_avg"],
            "WindSpeedMean": scada["Ws_avg"],
            constants.RAW_YAWDIR_COL: scada["Ya_avg"],
            constants.RAW_POWER_COL: scada["P_avg"],
            # The farm has no record of downtime. wind-up leaves out rows of little power in any case.
            constants.RAW_DOWNTIME_S_COL: 0.0,
            constants.REANALYSIS_WD_COL: era5_direction.reindex(times.floor("h")).to_numpy(),
        }
    )


def read_configuration(folder):
    """Return the part of wind-up's configuration that northing reads. The rest describes an upgrade to assess."""
    turbines = []
    for row in pd.read_csv(folder / "layout.csv").itertuples():
        turbine_type = TurbineType.model_construct(
            turbine_type=row.Model, rotor_diameter_m=row.Rotor_diameter_m, rated_power_kw=row.Rated_power
        )
        turbines.append(Turbine(name=row.Wind_turbine_name, turbine_type=turbine_type))
    return WindUpConfig.model_construct(
        asset=Asset(name="La Haute Borne", wtgs=turbines),
        timebase_s=int(STEP.total_seconds()),
        northing_corrections_utc=[],
    )


def print_offsets(northed):
    """Print each turbine's offset from every time at which it changes."""
    offsets = ((northed["YawAngleMean"] - northed[constants.RAW_YAWDIR_COL] + 180) % 360 - 180).dropna().round(1)
    is_new = offsets != offsets.groupby("TurbineName").shift()
    print("| Turbine | From (UTC) | Offset to add |\n|---|---|---|")
    for (turbine, start), offset in offsets[is_new].items():
        print(f"| {turbine} | {start:%Y-%m-%d %H:%M} | {offset:+.1f}° |")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the folder of La Haute Borne's files")
    folder = parser.parse_args().folder
    scada = read_scada(folder)
    configuration = read_configuration(folder)

    started = time.process_time()
    northed = auto_northing_corrections(scada, cfg=configuration, plot_cfg=None)
    cpu_seconds = time.process_time() - started
    print(f"wind-up {version('res-wind-up')}: {cpu_seconds:.0f} s of CPU for {len(scada):,} rows.\n")
    print_offsets(northed)


if __name__ == "__main__":
    main()
