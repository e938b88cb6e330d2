"""The demo sites that ship with the product."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from analytics.measurements import Measurements
from analytics.samples.lidar import simulate_lidar


@dataclass(frozen=True)
class Demo:
    key: str
    name: str
    credit: str
    study: str
    """The one that it shows best."""
    files: Callable[[Path], list[Path]]
    """Given a folder to write any that are simulated."""


def _written(measurements: Measurements, path: Path) -> Path:
    units = {c.name: f"{c.name} ({c.quantity.unit})" for c in measurements.channels}
    measurements.values.round(3).rename(columns=units).to_parquet(path)
    return path


LA_HAUTE_BORNE = Demo(
    "la_haute_borne",
    "La Haute Borne (demo)",
    "Data: ENGIE, Open Licence 2.0 (Etalab). Contains modified Copernicus Climate Change Service information (ERA5).",
    "health",
    lambda _: sorted(path for path in (Path(__file__).parent / "la_haute_borne").iterdir() if path.suffix != ".md"),
)
LIDAR = Demo(
    "lidar",
    "Simulated lidar (demo)",
    "Simulated data: a lidar with well-mixed, sheared, jet and inverted profiles.",
    "profiles",
    lambda folder: [_written(simulate_lidar().measurements, folder / "simulated-lidar.parquet")],
)
DEMOS = (LA_HAUTE_BORNE, LIDAR)
