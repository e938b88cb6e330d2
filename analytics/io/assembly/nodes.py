"""Reference files to grid nodes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from analytics.errors import InputError
from analytics.io.assembly import merge
from analytics.io.formats.table import distinct
from analytics.io.options import Limits
from analytics.measurements import Channel, Measurements, Quantity
from analytics.reference import ReferenceNode


def require_speed(name: str, reference: Measurements) -> None:
    if not reference.select(Quantity.SPEED):
        raise InputError("A reference needs a wind speed.", "Include the speed, or both u and v.", file=name)


def to_nodes(parts: Sequence[merge.Part], limits: Limits | None = None) -> tuple[ReferenceNode, ...]:
    """Files with coordinates sort themselves. Without, files that disagree are different nodes."""
    placed: dict[tuple[float, float], list[merge.Part]] = defaultdict(list)
    unplaced: list[list[merge.Part]] = []
    for name, part in parts:
        require_speed(name, part)
        by_place: dict[tuple[float | None, float | None], list[Channel]] = defaultdict(list)
        for channel in part.channels:
            by_place[channel.latitude, channel.longitude].append(channel)
        for (latitude, longitude), channels in by_place.items():
            node = replace(part, values=part.values[[c.name for c in channels]], channels=tuple(channels))
            if latitude is not None and longitude is not None:
                placed[latitude, longitude].append((name, node))
            else:
                _file_with_its_node(name, node, unplaced)

    def joined(files: list[merge.Part]) -> Measurements:
        return files[0][1] if len(files) == 1 else merge.join(files, limits or Limits())

    labels = distinct([merge.source_label(files[0][0]) for files in unplaced])
    return (
        *(ReferenceNode(files[0][1].channels[0].sensor, joined(files), *place) for place, files in placed.items()),
        *(ReferenceNode(label, joined(files)) for label, files in zip(labels, unplaced, strict=True)),
    )


def _file_with_its_node(name: str, part: Measurements, nodes: list[list[merge.Part]]) -> None:
    columns = {channel.name for channel in part.select(Quantity.SPEED)}
    fitting = [
        files
        for files in nodes
        if columns & {channel.name for channel in files[0][1].channels}
        and not any(merge.disagree(part, other) for _, other in files)
    ]
    fitting.sort(key=lambda files: merge.source_label(files[0][0]) != merge.source_label(name))
    if fitting:
        fitting[0].append((name, part))
    else:
        nodes.append([(name, part)])
