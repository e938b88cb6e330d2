"""The two small tables that are not time series: a farm's layout and a log of bad periods."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from analytics.errors import InputError
from analytics.io.cells import dates, numbers
from analytics.io.columns import keys
from analytics.io.formats.table import Table, Wanted
from analytics.io.options import Limits, ReadOptions
from analytics.io.remarks import Remarks
from analytics.io.time import zones
from analytics.layout import Layout, Position
from analytics.measurements import FlaggedPeriod

_LAYOUT_COLUMNS = {
    "name": re.compile(rf"{keys.SENSOR_NAME.pattern}|title|alternative title"),
    "latitude": keys.LATITUDE_NAME,
    "longitude": keys.LONGITUDE_NAME,
    "x_m": re.compile(r"(?:utm |pos(?:ition)? )?(?:x|east(?:ing)?)(?: coord(?:inate)?| utm)?(?: m)?"),
    "y_m": re.compile(r"(?:utm |pos(?:ition)? )?(?:y|north(?:ing)?)(?: coord(?:inate)?| utm)?(?: m)?"),
    "hub_height_m": re.compile(r"(?:hub ?height|hh|hub|height)(?: m)?"),
    "rotor_diameter_m": re.compile(r"(?:rotor ?diameter|rotor|diameter)(?: m)?"),
}
_AXES = (("latitude", "longitude"), ("x_m", "y_m"))
_LOG_COLUMNS = {
    "sensor": re.compile(rf"{keys.SENSOR_NAME.pattern}|sensors|channel|column"),
    "start": re.compile(r"(?:date |time )?(?:start|from|begin)(?: ?time| ?date)?(?: utc)?"),
    "end": re.compile(r"(?:date |time )?(?:stop|end|to|until)(?: ?time| ?date)?(?: utc)?"),
    "reason": re.compile(r"reason|flag(?: name)?|comment|note|description|cause"),
}
_MOST_ROWS = 100_000


def _places(table: Table, patterns: Mapping[str, re.Pattern[str]]) -> dict[str, int]:
    names = [keys.plain_name(heading.name) for heading in table.headings]
    found = {key: [at for at, name in enumerate(names) if pattern.fullmatch(name)] for key, pattern in patterns.items()}
    return {key: places[0] for key, places in found.items() if places}


def _records(table: Table, places: Mapping[str, int]) -> list[dict[str, str]]:
    records: list[dict[str, str]] = []
    for load in table.blocks(Wanted(list(places.values()))):
        columns = [pc.fill_null(pc.cast(column, pa.string()), "").to_pylist() for column in load()]
        records += [dict(zip(places, map(str.strip, row), strict=True)) for row in zip(*columns, strict=True)]
        Limits(values=_MOST_ROWS).check_values(len(records))
    return [record for record in records if any(record.values())]


def is_layout(table: Table) -> bool:
    """Positions, each on one row, and no wind."""
    places = _places(table, _LAYOUT_COLUMNS)
    return any(set(pair) <= set(places) for pair in _AXES)


def is_log(table: Table) -> bool:
    return {"start", "end"} <= set(_places(table, _LOG_COLUMNS))


def read_layout_table(table: Table) -> Layout:
    if not is_layout(table):
        raise InputError(
            "A layout needs positions, and this file has no columns for them.",
            "Name two columns latitude and longitude, or x and y for metres.",
        )
    places = _places(table, _LAYOUT_COLUMNS)
    spare = [place for place in range(len(table.headings)) if place not in places.values()]
    if "name" not in places and not spare:
        raise InputError("The layout does not name its turbines.", "Add a column called name.")
    places.setdefault("name", spare[0] if spare else 0)
    records = _records(table, places)
    # A template may offer both pairs, and have one filled in.
    pairs = [pair for pair in _AXES if set(pair) <= set(places)]
    axes = max(pairs, key=lambda pair: sum(all(record[axis] for axis in pair) for record in records))
    wanted = {"name", "hub_height_m", "rotor_diameter_m", *axes}
    records = [{key: cell for key, cell in record.items() if key in wanted} for record in records]
    mark = numbers.decimal_mark(cell for record in records for cell in record.values()) or (
        "," if axes[0] == "latitude" and any("," in record["latitude"] for record in records) else "."
    )
    positions: dict[str, Position] = {}
    for record in records:
        name = record.pop("name")
        if not any(record.values()):
            continue
        position = Position(name=name, **{key: numbers.to_number(cell, mark) for key, cell in record.items()})
        _check_position(position, axes, record)
        if name.casefold() in positions:
            raise InputError(f"The layout lists '{name}' twice.", "Keep one row for each turbine.")
        positions[name.casefold()] = replace(position, hub_height_m=position.hub_height_m or None)
    if not positions:
        raise InputError("The layout has no positions.", "Add one row for each turbine.")
    return Layout(tuple(positions.values()))


def _check_position(position: Position, axes: tuple[str, str], record: dict[str, str]) -> None:
    if not position.name:
        raise InputError("A row of the layout has no name.", "Name each turbine as the measurements do.")
    for axis, most in zip(axes, (90, 360) if axes[0] == "latitude" else (1e8, 1e8), strict=True):
        value = getattr(position, axis)
        if value is None or abs(value) > most:
            raise InputError(
                f"'{record[axis]}' is not a {axis.removesuffix('_m')} coordinate, in the row of {position.name}.",
                "Give decimal degrees under latitude and longitude, or metres under x and y.",
            )
    if not 0 <= (position.hub_height_m or 0) <= 1000:
        raise InputError(f"The hub height of {position.name} is not possible.", "Give it in metres above ground.")


def read_log_table(table: Table, options: ReadOptions, remarks: Remarks) -> tuple[FlaggedPeriod, ...]:
    if not is_log(table):
        raise InputError("A log needs the columns start and stop.", "Use the header: Sensor,Start,Stop,Reason.")
    records = _records(table, _places(table, _LOG_COLUMNS))
    texts = [record[edge] for record in records for edge in ("start", "end")]
    wall = dates.parse(pa.array(texts, pa.string()), options.date_order, None)
    zone = options.file_timezone or options.timezone
    local = zones.to_utc(wall.seconds, np.arange(len(texts)), zone or "UTC")
    seconds = np.where(np.isnan(wall.utc_offset), local, wall.seconds - wall.utc_offset)
    if np.isnan(wall.utc_offset).any() and not zone:
        remarks.assumptions.append("The log states no time zone; its times were read as UTC.")
    if wall.order_is_open and wall.order:
        remarks.assumptions.append(f"The log's dates were read {dates.ORDER_WORDS[wall.order]}.")
    periods = []
    for row, (record, (start, end)) in enumerate(zip(records, seconds.reshape(-1, 2), strict=True), start=1):
        if np.isnan(start) or (record["end"] and not end >= start):
            raise InputError(
                f"Row {row} of the log, from '{record['start']}' to '{record['end']}', is not a period.",
                "Write both times like 2016-03-09 06:20, the earlier first.",
            )
        periods.append(
            FlaggedPeriod(
                sensor=record.get("sensor", ""),
                start=pd.Timestamp(start, unit="s", tz="UTC").to_pydatetime(),
                end=pd.Timestamp(end, unit="s", tz="UTC").to_pydatetime() if record["end"] else None,
                reason=record.get("reason", ""),
            )
        )
    return tuple(periods)
