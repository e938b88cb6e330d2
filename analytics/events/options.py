"""What to search for, and which of the matches to list."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import StudyOptions, option

SHAPES = {
    "steady": "Steady",
    "ramp": "Ramp",
    "wave": "Wave",
    "turn": "Turn",
    "gust": "Gust (IEC)",
    "like": "Like an example",
}
_ORDERS = {
    "best": "Sizeable and clean",
    "variation": "Least total variation",
    "residual": "Least residual",
    "size": "Largest",
}


@dataclass(frozen=True, kw_only=True)
class EventOptions(StudyOptions):
    shape: str = option("ramp", "Shape", choices=SHAPES)
    window: float | None = option(None, "Window (min)", within=(1, 44_640), automatic="To suit the data")
    order: str = option("best", "Order", choices=_ORDERS, quick=True)
    top: int = option(12, "Events to list", within=(1, 1000), quick=True)
    channels: tuple[str, ...] = option((), "Channels", automatic="The wind")
    """The shape is fitted to the first that suits it. A turbine's name stands for its wind."""
    like_from: str | None = option(None, "Example from", automatic="2015-05-01T12:00")
    like_to: str | None = option(None, "Example to", automatic="2015-05-01T14:00")
    remove_outliers: bool = option(False, "Remove outliers")
    outlier_distance: float = option(3.0, "Outliers lie past (deviations)", within=(1, 20))
    calm_speed: float = option(1.0, "Leave out speeds under (m/s)", within=(0, 30))
    speed_from: float | None = option(None, "Mean speed from (m/s)", within=(0, 100), automatic="Any", quick=True)
    speed_to: float | None = option(None, "Mean speed to (m/s)", within=(0, 100), automatic="Any", quick=True)
    sector_from: float | None = option(None, "Sector from (°)", within=(0, 360), automatic="Any", quick=True)
    sector_to: float | None = option(None, "Sector to (°, clockwise)", within=(0, 360), automatic="Any", quick=True)
    size_from: float | None = option(None, "Size from", within=(-1e9, 1e9), automatic="Any", quick=True)
    size_to: float | None = option(None, "Size to", within=(-1e9, 1e9), automatic="Any", quick=True)
    """The shape's first parameter, with its sign: a ramp's slope, a wave's amplitude, the degrees turned."""
    period_from: float | None = option(None, "Wave period from (min)", within=(0, 1e6), automatic="Any", quick=True)
    period_to: float | None = option(None, "Wave period to (min)", within=(0, 1e6), automatic="Any", quick=True)
    max_residual: float | None = option(None, "Residual up to", within=(0, 1e9), automatic="Any", quick=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("speed", "size", "period"):
            least, most = getattr(self, f"{name}_from"), getattr(self, f"{name}_to")
            if least is not None and most is not None and least > most:
                raise InputError(f"The {name} filter runs from {least:g} down to {most:g}.", "Swap the two.")
