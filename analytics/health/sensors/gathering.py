"""From measurements to a site's signals: finding the sensors, and averaging their channels onto one time axis."""

import numpy as np

from analytics import wording
from analytics.clock import DAY, MINUTE
from analytics.errors import InputError
from analytics.health.sensors import air
from analytics.health.sensors.operation import OperatingState, Turbine, operating_states, rated_power
from analytics.health.sensors.signals import SecondSensor, Sensor, Signal, SiteSignals
from analytics.layout import Layout
from analytics.maths import resample
from analytics.maths.arrays import Floats
from analytics.measurements import WIND, Channel, Measurements, Quantity
from analytics.quality import Rule

# Flat lines and spikes stay in: they are what the study has to diagnose.
_UNUSABLE = Rule.RANGE | Rule.LOW_SIGNAL | Rule.MANUAL
_FINEST_STEP = 10 * MINUTE  # The industry's standard. Faster data adds turbulence, and no evidence.
_COARSEST_STEP = DAY / 4  # A day's comparison takes at least three rows.
_LONGEST_HOLE = 3 * 365 * DAY  # Longer than any outage after which a record would be taken up again.
_MOST_READINGS = 150_000_000  # Sensors times rows. Bounds the memory, at 0.6 GB for each table.
_MOST_PARKED_SHARE = 0.8  # A power signal that is zero more often than this is dead, and says nothing about the rotor.
_MOST_CUPS_ON_A_NACELLE = 3  # Two, and the controller's choice of them.


def gather_signals(measurements: Measurements, layout: Layout | None) -> SiteSignals:
    """The wind sensors of flagged measurements, at 10 minutes or the data's own longer step."""
    all_rows = len(measurements.time)
    measurements = _without_strays(measurements)
    sensors = _find_sensors(measurements, layout or Layout(()))
    step = max(measurements.step, _FINEST_STEP)
    if not sensors:
        raise InputError("There is no wind speed or direction to check.", "Give the wind columns their roles.")
    if step > _COARSEST_STEP:
        raise InputError(
            f"The data has one row every {wording.duration(step)}, too few to compare sensors.",
            "Use 10-minute or hourly data.",
        )
    if (measurements.time[-1] - measurements.time[0]) / step * len(sensors) > _MOST_READINGS:
        raise InputError("The record is too long for this many sensors.", "Choose a shorter period.")

    bins = resample.regular_bins(measurements.time, measurements.step, step)
    unplaced = tuple(sensor.name for sensor in sensors if sensor.is_turbine and np.isnan(sensor.position).any())
    turbines = _turbines(measurements, sensors, layout or Layout(()), bins)
    parked = np.zeros((len(sensors), len(bins.time)), dtype=bool)
    for index, turbine in turbines.items():
        parked[index] = turbine.is_in(OperatingState.STOPPED)
    temperature = air.site_median(measurements, Quantity.TEMPERATURE, bins)
    pressure = air.site_median(measurements, Quantity.PRESSURE, bins)
    measured_density = air.site_median(measurements, Quantity.AIR_DENSITY, bins)
    return SiteSignals(
        time=bins.time,
        step=step,
        sensors=sensors,
        signals={quantity: _signal(measurements, sensors, quantity, bins) for quantity in WIND},
        parked=parked,
        turbines=turbines,
        second_sensors=_second_sensors(measurements, sensors, bins),
        temperature=temperature,
        air_density=air.air_density(measured_density, temperature, pressure),
        recorded_step=measurements.step,
        stray_rows=all_rows - len(measurements.time),
        missing_from_layout=unplaced if layout else (),
    )


def _without_strays(measurements: Measurements) -> Measurements:
    """The largest part of the record. A logger that has lost its clock writes a few rows decades away."""
    time = measurements.time
    edges = np.r_[0, np.flatnonzero(time[1:] - time[:-1] > _LONGEST_HOLE) + 1, len(time)]
    if len(edges) == 2:
        return measurements
    largest = int(np.diff(edges).argmax())
    first_row, end_row = edges[largest : largest + 2]
    return measurements.between(time[first_row], time[end_row] if end_row < len(time) else None)


def _find_sensors(measurements: Measurements, layout: Layout) -> tuple[Sensor, ...]:
    """Each sensor with its first speed and its first direction, in the order of the file."""
    channels_by_sensor: dict[str, dict[Quantity, Channel]] = {}
    for channel in measurements.channels:
        if channel.quantity in WIND:
            channels_by_sensor.setdefault(channel.sensor, {}).setdefault(channel.quantity, channel)
    positions = layout.metres(list(channels_by_sensor))
    sensors = []
    for (name, channels), position in zip(channels_by_sensor.items(), positions, strict=True):
        in_layout = layout.find(name)
        hub_height_m = in_layout.hub_height_m if in_layout else None
        stated_height_m = next(iter(channels.values())).height_m
        rotor_diameter_m = in_layout.rotor_diameter_m if in_layout else None
        sensors.append(Sensor(name, channels, stated_height_m or hub_height_m, position, rotor_diameter_m))
    return tuple(sensors)


def _signal(measurements: Measurements, sensors: tuple[Sensor, ...], quantity: Quantity, bins: resample.Bins) -> Signal:
    assert measurements.flags is not None
    shape = (len(sensors), len(bins.time))
    values = np.full(shape, np.nan, dtype=np.float32)
    flags = np.zeros(shape, dtype=np.uint8)
    recorded = np.zeros(shape, dtype=bool)
    possible = np.zeros(shape, dtype=bool)
    average = bins.mean_direction if quantity.is_circular else bins.mean
    for index, sensor in enumerate(sensors):
        channel = sensor.channels.get(quantity)
        if channel is None:
            continue
        values[index] = average(measurements.series(channel, without=_UNUSABLE))
        recorded[index, bins.of_row[np.isfinite(measurements.series(channel))]] = True
        possible[index, bins.of_row[np.isfinite(measurements.series(channel, without=Rule.RANGE))]] = True
        channel_flags = measurements.flags[channel.name].to_numpy()
        is_flagged = channel_flags > 0
        np.bitwise_or.at(flags[index], bins.of_row[is_flagged], channel_flags[is_flagged])
    return Signal(recorded, possible, values, flags)


def _own_channel(measurements: Measurements, sensor: Sensor, quantity: Quantity) -> Channel | None:
    """One of a turbine's channels other than the wind; None if it has none."""
    first = next(iter(sensor.channels.values()))
    # The export of a single turbine need not name it. Each column is then a sensor, and the first cup stands for all.
    cups = measurements.select(Quantity.SPEED)
    is_unnamed_turbine = (
        len(measurements.select(Quantity.POWER)) == 1
        and len(cups) <= _MOST_CUPS_ON_A_NACELLE
        and cups[:1] == [first]
        and not sensor.is_turbine
        and not first.height_m
    )
    return measurements.nearest(first, quantity) if is_unnamed_turbine else measurements.own(first, quantity)


def _own_signal(measurements: Measurements, sensor: Sensor, quantity: Quantity, bins: resample.Bins) -> Floats | None:
    channel = _own_channel(measurements, sensor, quantity)
    if channel is None:
        return None
    return bins.mean(measurements.series(channel, without=_UNUSABLE)).astype(np.float32)


def _turbines(
    measurements: Measurements, sensors: tuple[Sensor, ...], layout: Layout, bins: resample.Bins
) -> dict[int, Turbine]:
    """The operation of each sensor that has a working power signal."""
    turbines = {}
    for index, sensor in enumerate(sensors):
        meter = _own_channel(measurements, sensor, Quantity.POWER)
        power = _own_signal(measurements, sensor, Quantity.POWER, bins)
        if meter is None or power is None or (power <= 0).mean() >= _MOST_PARKED_SHARE:
            continue
        in_layout = layout.find(sensor.name)
        rated_kw = rated_power(power, in_layout.rated_power_kw if in_layout else None)
        if not rated_kw > 0:
            continue
        pitch = _own_signal(measurements, sensor, Quantity.PITCH, bins)
        rotor_speed = _own_signal(measurements, sensor, Quantity.ROTOR_SPEED, bins)
        vane_angle = _own_signal(measurements, sensor, Quantity.RELATIVE_DIRECTION, bins)
        states = operating_states(power, rated_kw, pitch, rotor_speed)
        turbines[index] = Turbine(power, meter.column, rated_kw, states, vane_angle)
    return turbines


def _second_sensors(
    measurements: Measurements, sensors: tuple[Sensor, ...], bins: resample.Bins
) -> tuple[SecondSensor, ...]:
    """Every speed and direction of a turbine other than its first. A nacelle's position is no second vane."""
    index_of = {sensor.name: index for index, sensor in enumerate(sensors)}
    found = []
    for channel in measurements.channels:
        if not channel.quantity.is_wind or channel.from_nacelle:
            continue
        turbine = index_of[channel.sensor]
        main = sensors[turbine].channels[channel.quantity]
        if channel != main and channel.height_m == main.height_m:
            average = bins.mean_direction if channel.quantity.is_circular else bins.mean
            values = average(measurements.series(channel, without=_UNUSABLE | Rule.ICING))
            found.append(SecondSensor(turbine, channel, values.astype(np.float32)))
    return tuple(found)
