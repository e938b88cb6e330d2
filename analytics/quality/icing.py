"""Icing: in the cold, a cup that lags the others or a vane that stops while the wind blows."""

import numpy as np

from analytics.clock import DAY, HOUR, MINUTE
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Quantity
from analytics.quality.flatlines import is_coarse, still
from analytics.quality.options import Rule
from analytics.quality.record import Record, is_remote

_SHORTEST, _BRIDGE, _MARGIN = 30 * MINUTE, 2 * HOUR, 30 * MINUTE
_LAGGING_SHARE = 0.5
_MAST_DEFICIT, _FARM_DEFICIT = 1.0, 3.0  # m/s; wakes alone part turbines by more than cups on a mast
_STALLED_SPEED, _TURNING_WIND = 0.5, 1.5
_FROZEN_BAND = 0.5  # degrees, of the mean or of its deviation


def flag_icing(record: Record) -> None:
    thermometers = record.measurements.select(Quantity.TEMPERATURE)
    if not thermometers:
        return
    temperature = arrays.median(np.array([record.values(c) for c in thermometers], dtype=np.float32), axis=0)
    cold = temperature <= record.options.icing_temperature
    if not cold.any():
        return
    for channel in (*record.cups, *record.vanes):
        if is_remote(channel) or channel.from_nacelle:
            continue
        is_cup = channel.quantity == Quantity.SPEED
        impaired = _lagging(record, channel) if is_cup else _frozen(record, channel)
        telling = impaired if is_cup else impaired & (record.wind > _TURNING_WIND)
        record.mark(channel, Rule.ICING, _episodes(record, impaired, telling & cold, temperature))


def _lagging(record: Record, cup: Channel) -> Mask:
    speed = record.values(cup)
    if record.is_farm:
        return (speed < _LAGGING_SHARE * record.wind) & (record.wind - speed > _FARM_DEFICIT)
    # On a cold, clear night the wind low down can be half of that aloft, so only cups no higher are a fair test.
    no_higher = [other for other in record.cups if (other.height_m or 0) <= 1.05 * (cup.height_m or 0)]
    expected = np.fmax.reduce([record.values(other) for other in no_higher])
    stalled = (speed < _STALLED_SPEED) & (record.wind > _FARM_DEFICIT)
    return stalled | ((speed < _LAGGING_SHARE * expected) & (expected - speed > _MAST_DEFICIT))


def _frozen(record: Record, vane: Channel) -> Mask:
    direction = record.values(vane)
    if deviation := record.measurements.own(vane, Quantity.DIRECTION_STD):
        return record.values(deviation) < _FROZEN_BAND
    if is_coarse(direction):
        return np.zeros(len(direction), dtype=bool)
    return still(direction, _FROZEN_BAND, max(record.rows(HOUR), 6), is_circular=True)


def _episodes(record: Record, impaired: Mask, telling: Mask, temperature: Floats) -> Mask:
    """Stretches of impairment with enough telling rows, unless they go on through a thaw: that is breakage."""
    iced = np.zeros(len(impaired), dtype=bool)
    if not telling.any():
        return iced
    margin = round(_MARGIN / record.measurements.step)
    thaw = record.options.icing_temperature + 3
    for first, last in arrays.runs(impaired, bridge=record.rows(_BRIDGE)):
        lasting = any(
            stop - start >= max(record.rows(_SHORTEST), 2) for start, stop in arrays.runs(telling[first:last])
        )
        if lasting and (temperature[first:last] > thaw).sum() < min(record.rows(DAY / 2), (last - first) / 2):
            iced[max(first - margin, 0) : last + margin] = True
    return iced
