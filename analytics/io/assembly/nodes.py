"""Sorts files of reanalysis into grid nodes. A file may hold several nodes, and a node span several files."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from analytics.errors import InputError
from analytics.io.assembly import merge
from analytics.io.assembly.merge import Part
from analytics.io.formats.table import unique_names
from analytics.io.options import Limits
from analytics.measurements import Channel, Measurements, Quantity
from analytics.reference import ReferenceNode

#: Latitude and longitude in degrees, or None where the file does not give them.
_Coordinates = tuple[float | None, float | None]


def require_speed(name: str, reference: Measurements) -> None:
    """Refuse a reference without a wind speed. ``name`` is that of its file."""
    if not reference.select(Quantity.SPEED):
        raise InputError("A reference needs a wind speed.", "Include the speed, or both u and v.", file=name)


def to_nodes(parts: Sequence[Part], limits: Limits | None = None) -> tuple[ReferenceNode, ...]:
    """Return the nodes in the files: first those with coordinates, then those without, named after their files."""
    located: dict[_Coordinates, list[Part]] = defaultdict(list)
    unlocated: list[list[Part]] = []
    for file_name, measurements in parts:
        require_speed(file_name, measurements)
        for coordinates, node_measurements in _split_by_coordinates(measurements).items():
            part = Part(file_name, node_measurements)
            if None not in coordinates:
                located[coordinates].append(part)
                continue
            index = _index_of_matching_node(part, unlocated)
            if index is None:
                unlocated.append([part])
            else:
                unlocated[index].append(part)

    nodes = []
    for (latitude, longitude), node_parts in located.items():
        name = node_parts[0].measurements.channels[0].sensor
        nodes.append(ReferenceNode(name, _joined(node_parts, limits), latitude, longitude))
    names = unique_names([merge.file_label(node_parts[0].file_name) for node_parts in unlocated])
    for name, node_parts in zip(names, unlocated, strict=True):
        nodes.append(ReferenceNode(name, _joined(node_parts, limits)))
    return tuple(nodes)


def _split_by_coordinates(measurements: Measurements) -> dict[_Coordinates, Measurements]:
    channels_at: dict[_Coordinates, list[Channel]] = defaultdict(list)
    for channel in measurements.channels:
        channels_at[channel.latitude, channel.longitude].append(channel)
    split = {}
    for coordinates, channels in channels_at.items():
        values = measurements.values[[channel.name for channel in channels]]
        split[coordinates] = replace(measurements, values=values, channels=tuple(channels))
    return split


def _index_of_matching_node(part: Part, nodes: Sequence[Sequence[Part]]) -> int | None:
    """Return which of the nodes without coordinates a file continues; None if it is a node of its own.

    The node must have one of the file's speed columns, and none of its files may disagree with this one. Of several
    such nodes, one whose file is named alike is preferred.
    """
    speed_names = {channel.name for channel in part.measurements.select(Quantity.SPEED)}
    matching = []
    for index, node_parts in enumerate(nodes):
        shares_a_speed = any(channel.name in speed_names for channel in node_parts[0].measurements.channels)
        if shares_a_speed and not any(merge.disagree(part.measurements, other.measurements) for other in node_parts):
            matching.append(index)
    for index in matching:
        if merge.file_label(nodes[index][0].file_name) == merge.file_label(part.file_name):
            return index
    return matching[0] if matching else None


def _joined(parts: Sequence[Part], limits: Limits | None) -> Measurements:
    if len(parts) == 1:
        return parts[0].measurements
    return merge.join(parts, limits or Limits())
