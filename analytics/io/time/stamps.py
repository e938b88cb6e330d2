"""Joins a table's time columns into one timestamp for each row."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from analytics.io.cells import coded
from analytics.io.columns.keys import MIDNIGHT

_DATE_PARTS = 3  # Year, month and day.


def join_time_columns(columns: Sequence[pa.Array]) -> pa.Array:
    """Return one timestamp a row, from one column, a date and a time of day, or year, month, day and so on."""
    if len(columns) == 1:
        return columns[0]
    texts = [pc.utf8_trim_whitespace(coded.as_text(column)) for column in columns]
    if len(texts) > _DATE_PARTS:
        date = pc.binary_join_element_wise(*texts[:_DATE_PARTS], "-")
        clock_parts = texts[_DATE_PARTS:]
    else:
        date = pc.replace_substring_regex(texts[0], MIDNIGHT, "")
        clock_parts = texts[1:]
    return pc.binary_join_element_wise(date, _time_of_day(clock_parts), " ")


def _time_of_day(parts: Sequence[pa.Array]) -> pa.Array:
    if len(parts) > 1:
        two_digit_parts = [pc.utf8_lpad(part, 2, "0") for part in parts]
        return pc.binary_join_element_wise(*two_digit_parts, ":")
    # In a column of numbers such as 930 and 1430, a 10 is ten past midnight and not ten o'clock.
    is_hours_and_minutes = pc.any(pc.match_substring_regex(parts[0], r"^\d{3,4}$")).as_py()
    return pc.utf8_lpad(parts[0], 4, "0") if is_hours_and_minutes else parts[0]
