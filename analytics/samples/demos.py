"""The demo sites that ship with the product."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from analytics.io.options import FileKind
from analytics.measurements import Measurements, Quantity
from analytics.samples.farm import simulate_farm
from analytics.samples.faults import with_fault
from analytics.samples.lidar import simulate_lidar
from analytics.samples.mast import simulate_mast
from analytics.samples.roof import simulate_roof


@dataclass(frozen=True)
class Demo:
    key: str
    name: str
    credit: str
    study: str
    """The one that it shows best."""
    files: Callable[[Path], dict[Path, FileKind | None]]
    """Given a folder to write any that are simulated. None leaves the reader to tell what a file holds."""


def _written(measurements: Measurements, path: Path) -> Path:
    units = {c.name: f"{c.name} ({c.quantity.unit})" for c in measurements.channels}
    measurements.values.round(3).rename(columns=units).to_parquet(path)
    return path


def _roof_files(folder: Path) -> dict[Path, FileKind | None]:
    roof = simulate_roof(nodes=2)
    nodes = (
        _written(node.measurements, folder / f"simulated-reanalysis-{n}.parquet")
        for n, node in enumerate(roof.reference, 1)
    )
    return {_written(roof.measurements, folder / "simulated-roof.parquet"): None, **dict.fromkeys(nodes, "reference")}


def _farm_files(folder: Path) -> dict[Path, FileKind | None]:
    farm = simulate_farm(49, 61 * 144, patchiness=0.06)
    measurements = farm.measurements
    power = {
        f"{cup.sensor} power (kW)": 3000 * np.clip((measurements.series(cup) ** 3 - 27) / (11.5**3 - 27), 0, 1)
        for cup in measurements.select(Quantity.SPEED)
    }
    for sensor, kind, size, start, end in (
        ("T09", "direction_offset", 25, "2016-12-01", None),
        ("T26", "speed_gain", -12, "2016-12-01", None),
        ("T35", "stuck", 0, "2016-12-10", "2016-12-18"),
        ("T40", "gap", 0, "2016-11-20", "2016-11-25"),
    ):
        measurements = with_fault(measurements, sensor, kind, size, start=start, end=end)
    measurements = replace(measurements, values=measurements.values.assign(**power))
    layout = folder / "simulated-layout.csv"
    lines = (f"{each.name},{each.x_m:.0f},{each.y_m:.0f},{each.hub_height_m:g}\n" for each in farm.layout.positions)
    layout.write_text("turbine,x,y,hub height\n" + "".join(lines))
    return {_written(measurements, folder / "simulated-farm.parquet"): None, layout: None}


LA_HAUTE_BORNE = Demo(
    "la_haute_borne",
    "La Haute Borne (demo)",
    "Data: ENGIE, Open Licence 2.0 (Etalab). Contains modified Copernicus Climate Change Service information (ERA5).",
    "health",
    lambda _: {
        path: None for path in sorted((Path(__file__).parent / "la_haute_borne").iterdir()) if path.suffix != ".md"
    },
)
LIDAR = Demo(
    "lidar",
    "Simulated lidar (demo)",
    "Simulated data: a lidar with well-mixed, sheared, jet and inverted profiles.",
    "profiles",
    lambda folder: {_written(simulate_lidar().measurements, folder / "simulated-lidar.parquet"): None},
)
ROOF = Demo(
    "roof",
    "Simulated roof (demo)",
    "Simulated data: a year on a roof in a valley, and ten years of a reanalysis at two nodes.",
    "rooftop",
    _roof_files,
)
MAST = Demo(
    "mast",
    "Simulated 1-minute mast (demo)",
    "Simulated data: a month of minutes with planted ramps, waves, turns and a gust.",
    "events",
    lambda folder: {_written(simulate_mast().measurements, folder / "simulated-mast.parquet"): None},
)
FARM = Demo(
    "farm",
    "Simulated wind farm (demo)",
    "Simulated data: 49 turbines. From 1 December, T09's vane reads 25° high and T26's cup 12% low. "
    "T35's cup is stuck from 10 to 17 December, and T40 reports nothing from 20 to 24 November.",
    "field",
    _farm_files,
)
DEMOS = (LA_HAUTE_BORNE, LIDAR, ROOF, MAST, FARM)
