"""Time series from the fitted model. A farm's are too large to keep, so each is worked out when it is asked for."""

import numpy as np
import pandas as pd

from analytics.field.farm import Farm
from analytics.field.model import virtual_sensors
from analytics.field.model.own_filter import predict_from_own_past
from analytics.field.model.virtual_sensors import FieldAtTurbine, VirtualSensors
from analytics.field.summary import FittedQuantity
from analytics.field.tuning.validation import paper_model
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

_SOURCES = ["measured", "estimated", "missing"]
_DECIMALS = 3

_Columns = dict[str, Floats | pd.Categorical]


def virtual_series(farm: Farm, fitted: dict[Quantity, FittedQuantity], name: str) -> pd.DataFrame:
    """Return one turbine at all times as the others see it, beside its own readings, in m/s and degrees.

    Each quantity has five columns: ``measured``, ``rejected``, ``estimated``, the estimate's standard ``deviation``,
    and ``own_filter``, the prediction from the turbine's own past.
    """
    turbine = farm.index_of(name)
    columns = {}
    for quantity, fit in fitted.items():
        readings = farm.readings[quantity]
        measured = readings.values[:, turbine]
        rejected = farm.rejected[quantity][:, turbine]
        (local,) = virtual_sensors.fields_at_turbines(fit.sensors, readings, np.array([turbine]), leave_out=True)
        estimated = virtual_sensors.estimate(fit.sensors, local)

        # A turbine's own filter could not know which of its readings are bad, so it gets them all.
        as_recorded = np.fmax(measured, rejected)[:, None].copy()
        noise = paper_model(readings, farm.scale_m).level_noise
        from_own_past = predict_from_own_past(as_recorded, noise, quantity.is_circular)[:, 0]

        columns[quantity.value, "measured"] = measured
        columns[quantity.value, "rejected"] = rejected
        columns[quantity.value, "estimated"] = _in_range(estimated, quantity)
        columns[quantity.value, "deviation"] = virtual_sensors.uncertainty(fit.sensors, local)
        columns[quantity.value, "own_filter"] = _in_range(from_own_past, quantity)
    return pd.DataFrame(columns, farm.time)


def repaired_series(farm: Farm, fitted: dict[Quantity, FittedQuantity], name: str | None) -> pd.DataFrame:
    """Return the repaired series of one turbine or of all, as `FieldResult.repaired` describes them."""
    columns_by_turbine: list[_Columns] = [{} for _ in farm.names]
    for quantity, fit in fitted.items():
        turbines = np.flatnonzero(farm.gets_series(quantity))
        if name is not None:
            turbines = turbines[turbines == farm.index_of(name)]
        # No turbine need be left out: where an estimate is used, that turbine has no reading in the field.
        for local in virtual_sensors.fields_at_turbines(
            fit.sensors, farm.readings[quantity], turbines, leave_out=False
        ):
            columns_by_turbine[local.turbine] |= _repaired_columns(farm, quantity, fit.sensors, local)

    table = {"time": farm.time}
    for columns in columns_by_turbine:
        table |= columns
    return pd.DataFrame(table)


def _repaired_columns(farm: Farm, quantity: Quantity, sensors: VirtualSensors, local: FieldAtTurbine) -> _Columns:
    """Return the value, the source and the uncertainty of one turbine's speed or direction, by heading."""
    measured = farm.readings[quantity].values[:, local.turbine]
    is_measured = np.isfinite(measured)
    values = np.where(is_measured, measured, virtual_sensors.estimate(sensors, local))
    uncertainties = np.where(is_measured, np.nan, virtual_sensors.uncertainty(sensors, local))

    source_codes = np.full(len(values), _SOURCES.index("missing"))
    source_codes[np.isfinite(values)] = _SOURCES.index("estimated")
    source_codes[is_measured] = _SOURCES.index("measured")

    label = f"{farm.names[local.turbine]} {quantity}"
    return {
        # Rounding comes first, since it can turn a direction into 360°.
        quantity.labelled(label): _in_range(values.astype(float).round(_DECIMALS), quantity),
        f"{label} source": pd.Categorical.from_codes(source_codes, _SOURCES),
        quantity.labelled(f"{label} uncertainty"): uncertainties.astype(float).round(_DECIMALS),
    }


def field_at_point(farm: Farm, fitted: dict[Quantity, FittedQuantity], east_m: float, north_m: float) -> pd.DataFrame:
    """Return the field at one position, without any turbine's bias, in m/s and degrees."""
    point = farm.scaled(np.array([[east_m, north_m]]))
    # Far from the turbines, a polynomial of speed can fall below zero.
    columns = {quantity.value: np.maximum(fit.field.at(point)[0], 0) for quantity, fit in fitted.items()}
    return pd.DataFrame(columns, farm.time)


def field_with_biases(farm: Farm, quantity: Quantity, fit: FittedQuantity, rows: slice) -> Floats:
    """Return the field at every turbine with that turbine's bias, as ``[turbine, time]`` in m/s or degrees."""
    readings = farm.readings[quantity].rows(rows)
    sectors = readings.sectors()
    fields = fit.field.at(readings.points, rows)
    return np.array([fit.sensors.bias.restored_at(field, sectors, turbine) for turbine, field in enumerate(fields)])


def _in_range(values: Floats, quantity: Quantity) -> Floats:
    """Return directions brought within 0° to 360°, and speeds as they are."""
    return circular.normalise(values) if quantity.is_circular else values
