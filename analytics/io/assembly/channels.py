"""Makes channels of a group's columns: names them, and derives speed and direction where those are only implied."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.io.assembly.groups import RowGroup
from analytics.io.columns import components, sensors, twins
from analytics.io.columns.column import Column
from analytics.io.columns.vocabulary import TURBINE_ROLES
from analytics.io.formats.table import unique_names
from analytics.io.options import U
from analytics.io.remarks import Remarks
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity

_NACELLE_STANDS_IN = (
    "There is no wind direction, so the nacelle position ({columns}) stands in for it. "
    "It follows the wind only while the turbine runs."
)


class ColumnSeries(NamedTuple):
    """One group's values in one column, on the time axis and in the library's unit."""

    column: Column
    values: Floats


class ChannelSeries(NamedTuple):
    """A channel of the data model, with its values."""

    channel: Channel
    values: Floats


def group_channels(
    group: RowGroup, series: Sequence[ColumnSeries], vendor_instrument: str, *, may_be_mast: bool
) -> list[ChannelSeries]:
    """Return the channels of one turbine, node or height of a long table, or of a whole wide one.

    ``may_be_mast`` says that the table has a single sensor name, and that nothing calls that a turbine.
    """
    series = _with_components_resolved(series)
    has_turbine_signals = any(column.role in TURBINE_ROLES for column, _ in series)
    is_turbine = has_turbine_signals or not may_be_mast
    if group.sensor and not may_be_mast:
        # Studies take a turbine's first speed, which should be "Ws" and not "Ws1" or "Ws backup".
        series.sort(key=lambda one: bool(one.column.label))
    names_no_turbine = not any(column.sensor for column, _ in series)
    order = twins.main_first(
        [column for column, _ in series], is_one_turbine=is_turbine and (bool(group.sensor) or names_no_turbine)
    )
    series = [series[index] for index in order]
    columns = [column for column, _ in series]

    node_name = _node_name(group)
    group_name = node_name or group.sensor
    # A turbine or a node is one sensor. On a mast, each cup and each vane is a sensor of its own.
    is_mast = not node_name and _is_mast(group, columns, may_be_mast=not is_turbine)
    is_one_sensor = bool(group_name) and not is_mast
    # The name of a table's only mast would add nothing to its channels' names.
    prefix = "" if is_mast and may_be_mast else group_name
    suffix = "" if group.height is None else f" {group.height:g}m"
    mast_name = prefix if is_mast else ""

    channels = []
    for column, values in series:
        name = f"{prefix} {column.name}{suffix}".strip()
        sensor = group_name if is_one_sensor else f"{prefix} {sensors.sensor_name(column, columns)}{suffix}".strip()
        column_instrument = "" if column.sensor else column.instrument
        channel = Channel(
            name=f"{name} {column.role}" if column.is_derived else name,
            sensor=sensor,
            column=column.name,
            quantity=column.quantity,
            height_m=group.height if column.height_m is None else column.height_m,
            instrument=mast_name or column_instrument or vendor_instrument,
            latitude=group.latitude,
            longitude=None if group.longitude is None else _signed_longitude(group.longitude),
        )
        channels.append(ChannelSeries(channel, values))
    return channels


def _signed_longitude(longitude: float) -> float:
    """Return a longitude in degrees east, negative to the west of Greenwich."""
    return float(circular.difference(longitude))


def _node_name(group: RowGroup) -> str:
    """Return a name such as ``55.75N 7.75E`` for a group that only its coordinates identify; otherwise empty."""
    if group.sensor or group.latitude is None or group.longitude is None:
        return ""
    longitude = _signed_longitude(group.longitude)
    north_or_south = "S" if group.latitude < 0 else "N"
    east_or_west = "W" if longitude < 0 else "E"
    return f"{abs(group.latitude):g}{north_or_south} {abs(longitude):g}{east_or_west}"


def _is_mast(group: RowGroup, columns: Sequence[Column], *, may_be_mast: bool) -> bool:
    speeds = [column for column in columns if column.role == Quantity.SPEED]
    # A second anemometer that states no height is as high as the first.
    heights = {speed.height_m for speed in speeds if speed.height_m is not None or not twins.is_mark(speed.label)}
    has_heights = group.height is not None or len(heights) > 1
    return has_heights or (may_be_mast and len(speeds) > 1)


def _with_components_resolved(series: Sequence[ColumnSeries]) -> list[ColumnSeries]:
    """Return the series with each pair of wind components replaced by a speed and a direction.

    A speed or direction that the file gives itself is not derived again. A component without a partner is dropped.
    """
    columns = [column for column, _ in series]
    resolved = []
    for column, values in series:
        if not column.is_component:
            resolved.append(ColumnSeries(column, values))
            continue
        # Each pair is dealt with once, at its u.
        v_column = components.partner(column, columns) if column.role == U else None
        if v_column is None:
            continue
        speed, direction = circular.from_components(values, series[columns.index(v_column)].values)
        given_roles = {
            other.role for other in columns if other.height_m == column.height_m and other.sensor == column.sensor
        }
        for quantity, derived_values in ((Quantity.SPEED, speed), (Quantity.DIRECTION, direction)):
            if quantity not in given_roles:
                derived = replace(column, name=f"{column.name}, {v_column.name}", role=quantity.value, is_derived=True)
                resolved.append(ColumnSeries(derived, derived_values))
    return resolved


def with_nacelle_as_direction(series: Sequence[ChannelSeries], remarks: Remarks) -> list[ChannelSeries]:
    """Return the series with the nacelle position as the direction of each turbine that reports none."""
    vanes = [one for one in series if one.channel.quantity == Quantity.DIRECTION]
    with_direction = {channel.sensor for channel, values in vanes if not np.isnan(values).all()}
    with_nacelle = {channel.sensor for channel, _ in series if channel.quantity == Quantity.NACELLE_POSITION}
    with_speed = {channel.sensor for channel, _ in series if channel.quantity == Quantity.SPEED}
    replaced_vanes = {channel.name for channel, _ in vanes if channel.sensor in with_nacelle - with_direction}

    revised = []
    for channel, values in series:
        if channel.name in replaced_vanes:
            continue
        is_spare_nacelle = channel.quantity == Quantity.NACELLE_POSITION and channel.sensor not in with_direction
        # A nacelle column that belongs to no named turbine stands in only if the table has no direction at all.
        if is_spare_nacelle and (channel.sensor in with_speed or not with_direction):
            with_direction.add(channel.sensor)
            channel = replace(channel, quantity=Quantity.DIRECTION, from_nacelle=True)
            remarks.assume_for_column(_NACELLE_STANDS_IN, channel.column)
        revised.append(ChannelSeries(channel, values))
    return revised


def to_measurements(
    series: Sequence[ChannelSeries], time: pd.DatetimeIndex, notes: tuple[str, ...], assumptions: tuple[str, ...]
) -> Measurements:
    """Return the series as one record, in which no two channels have the same name."""
    names = unique_names([channel.name for channel, _ in series])
    channels = []
    values_by_name = {}
    for name, (channel, values) in zip(names, series, strict=True):
        channels.append(replace(channel, name=name))
        values_by_name[name] = values
    return Measurements(pd.DataFrame(values_by_name, time, copy=False), tuple(channels), notes, assumptions)
