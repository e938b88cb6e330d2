"""Finds the first row of data among titles, headings, unit rows and blank lines."""

from collections import Counter
from collections.abc import Sequence

from analytics.errors import InputError
from analytics.io.cells import date_spellings, numbers
from analytics.io.formats.table import Row, count_filled

# A row's date is looked for in this many of its first cells.
_DATE_COLUMNS = 12
# With fewer than one dated row to this many rows of numbers, the dates belong to a title and not to the data.
_MAX_ROWS_PER_DATE = 200


def first_data_row(rows: Sequence[Row]) -> int:
    """Return the index of the first row of data, given the first rows of a file."""
    date_columns = [_date_column(row) for row in rows]
    numeric_rows = [index for index, row in enumerate(rows) if _has_numbers(row)]
    votes = Counter(date_columns[index] for index in numeric_rows if date_columns[index] is not None)

    if votes and votes.total() >= len(numeric_rows) / _MAX_ROWS_PER_DATE:
        usual_column = votes.most_common(1)[0][0]
        start = next(index for index in numeric_rows if date_columns[index] == usual_column)
        # The data may open with rows that have a date and no values.
        while start > 0 and date_columns[start - 1] == usual_column:
            start -= 1
        return start
    if numeric_rows:
        return _first_row_under_words(rows, numeric_rows)

    # Without any numbers, this may be a log of periods.
    for index in range(1, len(rows)):
        if date_columns[index] is not None:
            return index
    if sum(map(any, rows)) > 1 and count_filled(rows[0]) > 1:
        return 1
    raise InputError("The file has no data rows.", "Check that the export covers a period with data.")


def _date_column(row: Row) -> int | None:
    """Return the index of a row's first date, if it has one."""
    for index, cell in enumerate(row[:_DATE_COLUMNS]):
        if date_spellings.is_date(cell):
            return index
    return None


def _has_numbers(row: Row) -> bool:
    # Values follow the time and the names, so one is found sooner from the end.
    return any(numbers.is_number(cell) and not date_spellings.is_date(cell) for cell in reversed(row))


def _first_row_under_words(rows: Sequence[Row], numeric_rows: list[int]) -> int:
    """Return where data without dates starts: under the last well-filled row of words that is not a footer."""
    width = max(count_filled(rows[index]) for index in numeric_rows)
    middle_of_data = numeric_rows[len(numeric_rows) // 2]
    last_row_of_words = -1
    for index, row in enumerate(rows[:middle_of_data]):
        if count_filled(row) > width / 2 and not _has_numbers(row):
            last_row_of_words = index
    return next(index for index in numeric_rows if index > last_row_of_words)
