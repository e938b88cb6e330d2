"""Many files to one record."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from analytics import wording
from analytics.io.formats.table import distinct
from analytics.io.options import Limits
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import Channel, Measurements, Quantity

#: A file's name and what it holds.
Part = tuple[str, Measurements]

_ROUNDING = 0.011  # Exports of one record differ in their last decimal.
_PERIOD_IN_NAME = re.compile(
    r"(?i)(?<!\d)(?:19|20)\d\d(?:[-_.]?[01]\d(?:[-_.]?[0-3]\d)?)?(?!\d)|\(\d+\)"
    r"|(?<![a-z])(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|copy)(?![a-z])"
)
_SUFFIX = re.compile(r"(?i)(\.(?:csv|txt|dat|tsv|sta|xlsx?|parquet|nc|gz))+$")


def merge(parts: Sequence[Part], limits: Limits | None = None) -> Measurements:
    """Join files in time and by channel. Where two give a value for the same time, the earlier file's counts."""
    if len(parts) == 1:
        return parts[0][1]
    notes = []
    if _are_different_sensors(parts):
        parts = [(name, _as_one_sensor(part, source_label(name))) for name, part in parts]
        notes.append(
            "The files have the same columns and times but other values, so each was taken as a sensor of its own "
            f"and named after its file: {wording.listed(source_label(name) for name, _ in parts)}."
        )
    return join(parts, limits or Limits(), notes)


def join(parts: Sequence[Part], limits: Limits, assumptions: Sequence[str] = ()) -> Measurements:
    time = parts[0][1].time.append([part.time for _, part in parts[1:]]).unique().sort_values()
    channels: dict[object, Channel] = {}
    values: dict[object, Floats] = {}
    conflicts: dict[str, list[int]] = {}
    for name, part in parts:
        rows = time.get_indexer(part.time)
        differing = np.zeros(len(rows), dtype=bool)
        for identity, channel in _identities(part).items():
            if identity not in values:
                limits.check_values((len(values) + 1) * len(time))
                channels[identity], values[identity] = channel, np.full(len(time), np.nan)
            kept, offered = values[identity][rows], part.series(channel)
            differing |= _differ(kept, offered, channel)
            values[identity][rows] = np.where(np.isnan(kept), offered, kept)
        if differing.any():
            conflicts[name] = rows[differing].tolist()
    names = distinct([channel.name for channel in channels.values()])
    clashes = [
        f"{name} conflicts with an earlier file at {wording.counted(len(rows), 'timestamp')} "
        f"{wording.period(time[rows[0]], time[rows[-1]] + pd.Timedelta(seconds=1))}; "
        "the earlier file's values were kept."
        for name, rows in conflicts.items()
    ]
    return Measurements(
        pd.DataFrame(dict(zip(names, values.values(), strict=True)), time, copy=False),
        tuple(replace(channel, name=name) for name, channel in zip(names, channels.values(), strict=True)),
        by_file([(name, part.notes) for name, part in parts]),
        (*assumptions, *clashes, *by_file([(name, part.assumptions) for name, part in parts])),
    )


def by_file(remarks: Sequence[tuple[str, Sequence[str]]]) -> tuple[str, ...]:
    """Each distinct remark once, after the names of the files that it is about."""
    files = defaultdict(list)
    for name, texts in remarks:
        for text in texts:
            files[text].append(name)
    return tuple(f"{wording.listed(names, 3)}: {text}" for text, names in files.items())


def _identities(part: Measurements) -> dict[object, Channel]:
    """A turbine's speed is one channel however each file spells the column."""
    identities: dict[object, Channel] = {}
    for channel in part.channels:
        identity: tuple[object, ...] = (channel.sensor.casefold(), channel.quantity, channel.height_m)
        if identity in identities or channel.quantity == Quantity.OTHER:
            identity = (*identity, channel.name.casefold())
        identities[identity] = channel
    return identities


def _differ(kept: Floats, offered: Floats, channel: Channel) -> np.ndarray:
    apart = circular.difference(kept, offered) if channel.quantity.is_circular else kept - offered
    return np.abs(apart) > _ROUNDING


def disagree(first: Measurements, second: Measurements) -> bool:
    """Whether two records cover much the same time with the same columns, yet hardly ever the same wind."""
    shared = first.time.intersection(second.time)
    if len(shared) < max(min(len(first.time), len(second.time)) / 2, 12):
        return False
    others = _identities(second)
    shares = []
    for identity, channel in _identities(first).items():
        if identity in others and channel.quantity.is_wind:
            pair = (
                first.values[channel.name][shared].to_numpy(),
                second.values[others[identity].name][shared].to_numpy(),
            )
            both = np.isfinite(pair[0] + pair[1])
            shares += [_differ(*pair, channel)[both].mean()] if both.any() else []
    return bool(shares) and min(shares) > 0.5


def _are_different_sensors(parts: Sequence[Part]) -> bool:
    """Whether the files are one per turbine, with the turbine named only in the file's name."""
    anonymous = [(source_label(name), part) for name, part in parts if _is_anonymous(part)]
    return any(
        label != other_label and _same_period(part, other) and disagree(part, other)
        for (label, part), (other_label, other) in combinations(anonymous, 2)
    )


def _is_anonymous(part: Measurements) -> bool:
    speeds = part.select(Quantity.SPEED)
    return len(speeds) == 1 and speeds[0].sensor == speeds[0].column


def _same_period(first: Measurements, second: Measurements) -> bool:
    return first.time[0] < second.time[-1] and second.time[0] < first.time[-1]


def source_label(name: str) -> str:
    """A file's name without its endings and dates: ``T01`` for ``T01_2015-06.csv.gz``."""
    stem = _SUFFIX.sub("", PurePosixPath(name).name)
    return re.sub(r"[-_ .]{2,}", "_", _PERIOD_IN_NAME.sub("", stem)).strip("-_ .") or stem


def _as_one_sensor(part: Measurements, sensor: str) -> Measurements:
    if not _is_anonymous(part):
        return part
    channels = tuple(replace(c, sensor=sensor, name=f"{sensor} {c.name}") for c in part.channels)
    return replace(part, values=part.values.set_axis([c.name for c in channels], axis=1), channels=channels)
