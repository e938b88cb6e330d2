"""The icing rule: in the cold, a cup that lags the others, or a vane that stops while the wind blows.

The rule was designed with the cleaning log of BrightWind's demo mast in view, and ``benchmarks.icing`` compares the
two. Beyond that, its constants are judgements, and those for a farm have not been checked against any log.
"""

from collections.abc import Iterator

import numpy as np

from analytics.clock import DAY, HOUR, MINUTE
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Channel, Quantity
from analytics.quality.context import RuleContext, SuspectRows, is_remote
from analytics.quality.flatlines import is_coarse, still

#: A cup lags if it reads under this share of the expected speed, and also falls short by one of the next two.
_LAGGING_SHARE = 0.5
#: In m/s. Wakes alone make turbines differ by more than the cups on a mast do.
_MAST_DEFICIT = 1.0
_FARM_DEFICIT = 3.0
#: In m/s. A cup on a mast has stalled if it reads under the first while the site's wind is over the second.
_STALLED_SPEED = 0.5
_SURE_WIND = 3.0
#: A cup up to this many times as high as another counts as level with it.
_LEVEL_HEIGHT_RATIO = 1.05

#: In m/s. With more wind than this, a free vane moves.
_VANE_TURNING_WIND = 1.5
#: In degrees. A vane is frozen if its standard deviation is under this, or else if its mean stays within this band
#: for the time and the number of rows below.
_FROZEN_BAND = 0.5
_SHORTEST_FREEZE = HOUR
_LEAST_FROZEN_ROWS = 6

#: An episode needs signs of ice for this long, and this many rows, without a break.
_SHORTEST_EPISODE = 30 * MINUTE
_LEAST_EPISODE_ROWS = 2
#: An iced sensor can seem sound for a while, as in a lull, so an episode goes on across a break this long.
_LONGEST_BREAK = 2 * HOUR
#: Ice builds up before it shows, and melts gradually, so this much is flagged at each end too.
_MARGIN = 30 * MINUTE
#: Ice does not last in air that is this many degrees Celsius above the icing temperature for this long.
_THAW_DEGREES = 3
_LONGEST_THAW = DAY / 2


def find_icing(context: RuleContext) -> Iterator[SuspectRows]:
    """Yield the episodes of icing of each cup and vane. A record without temperatures has none."""
    thermometers = context.measurements.select(Quantity.TEMPERATURE)
    if not thermometers:
        return
    temperatures = np.array([context.values(thermometer) for thermometer in thermometers], dtype=np.float32)
    temperature = arrays.median(temperatures, axis=0)
    is_cold = temperature <= context.options.icing_temperature
    if not is_cold.any():
        return
    for channel in (*context.cups, *context.vanes):
        if is_remote(channel) or channel.from_nacelle:
            continue
        if channel.quantity == Quantity.SPEED:
            is_impaired = _is_lagging(context, channel)
            suggests_ice = is_impaired & is_cold
        else:
            is_impaired = _is_frozen(context, channel)
            suggests_ice = is_impaired & is_cold & (context.site_wind > _VANE_TURNING_WIND)
        yield SuspectRows(channel, _iced_rows(context, is_impaired, suggests_ice, temperature))


def _is_lagging(context: RuleContext, cup: Channel) -> Mask:
    """Return the rows in which a cup reads far less than the other cups."""
    speed = context.values(cup)
    if context.is_farm:
        return _falls_short(speed, context.site_wind, _FARM_DEFICIT)
    # On a cold, clear night the wind low down can be half of that aloft, so only cups no higher are a fair test.
    highest_m = _LEVEL_HEIGHT_RATIO * (cup.height_m or 0)
    cups_no_higher = [other for other in context.cups if (other.height_m or 0) <= highest_m]
    fastest_speed = np.fmax.reduce([context.values(other) for other in cups_no_higher])
    is_stalled = (speed < _STALLED_SPEED) & (context.site_wind > _SURE_WIND)
    return is_stalled | _falls_short(speed, fastest_speed, _MAST_DEFICIT)


def _falls_short(speed: Floats, expected: Floats, least_deficit: float) -> Mask:
    return (speed < _LAGGING_SHARE * expected) & (expected - speed > least_deficit)


def _is_frozen(context: RuleContext, vane: Channel) -> Mask:
    """Return the rows in which a vane does not move."""
    deviation = context.measurements.own(vane, Quantity.DIRECTION_STD)
    if deviation is not None:
        return context.values(deviation) < _FROZEN_BAND
    direction = context.values(vane)
    if is_coarse(direction):
        # The mean of a sound 16-point vane rests too, so it tells nothing.
        return np.zeros(len(direction), dtype=bool)
    least_rows = max(context.rows_in(_SHORTEST_FREEZE), _LEAST_FROZEN_ROWS)
    return still(direction, _FROZEN_BAND, least_rows, is_circular=True)


def _iced_rows(context: RuleContext, is_impaired: Mask, suggests_ice: Mask, temperature: Floats) -> Mask:
    """Return the stretches of impairment that suggest ice for long enough, each with a margin.

    A stretch that goes on through a thaw is left out: that sensor is broken, not iced.
    """
    is_iced = np.zeros(len(is_impaired), dtype=bool)
    if not suggests_ice.any():
        return is_iced
    margin_rows = round(_MARGIN / context.measurements.step)
    least_rows = max(context.rows_in(_SHORTEST_EPISODE), _LEAST_EPISODE_ROWS)
    longest_thaw_rows = context.rows_in(_LONGEST_THAW)
    is_thawing = temperature > context.options.icing_temperature + _THAW_DEGREES
    for start, stop in arrays.runs(is_impaired, bridge=context.rows_in(_LONGEST_BREAK)):
        if _longest_run(suggests_ice[start:stop]) < least_rows:
            continue
        thawing_rows = is_thawing[start:stop].sum()
        if thawing_rows < min(longest_thaw_rows, (stop - start) / 2):
            is_iced[max(start - margin_rows, 0) : stop + margin_rows] = True
    return is_iced


def _longest_run(mask: Mask) -> int:
    return max((stop - start for start, stop in arrays.runs(mask)), default=0)
