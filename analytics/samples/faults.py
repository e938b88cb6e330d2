"""Known faults to put into measurements, real or simulated."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.clock import MINUTE
from analytics.maths import arrays, circular
from analytics.measurements import Measurements, Quantity

_ON_DIRECTION = {"direction_offset"}
_ON_EVERYTHING = {"clock_offset", "gap"}


def with_fault(
    measurements: Measurements,
    sensor: str,
    kind: str,
    size: float = 0.0,
    *,
    start: pd.Timestamp | str | None = None,
    end: pd.Timestamp | str | None = None,
    quantity: Quantity | None = None,
    seed: int = 0,
) -> Measurements:
    """A copy with a fault of one of the kinds that the health study reports, except icing.

    ``size`` is in degrees, percent or minutes; for ``noisy``, the added deviation in the channel's unit.
    A drift reaches its size at ``end``. ``stuck`` and ``noisy`` hit speed unless ``quantity`` says otherwise.
    """
    time, table = measurements.time, measurements.values.copy()
    first, last = (
        default if edge is None else int(time.searchsorted(pd.to_datetime(edge, utc=True)))
        for edge, default in ((start, 0), (end, len(time)))
    )
    quantity = quantity or (Quantity.DIRECTION if kind in _ON_DIRECTION else Quantity.SPEED)
    hit = [
        c for c in measurements.channels if c.sensor == sensor and (kind in _ON_EVERYTHING or c.quantity == quantity)
    ]
    if not hit:
        raise ValueError(f"{sensor} has no {quantity}")
    for channel in hit:
        values = table[channel.name].to_numpy(copy=True)
        part = values[first:last]
        match kind:
            case "direction_offset":
                part += size
            case "speed_gain":
                part *= 1 + size / 100
            case "speed_drift":
                part *= 1 + np.linspace(0, size / 100, len(part))
            case "stuck":
                part[:] = part[np.isfinite(part)][0]
            case "noisy":
                part += np.random.default_rng(seed).normal(0, size, len(part))
            case "clock_offset":
                part[:] = arrays.shifted(values, round(size * MINUTE / measurements.step))[first:last]
            case "gap":
                part[:] = np.nan
            case _:
                raise ValueError(f"Unknown kind of fault: {kind}")
        if channel.quantity.is_circular:
            values = circular.normalise(values)
        table[channel.name] = np.maximum(values, 0) if channel.quantity == Quantity.SPEED else values
    return replace(measurements, values=table, flags=None)
