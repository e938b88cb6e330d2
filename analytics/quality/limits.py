"""The range and low-signal rules, which compare each value with a fixed limit."""

from collections.abc import Iterator

import numpy as np

from analytics.measurements import Measurements, Quantity
from analytics.quality.context import RuleContext, SuspectRows
from analytics.quality.options import QualityOptions

#: The lowest and highest believable value, in each quantity's unit. They are judgements, set wide so that they catch
#: loggers' error codes and broken sensors, and no weather. A hygrometer in fog can read a little over 100%.
_POSSIBLE_VALUES = {
    Quantity.SPEED_STD: (0, 20),
    Quantity.SPEED_MAX: (0, 120),
    Quantity.SPEED_MIN: (0, 75),
    Quantity.DIRECTION_STD: (0, 180),
    Quantity.TURBULENCE_INTENSITY: (0, 10),
    Quantity.TEMPERATURE: (-70, 60),
    Quantity.PRESSURE: (400, 1100),
    Quantity.HUMIDITY: (0, 105),
    Quantity.AIR_DENSITY: (0.5, 1.7),
    Quantity.PITCH: (-100, 120),  # Blades feather at about 90°, or at -90° on a turbine with active stall.
    Quantity.ROTOR_SPEED: (-5, 100),  # An idling rotor may turn backwards. A geared generator turns far faster.
    Quantity.RELATIVE_DIRECTION: (-180, 180),
}
#: What a lidar or sodar works out from its signal.
_REMOTELY_SENSED = {Quantity.SPEED, Quantity.DIRECTION, Quantity.VERTICAL_SPEED}


def find_out_of_range(measurements: Measurements, options: QualityOptions) -> Iterator[SuspectRows]:
    """Yield the values that their quantity cannot take."""
    limits = {**_POSSIBLE_VALUES, Quantity.SPEED: (0, options.max_speed or np.inf)}
    for channel in measurements.channels:
        if channel.quantity in limits:
            lowest, highest = limits[channel.quantity]
            values = measurements.series(channel)
            yield SuspectRows(channel, (values < lowest) | (values > highest))


def find_low_signal(context: RuleContext) -> Iterator[SuspectRows]:
    """Yield the wind that a lidar or sodar measured while its signal at that height was weak."""
    measurements = context.measurements
    lowest_good = {
        Quantity.AVAILABILITY: context.options.min_availability,
        Quantity.SIGNAL_QUALITY: context.options.min_signal_quality,
    }
    for quantity, lowest in lowest_good.items():
        for signal in measurements.select(quantity):
            is_weak = measurements.series(signal) < lowest
            for channel in measurements.channels:
                is_same_level = channel.height_m == signal.height_m and channel.instrument == signal.instrument
                if is_same_level and channel.quantity in _REMOTELY_SENSED:
                    yield SuspectRows(channel, is_weak)
