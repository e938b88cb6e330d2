"""The demo sites that ship with the product."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from analytics.io.options import FileKind
from analytics.measurements import Measurements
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
DEMOS = (LA_HAUTE_BORNE, LIDAR, ROOF, MAST)
