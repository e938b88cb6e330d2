"""A group's columns to channels: naming them, and deriving speed and direction where they are implied."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analytics.io.assembly.pivot import Group
from analytics.io.columns import roles as column_rules
from analytics.io.columns.roles import Column
from analytics.io.options import U, V
from analytics.io.remarks import Remarks
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Quantity

Series = tuple[Channel, Floats]


def node_name(latitude: float, longitude: float) -> str:
    """``55.75N 7.75E``."""
    east = float(circular.difference(longitude))
    return f"{abs(latitude):g}{'S' if latitude < 0 else 'N'} {abs(east):g}{'W' if east < 0 else 'E'}"


def group_channels(
    group: Group, series: Sequence[tuple[Column, Floats]], instrument: str, *, may_be_mast: bool
) -> Iterator[Series]:
    """Channels of one turbine, node or height of a long table, or of a whole wide one."""
    series = list(_with_components_resolved(series))
    if group.sensor and not may_be_mast:
        # Studies take a turbine's first speed, which should be "Ws" and not "Ws1" or "Ws backup".
        series.sort(key=lambda pair: bool(pair[0].label))
    columns = [column for column, _ in series]
    speeds = [column for column in columns if column.role == Quantity.SPEED]
    is_node = not group.sensor and group.latitude is not None and group.longitude is not None
    owner = node_name(group.latitude or 0, group.longitude or 0) if is_node else group.sensor
    # A "sensor" with several cups is a mast, and each cup is a sensor of its own.
    is_mast = not is_node and (
        group.height is not None or len({c.height_m for c in speeds}) > 1 or (may_be_mast and len(speeds) > 1)
    )
    prefix = owner if owner and not (is_mast and may_be_mast) else ""
    suffix = "" if group.height is None else f" {group.height:g}m"
    for (column, values), own in zip(series, column_rules.sensor_names(columns), strict=True):
        name = f"{prefix} {column.name}{suffix}".strip()
        channel = Channel(
            name=f"{name} {column.role}" if column.is_derived else name,
            sensor=owner if owner and not is_mast else f"{prefix} {own}{suffix}".strip(),
            column=column.name,
            quantity=column.quantity,
            height_m=group.height if column.height_m is None else column.height_m,
            instrument=(prefix if is_mast else "") or ("" if column.sensor else column.instrument) or instrument,
            latitude=group.latitude,
            longitude=None if group.longitude is None else float(circular.difference(group.longitude)),
        )
        yield channel, values


def _with_components_resolved(series: Sequence[tuple[Column, Floats]]) -> Iterator[tuple[Column, Floats]]:
    columns = [column for column, _ in series]
    for column, values in series:
        if column.role not in {U, V}:
            yield column, values
        elif column.role == U and (other := column_rules.partner(column, columns)):
            wind = circular.from_components(values, series[columns.index(other)][1])
            same = [c for c in columns if (c.height_m, c.sensor) == (column.height_m, column.sensor)]
            for quantity, derived in zip((Quantity.SPEED, Quantity.DIRECTION), wind, strict=True):
                if not any(c.role == quantity for c in same):
                    name = f"{column.name}, {other.name}"
                    yield replace(column, name=name, role=quantity.value, is_derived=True), derived


def with_nacelle_as_direction(series: list[Series], remarks: Remarks) -> list[Series]:
    """Let the nacelle position stand in where a turbine reports no wind direction."""
    vanes = [(channel, values) for channel, values in series if channel.quantity == Quantity.DIRECTION]
    with_vane = {channel.sensor for channel, values in vanes if not np.isnan(values).all()}
    nacelles = {channel.sensor for channel, _ in series if channel.quantity == Quantity.NACELLE_POSITION}
    empty = {channel.name for channel, _ in vanes if channel.sensor in nacelles - with_vane}
    with_cup = {channel.sensor for channel, _ in series if channel.quantity == Quantity.SPEED}
    result = []
    for channel, values in series:
        if channel.name in empty:
            continue
        lacks_vane = channel.sensor not in with_vane and (channel.sensor in with_cup or not with_vane)
        if channel.quantity == Quantity.NACELLE_POSITION and lacks_vane:
            with_vane.add(channel.sensor)
            channel = replace(channel, quantity=Quantity.DIRECTION, from_nacelle=True)
            remarks.assume(
                "There is no wind direction, so the nacelle position ({columns}) stands in for it. "
                "It follows the wind only while the turbine runs.",
                channel.column,
            )
        result.append((channel, values))
    return result
