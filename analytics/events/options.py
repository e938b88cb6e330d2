"""The options of the event search: what to search for, and which of the matches to list."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import StudyOptions, option

_SHAPES = {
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
    """What the event search looks for, and which of the matches it lists.

    `EventResult.revised` takes other values for ``order``, ``top`` and the filters, from ``speed_from`` to
    ``max_residual``, without fitting again. A filter's limits are inclusive, and None sets no limit.

    Attributes
    ----------
    shape
        ``steady``, ``ramp``, ``wave``, ``turn``, ``gust``, or ``like`` for the shape of an example.
    window
        The length of an event, in minutes. None takes 120 minutes, or 36 rows if that is longer, and halves it until a
        window fits between the gaps. With ``like``, the example sets the length.
    order
        What comes first: ``best`` (sizeable and clean), ``variation`` (least total variation), ``residual`` (least
        residual) or ``size`` (largest).
    top
        The most events to list.
    channels
        Up to six names of channels. The shape is fitted to the first that suits it. A turbine's name stands for its
        wind. If none is given, the search takes the highest cup, its vane and its turbulence.
    like_from, like_to
        The start and the exclusive end of the example, such as ``2015-05-01T12:00``.
    remove_outliers
        Whether to leave outliers out of the total variation. They stay in the fit.
    outlier_distance
        The Mahalanobis distance, in standard deviations, past which a row is an outlier. The default is Hamilton's.
    calm_speed
        Rows with a lower speed, in m/s, are left out, since cups and vanes are unreliable there. The default is
        Hamilton's.
    speed_from, speed_to
        Limits on a window's mean speed, in m/s.
    sector_from, sector_to
        Limits on its mean direction, in degrees, clockwise from the first to the second.
    size_from, size_to
        Limits on the shape's first parameter, with its sign: a ramp's slope for each hour, a wave's amplitude, the
        degrees turned clockwise, a gust's speed, or the scale against the example.
    period_from, period_to
        Limits on a wave's period, in minutes.
    max_residual
        The most that the root mean square of what the shape leaves may be, in the fitted channel's unit.
    timezone
        The site's time zone, for the example's times and the date in the headline.
    seed
        Not used: the search draws no random numbers.

    Raises
    ------
    InputError
        If a value is out of range or not among its choices, or a filter's lower limit is above its upper one.

    Examples
    --------
    The five clearest waves with a period of up to half an hour, in wind from the west:

    >>> options = EventOptions(shape="wave", top=5, period_to=30, sector_from=225, sector_to=315)
    >>> options.order
    'best'
    >>> EventOptions(speed_from=9, speed_to=3)
    Traceback (most recent call last):
    analytics.errors.InputError: The speed filter runs from 9 down to 3. Swap the two.
    """

    shape: str = option("ramp", "Shape", choices=_SHAPES)
    window: float | None = option(None, "Window (min)", within=(1, 44_640), automatic="To suit the data")
    order: str = option("best", "Order", choices=_ORDERS, quick=True)
    top: int = option(12, "Events to list", within=(1, 1000), quick=True)
    channels: tuple[str, ...] = option((), "Channels", automatic="The wind")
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
    period_from: float | None = option(None, "Wave period from (min)", within=(0, 1e6), automatic="Any", quick=True)
    period_to: float | None = option(None, "Wave period to (min)", within=(0, 1e6), automatic="Any", quick=True)
    max_residual: float | None = option(None, "Residual up to", within=(0, 1e9), automatic="Any", quick=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        filters = (
            ("speed", self.speed_from, self.speed_to),
            ("size", self.size_from, self.size_to),
            ("period", self.period_from, self.period_to),
        )
        for name, least, most in filters:
            if least is not None and most is not None and least > most:
                raise InputError(f"The {name} filter runs from {least:g} down to {most:g}.", "Swap the two.")
