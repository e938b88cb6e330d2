"""The wind field study: tune on the first half of the period, score on the second, then learn from all of it."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.field import summary, wording
from analytics.field.farm import Farm, gather_farm
from analytics.field.model.bias import learn_bias
from analytics.field.model.geometry import Obstacle, obstacle_to
from analytics.field.model.polynomial import FieldModel, PolynomialField
from analytics.field.model.virtual_sensors import VirtualSensors, filter_readings, learn_sensors
from analytics.field.options import FieldOptions
from analytics.field.readings import Readings
from analytics.field.result import FieldResult
from analytics.field.summary import FittedQuantity
from analytics.field.tuning.sampling import sample_stretches
from analytics.field.tuning.search import search_model
from analytics.field.tuning.validation import score
from analytics.layout import Layout
from analytics.measurements import Measurements, Quantity
from analytics.quality.flagging import ensure_flags
from analytics.work import Progress, no_progress, part_of

_DEGREES = (0, 1, 2)
# A farm with more readings than these learns, and is scored, on a sample of its time. Both are judgements of running
# time: four turbines over two years are used whole.
_LEARNING_VALUES = 450_000
_SCORING_VALUES = 600_000
#: With one turbine left out, a sub-farm must still have another.
_LEAST_TURBINES_TO_A_SUBFARM = 2


def estimate_field(
    measurements: Measurements,
    options: FieldOptions | None = None,
    *,
    layout: Layout | None = None,
    faulty: pd.DataFrame | None = None,
    progress: Progress = no_progress,
) -> FieldResult:
    """Estimate the wind across a farm, and a virtual sensor for each of its turbines.

    Speed and direction are each a polynomial of position, whose coefficients a Kalman filter tracks through time. The
    model is chosen on the first half of the period and scored on the second, both by leaving turbines out.

    Parameters
    ----------
    measurements : Measurements
        Wind speed in m/s, direction in degrees, or both, from two or more turbines. Steps under a minute are averaged
        to minutes. The default quality flags are applied, unless the measurements have flags already.
    options : FieldOptions, optional
        By default, the whole model is chosen by cross-validation.
    layout : Layout, optional
        The turbines' positions. Without it, the field is uniform. A position that has no data gets an estimate too.
    faulty : pandas.DataFrame, optional
        By time, a column for any channel, which is True where its readings are to be left out.
        `analytics.health.fault_mask` makes one from the findings of the health study.
    progress : callable, optional
        Called with the share of the work that is done, from 0 to 1, and what comes next. It may raise to cancel.

    Returns
    -------
    FieldResult
        The model and its errors. It gives the repaired series, and the field at any position.

    Raises
    ------
    InputError
        If no two turbines have healthy readings at the same time, if the record is under 48 rows or too large, if the
        layout's or the options' names are not in the data, or if the farm cannot carry the degree or the number of
        sub-farms in the options.

    References
    ----------
    Sinner, Pao and King, "Estimation of large-scale wind field characteristics using supervisory control and data
    acquisition measurements". The biases, the tuning and the neighbours' part go beyond it; see docs/field.md.

    Examples
    --------
    Replace one anemometer of a simulated farm, and compare the estimate with what it read:

    >>> from analytics.samples import simulate_farm
    >>> farm = simulate_farm(turbines=4, rows=1000)
    >>> result = estimate_field(farm.measurements, FieldOptions(exclude=("T02",)), layout=farm.layout)
    >>> repaired = result.repaired("T02").set_index("time")
    >>> set(repaired["T02 speed source"])
    {'estimated'}
    >>> errors = repaired["T02 speed (m/s)"] - farm.measurements.values["T02 speed"]
    >>> bool(errors.abs().mean() < 1)
    True
    """
    options = options or FieldOptions()
    progress(0.0, "Gathering the readings")
    farm = gather_farm(ensure_flags(measurements), layout, faulty, options)
    middle_row = _middle_row(farm)

    fitted = {}
    for index, quantity in enumerate(farm.readings):
        quantity_progress = part_of(progress, 0.1 + 0.45 * index, 0.55 + 0.45 * index)
        fitted[quantity] = _fit_quantity(farm, quantity, middle_row, options, quantity_progress)

    deficits = None
    if Quantity.SPEED in fitted:
        deficits = summary.speed_deficits(fitted[Quantity.SPEED].sensors.bias)
    leading_quantity = Quantity.SPEED if Quantity.SPEED in fitted else Quantity.DIRECTION
    scored_from = farm.time[middle_row]
    return FieldResult(
        degree=fitted[leading_quantity].sensors.model.degree,
        options=options,
        span=(farm.time[0], farm.time[-1] + farm.step),
        scored_from=scored_from,
        farm=farm,
        estimated=fitted,
        deficits=deficits,
        headline=wording.headline(leading_quantity, fitted[leading_quantity].scores.rmse),
        warnings=wording.warnings(farm),
        notes=wording.notes(farm, fitted, scored_from, options.timezone),
    )


def _middle_row(farm: Farm) -> int:
    """Return the row that halves the times with data, so that a long gap leaves neither half empty."""
    has_data = np.any([np.isfinite(readings.values).any(axis=1) for readings in farm.readings.values()], axis=0)
    rows_with_data = np.flatnonzero(has_data)
    return int(rows_with_data[len(rows_with_data) // 2])


def _fit_quantity(
    farm: Farm, quantity: Quantity, middle_row: int, options: FieldOptions, progress: Progress
) -> FittedQuantity:
    readings = farm.readings[quantity]
    refused_degrees = _refused_degrees(farm, readings)
    degrees = _degrees_to_try(options.degree, refused_degrees)
    _require_room_for_subfarms(farm, readings, options.subfarms or 1)

    progress(0.0, f"Tuning the field of {quantity}")
    first_half = readings.rows(slice(middle_row))
    first_half_bias = learn_bias(first_half)
    model, trials = search_model(first_half, first_half_bias, degrees, options)

    progress(0.3, f"Validating the field of {quantity}")
    first_half_sensors = learn_sensors(readings, sample_stretches(first_half, _LEARNING_VALUES), model, first_half_bias)
    second_half = readings.rows(slice(middle_row, None))
    scores = score(sample_stretches(second_half, _SCORING_VALUES), first_half_sensors, farm.scale_m)

    progress(0.8, f"Estimating the field of {quantity}")
    sensors, field = _learn_from_whole_period(readings, model)
    return FittedQuantity(
        sensors=sensors,
        field=field,
        trials=trials,
        refused_degrees=refused_degrees,
        scores=scores,
        replaced_shares=summary.replaced_shares(farm, quantity),
    )


def _learn_from_whole_period(readings: Readings, model: FieldModel) -> tuple[VirtualSensors, PolynomialField]:
    bias = learn_bias(readings)
    # The field needs nothing that the sensors learn, so it runs beside them.
    with ThreadPoolExecutor(1) as pool:
        filtering = pool.submit(filter_readings, readings, model, bias)
        sensors = learn_sensors(readings, sample_stretches(readings, _LEARNING_VALUES), model, bias)
        return sensors, filtering.result().field


def _refused_degrees(farm: Farm, readings: Readings) -> dict[int, Obstacle]:
    """Return the degrees that the reporting turbines cannot carry, each with the reason."""
    points = readings.points[readings.reporting()]
    refused = {}
    for degree in _DEGREES[1:]:
        obstacle = Obstacle.NO_LAYOUT if farm.metres is None else obstacle_to(points, degree)
        if obstacle is not None:
            refused[degree] = obstacle
    return refused


def _degrees_to_try(wanted: int | None, refused: dict[int, Obstacle]) -> list[int]:
    if wanted is None:
        return [degree for degree in _DEGREES if degree not in refused]
    if wanted in refused:
        raise InputError(
            f"The layout cannot carry degree {wanted}: {wording.describe_obstacle(refused[wanted], wanted)}.",
            "Use a lower one, or leave it open.",
        )
    return [wanted]


def _require_room_for_subfarms(farm: Farm, readings: Readings, subfarms: int) -> None:
    most = 1 if farm.metres is None else max(len(readings.reporting()) // _LEAST_TURBINES_TO_A_SUBFARM, 1)
    if subfarms > most:
        raise InputError(f"This farm does not split into {subfarms} sub-farms.", f"Use up to {most}.")
