"""Scoring the virtual sensors, and simpler methods beside them, on data that they did not learn from."""

from dataclasses import dataclass

import numpy as np

from analytics.field.model import geometry, virtual_sensors
from analytics.field.model.bias import no_bias
from analytics.field.model.own_filter import predict_from_own_past
from analytics.field.model.polynomial import FieldModel
from analytics.field.model.virtual_sensors import BAND_95, VirtualSensors
from analytics.field.readings import Readings, difference, unit_vector_sums
from analytics.maths.arrays import Floats, Ints
from analytics.work import in_threads

#: The methods that are scored: each one's key in the JSON, and its name.
METHODS = {
    "kalman": "Virtual sensor",
    "farm_mean": "Mean of the other turbines",
    "field_only": "Field and bias, without neighbours",
    "paper_settings": "Field with the paper's settings",
    "own_filter": "Own filter (needs the sensor itself)",
}
#: The process noise in the paper's simulation: of the level, and of the slopes for positions in metres.
_PAPER_SPEED_NOISE = (2e-3, 2e-9)
_PAPER_DIRECTION_NOISE = (1e-3, 1e-9)


@dataclass(frozen=True)
class Scores:
    """The errors of each method in `METHODS`, in m/s or degrees. They are NaN where nothing could be scored."""

    rmse: dict[str, float]
    """For each method, over all turbines."""
    rmse_by_turbine: dict[str, Floats]
    rows: Ints
    """For each turbine, the number of readings that were scored."""
    within_band: float
    """The fraction of the virtual sensors' errors that are inside their 95% band."""


class _MeanOfOthers:
    """The mean of the other turbines at the same time, found by taking one turbine out of the farm's total."""

    def __init__(self, readings: Readings) -> None:
        self._is_direction = readings.is_direction
        self._other_count = np.maximum(np.isfinite(readings.values).sum(axis=1) - 1, 1)
        if readings.is_direction:
            self._total = unit_vector_sums(readings.values)
        else:
            self._total = np.nansum(readings.values, axis=1, dtype=float)

    def without(self, measured: Floats) -> Floats:
        if self._is_direction:
            east, north = (self._total - unit_vector_sums(measured[:, None])).T
            return np.degrees(np.arctan2(east, north))
        return (self._total - measured) / self._other_count


def paper_model(readings: Readings, scale_m: float) -> FieldModel:
    """Return the paper's untuned model: a plane, or a uniform field if the layout cannot carry one."""
    level_noise, slope_noise = _PAPER_DIRECTION_NOISE if readings.is_direction else _PAPER_SPEED_NOISE
    carries_a_plane = geometry.obstacle_to(readings.points[readings.reporting()], 1) is None
    return FieldModel(degree=1 if carries_a_plane else 0, level_noise=level_noise, slope_noise=slope_noise * scale_m**2)


def score(readings: Readings, sensors: VirtualSensors, scale_m: float) -> Scores:
    """Return the errors of predicting each turbine while it is left out. All methods are scored on the same rows."""
    is_direction = readings.is_direction
    untuned_model = paper_model(readings, scale_m)
    from_own_past = predict_from_own_past(readings.values, untuned_model.level_noise, is_direction)
    mean_of_others = _MeanOfOthers(readings)

    turbine_count = len(readings.points)
    mean_squares = {method: np.full(turbine_count, np.nan) for method in METHODS}
    rows = np.zeros(turbine_count, int)
    rows_within_band = np.zeros(turbine_count)

    def score_fold(fold: Ints) -> None:
        # No two folds share a turbine, so the threads write to different entries.
        untuned = virtual_sensors.filter_readings(readings, untuned_model, no_bias(readings), fold)
        untuned_fields = untuned.field.at(readings.points[fold])
        tuned_fields = virtual_sensors.fields_at_turbines(sensors, readings, fold, leave_out=True)
        for local, untuned_field in zip(tuned_fields, untuned_fields, strict=True):
            turbine = local.turbine
            measured = readings.values[:, turbine].copy()  # Contiguous, as it is read many times.
            predictions = {
                "kalman": virtual_sensors.estimate(sensors, local),
                "farm_mean": mean_of_others.without(measured),
                "field_only": sensors.bias.restored_at(local.field, local.sectors, turbine),
                "paper_settings": untuned_field,
                "own_filter": from_own_past[:, turbine],
            }
            errors = {method: difference(measured, predictions[method], is_direction) for method in METHODS}
            is_scored = np.isfinite(errors["kalman"])
            if not is_scored.any():
                continue
            for method in METHODS:
                mean_squares[method][turbine] = np.mean(np.nan_to_num(errors[method][is_scored]) ** 2)
            rows[turbine] = is_scored.sum()
            band = BAND_95 * virtual_sensors.uncertainty(sensors, local)
            rows_within_band[turbine] = (np.abs(errors["kalman"]) <= band).sum()

    in_threads(score_fold, geometry.folds(readings.points, readings.reporting()))
    return Scores(
        rmse={method: _pooled_rmse(mean_squares[method], rows) for method in METHODS},
        rmse_by_turbine={method: np.sqrt(mean_squares[method]) for method in METHODS},
        rows=rows,
        within_band=float(rows_within_band.sum() / rows.sum()) if rows.any() else np.nan,
    )


def _pooled_rmse(mean_squares: Floats, rows: Ints) -> float:
    is_scored = rows > 0
    if not is_scored.any():
        return np.nan
    return float(np.sqrt(np.average(mean_squares[is_scored], weights=rows[is_scored])))
