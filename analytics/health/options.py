"""What counts as wrong."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import StudyOptions, option

_ROUGHEST_TERRAIN_M = 5  # City centres, the roughest class of terrain, have about 2 m.


@dataclass(frozen=True, kw_only=True)
class HealthOptions(StudyOptions):
    """The thresholds of the health study, and the settings of its evidence.

    The default thresholds are a judgement. The watch thresholds lie just above the steps that healthy turbines
    show in La Haute Borne's quietest half year (4° and 2.5%), and the fault thresholds are twice those.

    Attributes
    ----------
    watch_degrees, fault_degrees : float
        The direction offsets, in degrees, from which a sensor is to be watched, and from which it is at fault.
    watch_percent, fault_percent : float
        The same for a speed gain or drift, in percent.
    confirmed_watch_percent : float
        The lower watch threshold, in percent, for a speed change that the turbine's own power confirms. It lies above
        the steps of about 1% that La Haute Borne's healthy cups show against their own power.
    window_days : float
        The length of the moving window for running correlation, RMSE and bias, in days.
    roughness_m : float
        The roughness length z0 of the log law, in metres, that takes the reference to each sensor's height.
        It is used only when the reference has wind at a single height.
    timezone : str
        The site's zone, for the dates in sentences.
    seed : int
        Of the bootstrap that chooses the densities' bandwidth.

    Raises
    ------
    InputError
        If a watch threshold is above its fault threshold, or a value is out of range.

    Examples
    --------
    >>> HealthOptions(fault_degrees=8).watch_degrees
    5.0
    >>> HealthOptions(watch_percent=7)
    Traceback (most recent call last):
    analytics.errors.InputError: Watch from 7 and fault from 6 percent do not work as thresholds. ...
    """

    watch_degrees: float = option(5.0, "Direction: watch from (°)")
    fault_degrees: float = option(10.0, "Direction: fault from (°)")
    watch_percent: float = option(3.0, "Speed: watch from (%)")
    fault_percent: float = option(6.0, "Speed: fault from (%)")
    confirmed_watch_percent: float = option(1.5, "Speed: watch from, if its own power confirms (%)", within=(0.1, 100))
    window_days: float = option(7.0, "Running window (days)", within=(0.1, 366))
    roughness_m: float = option(0.1, "Roughness z0, if not known (m)")

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_thresholds(self.watch_degrees, self.fault_degrees, "degrees", most=180)
        _check_thresholds(self.watch_percent, self.fault_percent, "percent", most=100)
        if not 0 < self.roughness_m <= _ROUGHEST_TERRAIN_M:
            raise InputError(
                f"A roughness length of {self.roughness_m:g} m is not possible.",
                "Use about 0.0002 for sea, 0.03 for grass, 0.1 for farmland and 1 for forest.",
            )


def _check_thresholds(watch: float, fault: float, unit: str, most: int) -> None:
    if not 0 < watch <= fault <= most:
        raise InputError(
            f"Watch from {watch:g} and fault from {fault:g} {unit} do not work as thresholds.",
            f"Keep both above 0 and at most {most}, with watch no higher than fault.",
        )
