"""Which readings the wind field uses, and its model. What is left open is chosen by cross-validation."""

from dataclasses import dataclass

from analytics.options import StudyOptions, option

_DEGREES = {"0": "0: uniform", "1": "1: a plane", "2": "2: curved"}
_FILTERS = {"varying": "Time-varying", "steady": "Steady-state"}
_TUNED = "Cross-validated"


@dataclass(frozen=True, kw_only=True)
class FieldOptions(StudyOptions):
    """The options of `estimate_field`.

    Each part of the model that is left at None is chosen by leaving turbines out, separately for speed and direction.

    Attributes
    ----------
    exclude : tuple of str
        Sensors whose readings are all replaced by estimates. Their names may be in any case.
    keep_faulty : bool
        Use the readings that the study's ``faulty`` argument marks. Flagged readings are still left out.
    degree : {0, 1, 2} or None
        Of the field's polynomial in position: uniform, a plane, or curved. Above 0 it needs a layout.
    level_noise : float or None
        The variance by which the field's constant term changes from one row to the next, as a multiple of the
        variance of a reading. The larger it is, the faster the field follows the readings.
    slope_noise : float or None
        The same for each other coefficient. Positions are scaled so that their root mean square distance from the
        farm's middle is 1.
    subfarms : int or None
        The number of overlapping parts of the farm that each get their own polynomial.
    filter : {"varying", "steady"}
        The time-varying Kalman filter adapts its gain to missing readings. The steady-state one keeps one gain.
    timezone : str
        The site's time zone, for the dates in the notes.
    seed : int
        Has no effect, since this study draws no random numbers.

    Raises
    ------
    InputError
        If a value is out of range or not one of the choices.

    Examples
    --------
    >>> options = FieldOptions(exclude=("T03",), degree=1)
    >>> options.degree, options.level_noise
    (1, None)
    """

    exclude: tuple[str, ...] = option((), "Replace these sensors", automatic="Only the faulty ones")
    keep_faulty: bool = option(False, "Keep faulty periods")
    degree: int | None = option(None, "Degree", choices=_DEGREES, automatic=_TUNED)
    level_noise: float | None = option(None, "Process noise of the level", within=(1e-9, 1e6), automatic=_TUNED)
    slope_noise: float | None = option(None, "Process noise of the slopes", within=(1e-12, 1e6), automatic=_TUNED)
    subfarms: int | None = option(None, "Sub-farms", within=(1, 64), automatic=_TUNED)
    filter: str = option("varying", "Kalman filter", choices=_FILTERS)
