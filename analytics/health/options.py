"""What counts as wrong."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.options import StudyOptions, option


@dataclass(frozen=True, kw_only=True)
class HealthOptions(StudyOptions):
    watch_degrees: float = option(5.0, "Direction: watch from (°)")
    fault_degrees: float = option(10.0, "Direction: fault from (°)")
    watch_percent: float = option(3.0, "Speed: watch from (%)")
    fault_percent: float = option(6.0, "Speed: fault from (%)")
    window_days: float = option(7.0, "Running window (days)", within=(0.1, 366))
    roughness_m: float = option(0.1, "Roughness z0, if not known (m)")
    """Of the log law, used when the reference has only one height."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for unit, most in (("degrees", 180), ("percent", 100)):
            watch, fault = getattr(self, f"watch_{unit}"), getattr(self, f"fault_{unit}")
            if not 0 < watch <= fault <= most:
                raise InputError(
                    f"Watch from {watch:g} and fault from {fault:g} {unit} do not work as thresholds.",
                    f"Keep both above 0 and at most {most}, with watch no higher than fault.",
                )
        if not 0 < self.roughness_m <= 5:
            raise InputError(
                f"A roughness length of {self.roughness_m:g} m is not possible.",
                "Use about 0.0002 for sea, 0.03 for grass, 0.1 for farmland and 1 for forest.",
            )
