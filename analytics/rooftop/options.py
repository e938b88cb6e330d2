"""The options of the rooftop study: the data to calibrate on, the installation, and its prices."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import StudyOptions, option
from analytics.rooftop.power_curves import check_power_curve
from analytics.rooftop.turbines import RATINGS_W

#: The ways to calibrate the speed, and their names on the page.
METHODS = {"simple": "Simple", "directional": "Directional", "seasonal": "Seasonal", "combined": "Combined"}
_CASES = {"C1": "C1: bare rotor", "C2": "C2: with plates", "C3": "C3: with guide vanes"}
_RATINGS = {str(watts): f"{watts} W" for watts in RATINGS_W}
# Each edge factor adds twelve scenarios to work out for every facade. The limit is a judgement.
_MOST_EDGE_FACTORS = 9


@dataclass(frozen=True, kw_only=True)
class RooftopOptions(StudyOptions):
    """What the rooftop study calibrates on, and which installation it works out.

    `RooftopResult.revised` takes other values for the attributes from ``facade`` to ``method`` without training again.

    Attributes
    ----------
    facade
        The direction that the facade faces, in degrees clockwise from north. None takes the one that yields most.
    case
        The drag turbine of the headline: ``C1`` (a bare rotor), ``C2`` (with plates) or ``C3`` (with guide vanes).
    rated_w
        The headline turbine's rated power, in W for each m² of swept area: 100, 150, 200 or 250.
    area
        The swept area, in m².
    factors
        Up to nine edge factors: the speed at the roof's edge over the speed at the anemometer. The headline takes the
        middle one, or the lower of the middle two. If none is given, three are derived from the data.
    absorption
        The facade takes the wind from this many degrees to either side of the direction that it faces.
    air_density
        In kg/m³.
    power_curve
        Pairs of speed (m/s) and power (W), for the whole installation at 1.225 kg/m³, as from `read_power_curve`.
        If given, it replaces the drag turbine in the headline.
    price
        What a kWh of electricity is worth, in any currency.
    cost_per_watt
        The installed cost for each W of rated power, in the same currency.
    co2
        What the grid's power emits, in kg of CO₂ for each kWh.
    method
        The speed calibration: ``simple``, ``directional``, ``seasonal`` or ``combined``. None takes the one with the
        least energy error on held-out data.
    split
        How the measurements are halved for validation: ``weeks`` for alternating weeks, or ``random``.
    speed
        The name of the speed channel. None takes the one with the most valid data.
    direction
        The name of the direction channel. None takes the one nearest to the speed's sensor.
    tolerance_minutes
        How far a measurement may be from a time of the reference, in minutes. None allows 10 minutes, or half the
        logger's step if that is more.
    latitude, longitude
        The site's position in degrees north and east, for choosing the nearest node. Without both, the layout's.
    timezone
        The site's time zone, in which months and years are counted.
    seed
        Seeds the forest, the random halves and the spreading of tied speeds.

    Raises
    ------
    InputError
        If a value is out of range or not among its choices, or the power curve is not a possible one.

    Examples
    --------
    >>> options = RooftopOptions(facade=225, case="C3", area=4, latitude=43.2, longitude=-2.5)
    >>> options.position
    (43.2, -2.5)
    >>> RooftopOptions(facade=400)
    Traceback (most recent call last):
    analytics.errors.InputError: 'Facade faces (°)' cannot be 400...
    """

    facade: float | None = option(None, "Facade faces (°)", within=(0, 360), automatic="The best", quick=True)
    case: str = option("C2", "Turbine", choices=_CASES, quick=True)
    rated_w: int = option(250, "Rated power (W per m²)", choices=_RATINGS, quick=True)
    area: float = option(1.0, "Swept area (m²)", within=(0.01, 10_000), quick=True)
    factors: tuple[float, ...] = option(
        (), "Edge factors fc", within=(0.01, 100), automatic="From the data", quick=True
    )
    absorption: float = option(60.0, "Takes wind from ± (°)", within=(1, 180), quick=True)
    air_density: float = option(1.225, "Air density (kg/m³)", within=(0.5, 1.7), quick=True)
    power_curve: tuple[tuple[float, float], ...] = option((), "Own power curve (m/s:W)", automatic="None", quick=True)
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
        if len(self.factors) > _MOST_EDGE_FACTORS:
            raise InputError("There are too many edge factors.", "Give up to nine.")

    @property
    def position(self) -> tuple[float, float] | None:
        """The latitude and longitude in degrees, or None unless both are given."""
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude
