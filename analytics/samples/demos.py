"""The demo sites that ship with the product. Each is a set of files, which is read like a user's upload."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from analytics.io.options import FileKind
from analytics.layout import Layout
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements, Quantity
from analytics.samples.farm import simulate_farm
from analytics.samples.faults import with_fault
from analytics.samples.lidar import simulate_lidar
from analytics.samples.mast import simulate_mast
from analytics.samples.roof import simulate_roof

#: Each file of a demo, and what it holds. None leaves that for the reader to tell.
DemoFiles = dict[Path, FileKind | None]

# The simulated farm is a square of 7 by 7 turbines, in November and December.
_FARM_TURBINES = 49
_FARM_ROWS = 61 * 144
#: Gives the field study differences across the farm to map.
_FARM_PATCHINESS = 0.06
# The power curve of a typical onshore turbine. Speeds are in m/s.
_RATED_POWER_KW = 3000
_CUT_IN_SPEED = 3
_RATED_SPEED = 11.5


@dataclass(frozen=True)
class Demo:
    """A demo site, and how to get its files."""

    key: str
    """The id of its site in the store."""
    name: str
    credit: str
    """Where the data comes from, or that it is simulated and what was planted in it."""
    study: str
    """The key of the study that it shows best."""
    files: Callable[[Path], DemoFiles]
    """Takes a folder, writes into it any files that are simulated, and returns all of the demo's files."""


def _la_haute_borne_files(folder: Path) -> DemoFiles:
    """Return the files that ship beside this module. Nothing needs writing."""
    shipped = Path(__file__).parent / "la_haute_borne"
    return {path: None for path in sorted(shipped.iterdir()) if path.suffix != ".md"}


def _lidar_files(folder: Path) -> DemoFiles:
    path = folder / "simulated-lidar.parquet"
    _write_measurements(simulate_lidar().measurements, path)
    return {path: None}


def _mast_files(folder: Path) -> DemoFiles:
    path = folder / "simulated-mast.parquet"
    _write_measurements(simulate_mast().measurements, path)
    return {path: None}


def _roof_files(folder: Path) -> DemoFiles:
    roof = simulate_roof(nodes=2)
    roof_path = folder / "simulated-roof.parquet"
    _write_measurements(roof.measurements, roof_path)
    files: DemoFiles = {roof_path: None}
    for number, node in enumerate(roof.reference, start=1):
        node_path = folder / f"simulated-reanalysis-{number}.parquet"
        _write_measurements(node.measurements, node_path)
        files[node_path] = "reference"
    return files


def _farm_files(folder: Path) -> DemoFiles:
    farm = simulate_farm(_FARM_TURBINES, _FARM_ROWS, patchiness=_FARM_PATCHINESS)
    # FARM's credit describes these four faults to the user.
    faulty = with_fault(farm.measurements, "T09", "direction_offset", 25, start="2016-12-01")
    faulty = with_fault(faulty, "T26", "speed_gain", -12, start="2016-12-01")
    faulty = with_fault(faulty, "T35", "stuck", start="2016-12-10", end="2016-12-18")
    faulty = with_fault(faulty, "T40", "gap", start="2016-11-20", end="2016-11-25")
    # A turbine's power follows the true wind, not what a faulty cup reads.
    power_columns = {
        f"{cup.sensor} power (kW)": _power_kw(farm.measurements.series(cup))
        for cup in farm.measurements.select(Quantity.SPEED)
    }
    farm_path = folder / "simulated-farm.parquet"
    _write_measurements(replace(faulty, values=faulty.values.assign(**power_columns)), farm_path)
    layout_path = folder / "simulated-layout.csv"
    _write_layout(farm.layout, layout_path)
    return {farm_path: None, layout_path: None}


def _power_kw(speed: Floats) -> Floats:
    """Return a power that grows with the cube of the speed, from the cut-in speed to the rated speed."""
    share_of_rated = (speed**3 - _CUT_IN_SPEED**3) / (_RATED_SPEED**3 - _CUT_IN_SPEED**3)
    return _RATED_POWER_KW * np.clip(share_of_rated, 0, 1)


def _write_measurements(measurements: Measurements, path: Path) -> None:
    """Write a Parquet file whose columns' names state their units, so that the reader has nothing to assume."""
    names_with_units = {channel.name: f"{channel.name} ({channel.quantity.unit})" for channel in measurements.channels}
    measurements.values.round(3).rename(columns=names_with_units).to_parquet(path)


def _write_layout(layout: Layout, path: Path) -> None:
    lines = ["turbine,x,y,hub height\n"]
    for position in layout.positions:
        lines.append(f"{position.name},{position.x_m:.0f},{position.y_m:.0f},{position.hub_height_m:g}\n")
    path.write_text("".join(lines))


LA_HAUTE_BORNE = Demo(
    key="la_haute_borne",
    name="La Haute Borne (demo)",
    credit="Data: ENGIE, Open Licence 2.0 (Etalab). "
    "Contains modified Copernicus Climate Change Service information (ERA5).",
    study="health",
    files=_la_haute_borne_files,
)
LIDAR = Demo(
    key="lidar",
    name="Simulated lidar (demo)",
    credit="Simulated data: a lidar with well-mixed, sheared, jet and inverted profiles.",
    study="profiles",
    files=_lidar_files,
)
ROOF = Demo(
    key="roof",
    name="Simulated roof (demo)",
    credit="Simulated data: a year on a roof in a valley, and ten years of a reanalysis at two nodes.",
    study="rooftop",
    files=_roof_files,
)
MAST = Demo(
    key="mast",
    name="Simulated 1-minute mast (demo)",
    credit="Simulated data: a month of minutes with planted ramps, waves, turns and a gust.",
    study="events",
    files=_mast_files,
)
FARM = Demo(
    key="farm",
    name="Simulated wind farm (demo)",
    credit="Simulated data: 49 turbines. From 1 December, T09's vane reads 25° high and T26's cup 12% low. "
    "T35's cup is stuck from 10 to 17 December, and T40 reports nothing from 20 to 24 November.",
    study="field",
    files=_farm_files,
)
DEMOS = (LA_HAUTE_BORNE, LIDAR, ROOF, MAST, FARM)
