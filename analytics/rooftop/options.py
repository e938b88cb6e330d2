"""The data to calibrate on, the installation, and its prices."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import StudyOptions, option
from analytics.rooftop.power import RATINGS_W, check_power_curve

METHODS = {"simple": "Simple", "directional": "Directional", "seasonal": "Seasonal", "combined": "Combined"}
_CASES = {"C1": "C1: bare rotor", "C2": "C2: with plates", "C3": "C3: with guide vanes"}


@dataclass(frozen=True, kw_only=True)
class RooftopOptions(StudyOptions):
    facade: float | None = option(None, "Facade faces (°)", within=(0, 360), automatic="The best", quick=True)
    case: str = option("C2", "Turbine", choices=_CASES, quick=True)
    rated_w: int = option(250, "Rated power (W per m²)", choices={str(w): f"{w} W" for w in RATINGS_W}, quick=True)
    area: float = option(1.0, "Swept area (m²)", within=(0.01, 10_000), quick=True)
    factors: tuple[float, ...] = option(
        (), "Edge factors fc", within=(0.01, 100), automatic="From the data", quick=True
    )
    """Speed at the roof's edge over speed at the anemometer. The middle one is the headline's."""
    absorption: float = option(60.0, "Takes wind from ± (°)", within=(1, 180), quick=True)
    air_density: float = option(1.225, "Air density (kg/m³)", within=(0.5, 1.7), quick=True)
    power_curve: tuple[tuple[float, float], ...] = option((), "Own power curve (m/s:W)", automatic="None", quick=True)
    """Of the whole installation at standard air density. It takes the place of the turbine in the headline."""
    price: float = option(0.25, "Electricity price (per kWh)", within=(0, 1e6), quick=True)
    cost_per_watt: float = option(2.0, "Installed cost (per W)", within=(0, 1e7), quick=True)
    co2: float = option(0.25, "CO₂ of grid power (kg per kWh)", within=(0, 5), quick=True)
    method: str | None = option(None, "Calibration", choices=METHODS, automatic="The best held out", quick=True)
    split: str = option("weeks", "Validate on", choices={"weeks": "Alternating weeks", "random": "Random halves"})
    speed: str | None = option(None, "Speed column", automatic="The fullest")
    direction: str | None = option(None, "Direction column", automatic="The nearest")
    tolerance_minutes: float | None = option(None, "Match times within (min)", within=(0, 180), automatic="Automatic")
    latitude: float | None = option(None, "Latitude (°)", within=(-90, 90), automatic="The layout's")
    longitude: float | None = option(None, "Longitude (°)", within=(-180, 360), automatic="The layout's")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.power_curve:
            check_power_curve(self.power_curve)
        if len(self.factors) > 9:
            raise InputError("There are too many edge factors.", "Give up to nine.")

    @property
    def position(self) -> tuple[float, float] | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)
