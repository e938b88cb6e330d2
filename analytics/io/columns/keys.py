"""Finds the key columns, which say which row this is: its time and, in a long table, its sensor, height or node.

A wide table has one row for each time. A long table has several, which its group keys tell apart.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from analytics import wording
from analytics.errors import InputError
from analytics.io.cells import date_spellings, numbers
from analytics.io.columns import names, vocabulary
from analytics.io.columns.roles import LISTED_COLUMNS
from analytics.io.columns.words import plain_name
from analytics.io.formats.table import Table
from analytics.io.options import SENSOR, TIME, ReadOptions

#: The end of a timestamp at midnight. A spreadsheet writes a plain date so, with the time of day in the next column.
MIDNIGHT = r"[ T]0?0:00(?::00)?$"

# What a column holds is judged by this many of its first cells.
_TESTED_CELLS = 20
# A column separates sensors if it multiplies the number of distinct rows by this much. Two sensors give 2.
_MIN_SEPARATION = 1.5

#: The plain names of the columns that have no job yet, by the columns' indices.
_Candidates = dict[int, str]


@dataclass(frozen=True)
class Keys:
    """The indices of a table's key columns."""

    time: list[int]
    """One column; a date and a time of day; or year, month, day and so on."""
    groups: dict[str, int]
    """Those that it has of ``sensor``, ``height``, ``latitude``, ``longitude``, ``variable`` and ``unit``."""
    value: int | None
    """The one column of values, where another column names the variable."""


def find_keys(table: Table, options: ReadOptions) -> Keys:
    """Return the key columns. A column to which the user has given a role has that role and no other."""
    role_by_name = {name.casefold(): column.role for name, column in options.columns.items() if column.role}
    set_roles = [role_by_name.get(heading.name.casefold()) for heading in table.headings]
    candidates = {
        index: plain_name(heading.name) for index, heading in enumerate(table.headings) if not set_roles[index]
    }

    time = [index for index, role in enumerate(set_roles) if role == TIME] or _time_columns(table, candidates)
    if not time:
        column_names = wording.listed((heading.name for heading in table.headings), LISTED_COLUMNS)
        raise InputError(
            f"There is no time column among {column_names}.",
            "Add a column of timestamps such as 2015-06-09 14:30, or mark the one that holds them as the time.",
        )

    candidates = {index: name for index, name in candidates.items() if index not in time and table.cells(index)}
    value = _first_named(candidates, vocabulary.VALUE_NAME)
    groups = _named_group_keys(candidates, has_value_column=value is not None)

    candidates = {index: name for index, name in candidates.items() if index not in groups.values()}
    if SENSOR in set_roles:
        sensor: int | None = set_roles.index(SENSOR)
    else:
        sensor = _sensor_column(table, candidates, time, groups.values())
    if sensor is not None:
        # In "time, name, value" the names are those of variables, such as T1.ws.
        names_variables = value is not None and "variable" not in groups
        groups["variable" if names_variables else "sensor"] = sensor
    return Keys(time, groups, value if "variable" in groups else None)


def _first_named(candidates: _Candidates, pattern: re.Pattern[str]) -> int | None:
    return next((index for index, name in candidates.items() if pattern.fullmatch(name)), None)


def _named_group_keys(candidates: _Candidates, *, has_value_column: bool) -> dict[str, int]:
    """Return the group keys that are known by their names alone."""
    groups = {}
    for key, pattern in vocabulary.GROUP_KEY_NAMES.items():
        if key in {"variable", "unit"} and not has_value_column:
            continue
        index = _first_named(candidates, pattern)
        if index is not None:
            groups[key] = index
    return groups


def _mostly(table: Table, index: int, test: Callable[[str], bool]) -> bool:
    """Return whether at least half of a column's first cells pass the test."""
    cells = table.cells(index)[:_TESTED_CELLS]
    return bool(cells) and sum(map(test, cells)) >= len(cells) / 2


def _is_constant(table: Table, index: int) -> bool:
    return len(set(table.cells(index))) == 1


def _time_columns(table: Table, candidates: _Candidates) -> list[int]:
    """Return the columns that together give each row's time, from the date to the second; empty if there are none."""
    date_columns = _date_columns(table, candidates)
    for index in date_columns:
        if _has_times_of_day(table, index):
            return [index]

    parts = {part: _first_named(candidates, pattern) for part, pattern in vocabulary.TIME_PART_NAMES.items()}
    if date_columns:
        clock = _clock_column(table, candidates, date_columns)
        if clock is None:
            return [date_columns[0]]
        if clock == parts["hour"] and parts["minute"] is not None:
            return [date_columns[0], clock, parts["minute"]]
        return [date_columns[0], clock]

    if any(parts[part] is None for part in ("year", "month", "day", "hour")):
        return []
    indices = []
    for part_index in parts.values():
        if part_index is None:
            break
        indices.append(part_index)
    return indices


def _date_columns(table: Table, candidates: _Candidates) -> list[int]:
    """Return the columns of dates, the likeliest first. Dates written as numbers count only if no others do."""

    def drawbacks(index: int) -> tuple[bool, ...]:
        """Return what speaks against a column, the weightiest first."""
        name = candidates[index]
        return (
            _is_constant(table, index),
            name != "valid time",  # ERA5's other time is the start of the forecast.
            "utc" not in name,
            bool(vocabulary.END_TIME_NAME.search(name)),
        )

    written_as_dates = [index for index in candidates if _mostly(table, index, date_spellings.is_date)]
    if written_as_dates:
        return sorted(written_as_dates, key=drawbacks)
    return [
        index
        for index, name in candidates.items()
        if vocabulary.TIME_NAME.search(name) and _mostly(table, index, date_spellings.is_time_number)
    ]


def _has_times_of_day(table: Table, index: int) -> bool:
    dates = filter(date_spellings.is_date, table.cells(index))
    return any(date_spellings.has_clock(date) and not re.search(MIDNIGHT, date) for date in dates)


def _clock_column(table: Table, candidates: _Candidates, date_columns: list[int]) -> int | None:
    """Return the column with the time of day: one written like 14:30, or else numbers under a name like "hour"."""
    for index in candidates:
        if _mostly(table, index, date_spellings.is_clock):
            return index
    for index, name in candidates.items():
        is_named_as_clock = index not in date_columns and vocabulary.CLOCK_NAME.fullmatch(name)
        if is_named_as_clock and _mostly(table, index, numbers.is_number):
            return index
    return None


def _sensor_column(table: Table, candidates: _Candidates, time: list[int], group_keys: Collection[int]) -> int | None:
    """Return a column that is named as a turbine's id, or else one that tells apart the rows of one time."""
    has_heights = any(names.parse(heading.name).height_m for heading in table.headings)

    for index, name in candidates.items():
        if not vocabulary.SENSOR_NAME.fullmatch(name) or _is_row_counter(table, index, time):
            continue
        # On a mast, a constant station name says less than the columns do.
        is_mast_name = has_heights and _is_constant(table, index) and not vocabulary.TURBINE_NAME.search(name)
        if not is_mast_name:
            return index

    rows_without = _count_distinct_rows(table, [*time, *group_keys])
    for index, name in candidates.items():
        separates = _count_distinct_rows(table, [*time, *group_keys, index]) >= _MIN_SEPARATION * rows_without
        is_text = not _mostly(table, index, _is_value_or_time)
        if separates and is_text and names.parse(table.headings[index].name).role is None:
            return index
        if vocabulary.SITE_NAME.fullmatch(name) and (separates or not has_heights):
            return index
    return None


def _count_distinct_rows(table: Table, indices: list[int]) -> int:
    """Return how many of the sample's rows differ in these columns."""
    return len({tuple(row[index] for index in indices) for row in table.sample})


def _is_row_counter(table: Table, index: int, time: list[int]) -> bool:
    """Return whether a column such as "id" hardly repeats itself, and tells no rows apart that the time does not."""
    repeats = len(set(table.cells(index))) <= max(len(table.sample) / 2, 1)
    return not repeats and _count_distinct_rows(table, [*time, index]) == _count_distinct_rows(table, time)


def _is_value_or_time(cell: str) -> bool:
    is_value = numbers.is_number(cell) or numbers.is_missing(cell)
    return is_value or date_spellings.is_date(cell) or date_spellings.is_clock(cell)
