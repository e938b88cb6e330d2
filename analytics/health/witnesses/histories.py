"""For the chart: what each witness shows of a sensor through time, as a change from how it began."""

from dataclasses import dataclass

import numpy as np

from analytics.health.findings import WitnessName
from analytics.health.witnesses.witness import Witness
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity


@dataclass(frozen=True)
class History:
    """One value a day, in degrees or in percent of the quantity; NaN on days without evidence."""

    name: WitnessName
    quantity: Quantity
    """Power for ``peer_power``; otherwise the speed or direction that is compared."""
    twin_column: str | None
    """For a twin, the sensor that is subtracted from the main one."""
    daily: Floats
    level: Floats


def history_of(witness: Witness, sensor: int, power_exponent: float | None) -> History:
    """A sensor's history by one witness. ``power_exponent`` turns its rotor wind into power."""
    residual = witness.residuals[sensor]
    has_value = residual.history.has_value
    first_level = residual.history_levels[has_value.argmax()]
    quantity = witness.scale.quantity
    factor = 1.0
    if witness.name == "peer_power" and power_exponent:
        quantity = Quantity.POWER
        factor = power_exponent
    daily = witness.scale.sizes(factor * (residual.history.values - first_level))
    level = witness.scale.sizes(factor * np.where(has_value, residual.history_levels - first_level, np.nan))
    return History(witness.name, quantity, witness.twin_column, daily.astype(np.float32), level.astype(np.float32))
