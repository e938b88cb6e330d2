"""Joins many files of measurements into one record."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics import wording
from analytics.io.assembly.channels import ChannelSeries, to_measurements
from analytics.io.columns.vocabulary import TURBINE_ROLES
from analytics.io.options import Limits
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints, Mask
from analytics.measurements import Channel, Measurements, Quantity

# Two exports of one record may differ by one in their second decimal, and still agree.
_ROUNDING = 0.011
# Two records are compared only if they share half of the shorter one's times, and at least this many.
_MIN_SHARED_TIMES = 12
# They are of different sensors if each wind channel differs in more than this share of those times.
_MAX_DIFFERING_SHARE = 0.5
_LISTED_FILES = 3

_FILE_ENDINGS = re.compile(r"(?i)(\.(?:csv|txt|dat|tsv|sta|xlsx?|parquet|nc|gz))+$")
# What differs between the names of one sensor's files: a date, a month, or the mark of a copy such as "(2)".
_PERIOD_OR_COPY = re.compile(
    r"(?i)(?<!\d)(?:19|20)\d\d(?:[-_.]?[01]\d(?:[-_.]?[0-3]\d)?)?(?!\d)|\(\d+\)"
    r"|(?<![a-z])(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|copy)(?![a-z])"
)


class Part(NamedTuple):
    """One file's share of a record."""

    file_name: str
    measurements: Measurements


class _Identity(NamedTuple):
    """What makes channels in two files the same channel, however each file spells the column."""

    sensor: str
    quantity: Quantity
    height_m: float | None
    name: str | None = None
    """Set only where the other fields do not tell a file's channels apart."""


def merge(parts: Sequence[Part], limits: Limits | None = None) -> Measurements:
    """Return the files as one record. Files that are one for each turbine, and say so only by name, stay apart."""
    if len(parts) == 1:
        return parts[0].measurements
    assumptions = []
    if _are_different_sensors(parts):
        parts = [_named_after_file(part) for part in parts]
        labels = wording.listed(file_label(part.file_name) for part in parts)
        assumptions.append(
            "The files have the same columns and times but other values, so each was taken as a sensor of its own "
            f"and named after its file: {labels}."
        )
    return join(parts, limits or Limits(), assumptions)


def join(parts: Sequence[Part], limits: Limits, assumptions: Sequence[str] = ()) -> Measurements:
    """Return the files joined by time and channel. Where two give a value, the earlier file's counts."""
    first_time, *other_times = [part.measurements.time for part in parts]
    time = first_time.append(other_times).unique().sort_values()

    joined: dict[_Identity, ChannelSeries] = {}
    conflict_rows: dict[str, Ints] = {}
    for file_name, measurements in parts:
        rows = time.get_indexer(measurements.time)
        is_conflict = np.zeros(len(rows), dtype=bool)
        for identity, channel in _channels_by_identity(measurements).items():
            if identity not in joined:
                limits.check_values((len(joined) + 1) * len(time))
                joined[identity] = ChannelSeries(channel, np.full(len(time), np.nan))
            values = joined[identity].values
            earlier = values[rows]
            offered = measurements.series(channel)
            is_conflict |= _differ(earlier, offered, channel)
            values[rows] = np.where(np.isnan(earlier), offered, earlier)
        if is_conflict.any():
            conflict_rows[file_name] = rows[is_conflict]

    conflicts = [_conflict_sentence(file_name, time[rows]) for file_name, rows in conflict_rows.items()]
    file_notes = by_file([(part.file_name, part.measurements.notes) for part in parts])
    file_assumptions = by_file([(part.file_name, part.measurements.assumptions) for part in parts])
    return to_measurements(list(joined.values()), time, file_notes, (*assumptions, *conflicts, *file_assumptions))


def by_file(remarks: Sequence[tuple[str, Sequence[str]]]) -> tuple[str, ...]:
    """Return each distinct remark once, after the names of its files. ``remarks`` pairs a file's name with its own."""
    files_by_sentence = defaultdict(list)
    for file_name, sentences in remarks:
        for sentence in sentences:
            files_by_sentence[sentence].append(file_name)
    return tuple(
        f"{wording.listed(file_names, _LISTED_FILES)}: {sentence}" for sentence, file_names in files_by_sentence.items()
    )


def file_label(file_name: str) -> str:
    """Return a file's name without its endings and dates: ``T01`` for ``T01_2015-06.csv.gz``."""
    stem = _FILE_ENDINGS.sub("", PurePosixPath(file_name).name)
    label = _PERIOD_OR_COPY.sub("", stem)
    label = re.sub(r"[-_ .]{2,}", "_", label).strip("-_ .")
    return label or stem


def disagree(first: Measurements, second: Measurements) -> bool:
    """Return whether two records cover much the same time with the same columns, yet mostly with other winds."""
    shared_time = first.time.intersection(second.time)
    shorter_length = min(len(first.time), len(second.time))
    if len(shared_time) < max(shorter_length / 2, _MIN_SHARED_TIMES):
        return False

    second_channels = _channels_by_identity(second)
    differing_shares = []
    for identity, channel in _channels_by_identity(first).items():
        if identity not in second_channels or not channel.quantity.is_wind:
            continue
        first_values = first.values[channel.name][shared_time].to_numpy()
        second_values = second.values[second_channels[identity].name][shared_time].to_numpy()
        in_both = np.isfinite(first_values + second_values)
        if in_both.any():
            differing_shares.append(_differ(first_values, second_values, channel)[in_both].mean())
    return bool(differing_shares) and min(differing_shares) > _MAX_DIFFERING_SHARE


def _conflict_sentence(file_name: str, times: pd.DatetimeIndex) -> str:
    # A period excludes its end, so that is put just after the last conflict.
    period = wording.period(times[0], times[-1] + pd.Timedelta(seconds=1))
    return (
        f"{file_name} conflicts with an earlier file at {wording.counted(len(times), 'timestamp')} {period}; "
        "the earlier file's values were kept."
    )


def _channels_by_identity(measurements: Measurements) -> dict[_Identity, Channel]:
    channels: dict[_Identity, Channel] = {}
    for channel in measurements.channels:
        identity = _Identity(channel.sensor.casefold(), channel.quantity, channel.height_m)
        if identity in channels or channel.quantity == Quantity.OTHER:
            identity = identity._replace(name=channel.name.casefold())
        channels[identity] = channel
    return channels


def _differ(first: Floats, second: Floats, channel: Channel) -> Mask:
    """Return where two series of a channel both have a value, and differ by more than rounding."""
    difference = circular.difference(first, second) if channel.quantity.is_circular else first - second
    return np.abs(difference) > _ROUNDING


def _are_different_sensors(parts: Sequence[Part]) -> bool:
    """Return whether the files are one for each turbine, with the turbine named only in the file's name."""
    unnamed = [(file_label(name), measurements) for name, measurements in parts if _has_one_unnamed_cup(measurements)]
    for (first_label, first), (second_label, second) in combinations(unnamed, 2):
        if first_label != second_label and _overlap(first, second) and disagree(first, second):
            return True
    return False


def _has_one_unnamed_cup(measurements: Measurements) -> bool:
    """Return whether a file names no sensor, and has one anemometer or else those of one turbine's nacelle."""
    speeds = measurements.select(Quantity.SPEED)
    if not speeds or any(speed.sensor != speed.column for speed in speeds):
        return False
    is_turbine = any(channel.quantity in TURBINE_ROLES or channel.from_nacelle for channel in measurements.channels)
    return len(speeds) == 1 or (is_turbine and len({speed.height_m for speed in speeds}) == 1)


def _overlap(first: Measurements, second: Measurements) -> bool:
    return first.time[0] < second.time[-1] and second.time[0] < first.time[-1]


def _named_after_file(part: Part) -> Part:
    """Return a file with one unnamed anemometer as one sensor, named after the file. Any other is left as it is."""
    measurements = part.measurements
    if not _has_one_unnamed_cup(measurements):
        return part
    sensor = file_label(part.file_name)
    channels = tuple(
        replace(channel, sensor=sensor, name=f"{sensor} {channel.name}") for channel in measurements.channels
    )
    values = measurements.values.set_axis([channel.name for channel in channels], axis=1)
    return Part(part.file_name, replace(measurements, values=values, channels=channels))
