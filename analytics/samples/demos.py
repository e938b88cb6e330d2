"""The demo sites that ship with the product. Each is a set of files, which is read like a user's upload."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from analytics.io.options import FileKind
from analytics.layout import Layout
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
#: Ice slows a cup by about this many percent.
_ICED_CUP_PERCENT = -85
#: Any other quantity is logged with one decimal.
_LOGGED_DECIMALS = {Quantity.SPEED: 2, Quantity.POWER: 0}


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
    earlier_credits: tuple[str, ...] = ()
    """The credits under which earlier versions added it to a store, by which it is still to be known there."""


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
    farm = simulate_farm(_FARM_TURBINES, _FARM_ROWS, patchiness=_FARM_PATCHINESS, scada=True)
    # FARM's credit describes these six faults to the user.
    faulty = with_fault(farm.measurements, "T09", "vane", 25, start="2016-12-01")
    faulty = with_fault(faulty, "T26", "speed_gain", -12, start="2016-12-01", column="speed")
    faulty = with_fault(faulty, "T18", "direction_offset", -20, start="2016-11-28")
    faulty = with_fault(faulty, "T31", "power_loss", -12, start="2016-11-26")
    faulty = with_fault(faulty, "T40", "gap", start="2016-11-20", end="2016-11-25")
    # The simulated air is below freezing in that night.
    faulty = with_fault(
        faulty, "T35", "speed_gain", _ICED_CUP_PERCENT, start="2016-12-09 21:00", end="2016-12-10 09:00"
    )
    farm_path = folder / "simulated-farm.parquet"
    _write_measurements(_rounded_as_logged(faulty), farm_path)
    layout_path = folder / "simulated-layout.csv"
    _write_layout(farm.layout, layout_path)
    return {farm_path: None, layout_path: None}


def _rounded_as_logged(measurements: Measurements) -> Measurements:
    """Return the record with as few decimals as a SCADA system keeps, which makes its file smaller."""
    decimals = {channel.name: _LOGGED_DECIMALS.get(channel.quantity, 1) for channel in measurements.channels}
    return replace(measurements, values=measurements.values.round(decimals))


def _write_measurements(measurements: Measurements, path: Path) -> None:
    """Write a Parquet file whose columns' names state their units, so that the reader has nothing to assume."""
    names_with_units = {channel.name: f"{channel.name} ({channel.quantity.unit})" for channel in measurements.channels}
    measurements.values.round(3).rename(columns=names_with_units).to_parquet(path)


def _write_layout(layout: Layout, path: Path) -> None:
    lines = ["turbine,x,y,hub height,rotor diameter,rated power (kW)\n"]
    for position in layout.positions:
        place = f"{position.x_m:.0f},{position.y_m:.0f}"
        size = f"{position.hub_height_m:g},{position.rotor_diameter_m:g},{position.rated_power_kw:g}"
        lines.append(f"{position.name},{place},{size}\n")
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
    credit="Simulated data: 49 turbines, with one fault of each cause. From 1 December, T09's vane is 25° off, so its "
    "rotor stands askew, and T26's first cup reads 12% low. From 28 November, T18's north calibration is 20° low. "
    "From 26 November, T31 makes 12% less power. T40's logger is out from 20 to 24 November, and T35's cups are iced "
    "in the night of 9 to 10 December.",
    study="field",
    files=_farm_files,
    earlier_credits=(
        "Simulated data: 49 turbines. From 1 December, T09's vane reads 25° high and T26's cup 12% low. "
        "T35's cup is stuck from 10 to 17 December, and T40 reports nothing from 20 to 24 November.",
    ),
)
DEMOS = (LA_HAUTE_BORNE, LIDAR, ROOF, MAST, FARM)
