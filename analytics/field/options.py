"""The field's model. What is left open is chosen by cross-validation."""

from dataclasses import dataclass

from analytics.options import StudyOptions, option

DEGREES = {"0": "0: uniform", "1": "1: a plane", "2": "2: curved"}
_TUNED = "Cross-validated"


@dataclass(frozen=True, kw_only=True)
class FieldOptions(StudyOptions):
    exclude: tuple[str, ...] = option((), "Replace these sensors", automatic="Only the faulty ones")
    keep_faulty: bool = option(False, "Keep faulty periods")
    degree: int | None = option(None, "Degree", choices=DEGREES, automatic=_TUNED)
    level_noise: float | None = option(None, "Process noise of the level", within=(1e-9, 1e6), automatic=_TUNED)
    slope_noise: float | None = option(None, "Process noise of the slopes", within=(1e-12, 1e6), automatic=_TUNED)
    """Both are variances for each row, as multiples of a reading's. Positions are scaled to a spread of 1."""
    subfarms: int | None = option(None, "Sub-farms", within=(1, 64), automatic=_TUNED)
    filter: str = option("varying", "Kalman filter", choices={"varying": "Time-varying", "steady": "Steady-state"})
