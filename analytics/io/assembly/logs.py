"""A user's log of bad periods to flagged periods."""

from datetime import datetime

import numpy as np
import pandas as pd
import pyarrow as pa

from analytics.errors import InputError
from analytics.io.assembly.records import find_fields, load_records
from analytics.io.cells import dates
from analytics.io.columns.vocabulary import LOG_COLUMN_NAMES
from analytics.io.formats.table import Table
from analytics.io.options import ReadOptions
from analytics.io.remarks import Remarks
from analytics.io.time import zones
from analytics.maths.arrays import Floats
from analytics.measurements import FlaggedPeriod


def is_log(table: Table) -> bool:
    """Return whether a table has columns for the start and the end of a period."""
    index_of_field = find_fields(table, LOG_COLUMN_NAMES)
    return "start" in index_of_field and "end" in index_of_field


def read_log_table(table: Table, options: ReadOptions, remarks: Remarks) -> tuple[FlaggedPeriod, ...]:
    """Return a period for each row of a log. One with an empty end still lasts."""
    if not is_log(table):
        raise InputError("A log needs the columns start and stop.", "Use the header: Sensor,Start,Stop,Reason.")
    records = load_records(table, find_fields(table, LOG_COLUMN_NAMES))
    # Starts and ends are parsed as one column, so that both get the same date order.
    texts = [record[edge] for record in records for edge in ("start", "end")]
    starts_and_ends = _utc_seconds(texts, options, remarks).reshape(-1, 2)

    periods = []
    for index, record in enumerate(records):
        start, end = starts_and_ends[index]
        has_end = bool(record["end"])
        if np.isnan(start) or (has_end and (np.isnan(end) or end < start)):
            raise InputError(
                f"Row {index + 1} of the log, from '{record['start']}' to '{record['end']}', is not a period.",
                "Write both times like 2016-03-09 06:20, the earlier first.",
            )
        periods.append(
            FlaggedPeriod(
                sensor=record.get("sensor", ""),
                start=_as_datetime(start),
                end=_as_datetime(end) if has_end else None,
                reason=record.get("reason", ""),
            )
        )
    return tuple(periods)


def _utc_seconds(texts: list[str], options: ReadOptions, remarks: Remarks) -> Floats:
    """Return seconds from 1970 in UTC, with NaN where a text is not a time."""
    wall = dates.parse(pa.array(texts, pa.string()), options.date_order, usual_order=None)
    zone = options.file_timezone or options.timezone
    lacks_offset = np.isnan(wall.utc_offset)
    if lacks_offset.any() and not zone:
        remarks.assume("The log states no time zone; its times were read as UTC.")
    if wall.order_is_open and wall.order:
        remarks.assume(f"The log's dates were read {dates.ORDER_WORDS[wall.order]}.")
    # Each time counts as a sensor of its own, so that none is taken for a second pass through the autumn hour.
    seconds_by_zone = zones.to_utc(wall.seconds, np.arange(len(texts)), zone or "UTC")
    return np.where(lacks_offset, seconds_by_zone, wall.seconds - wall.utc_offset)


def _as_datetime(seconds: float) -> datetime:
    return pd.Timestamp(seconds, unit="s", tz="UTC").to_pydatetime()
