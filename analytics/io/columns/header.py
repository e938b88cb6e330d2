"""Makes the headings from the rows above the data, among which are titles, units and names split over two rows."""

from collections.abc import Callable, Sequence

from analytics.errors import InputError
from analytics.io.cells import units
from analytics.io.columns import names, vendor_rules
from analytics.io.columns.vendors import NO_VENDOR, Vendor
from analytics.io.columns.words import is_statistic
from analytics.io.formats.table import Header, Heading, Row, count_filled, unique_names, with_width
from analytics.io.options import U, V
from analytics.measurements import Quantity

_SPEED_OR_DIRECTION = {Quantity.SPEED, Quantity.DIRECTION, U, V}
# The table is as wide as the fullest of this many of its first rows.
_ROWS_FOR_WIDTH = 20
# The row of names is looked for among this many filled rows directly above the data.
_CANDIDATE_ROWS = 8
# The names may go on in this many rows above it.
_MAX_UPPER_ROWS = 2
# A row in which this share of the cells has a digit holds heights or turbine numbers.
_NUMBERED_SHARE = 1 / 3
# No time series is in metres, so ``units`` does not know them.
_UNITS_OF_A_LAYOUT = {"", "-", "m", "(m)", "[m]"}


def read_header(rows: Sequence[Row], first_data_row: int, *, file_name: str) -> Header:
    """Return the header, given a file's first rows and the index of its first row of data."""
    above = [index for index in range(first_data_row) if any(rows[index])]
    if not above:
        raise InputError(
            "The file has no header row, so nothing says what its columns are.",
            "Add a first line that names them, such as: time,wind speed (m/s),wind direction.",
        )
    text = " ".join(" ".join(rows[index]) for index in above)
    vendor = vendor_rules.identify(text, file_name)
    width = max(count_filled(row) for row in rows[first_data_row : first_data_row + _ROWS_FOR_WIDTH])

    name_row = _find_name_row(rows, above, width, vendor)
    column_names, top_row = _names_with_upper_rows(rows, above, name_row, vendor)

    under_names = [rows[index] for index in above if index > name_row]
    unit_cells = _first_row_that(_is_unit_row, under_names, len(column_names))
    statistic_cells = _first_row_that(_is_statistic_row, under_names, len(column_names))
    if _has_repeats(column_names):
        pairs = zip(column_names, statistic_cells, strict=True)
        column_names = [f"{name} {statistic}".strip() for name, statistic in pairs]
    headings = [
        Heading(name, unit, statistic)
        for name, unit, statistic in zip(unique_names(column_names), unit_cells, statistic_cells, strict=True)
    ]
    return Header(headings, text, preamble=list(rows[:top_row]))


def _find_name_row(rows: Sequence[Row], above: list[int], width: int, vendor: Vendor) -> int:
    """Return the index of the row of names: the last one of about the table's width that is not units or statistics."""
    wide = [index for index in above[-_CANDIDATE_ROWS:] if count_filled(rows[index]) > width / 2]
    if not wide:
        return above[-1]
    candidates = [index for index in wide if not _is_unit_row(rows[index]) and not _is_statistic_row(rows[index])]
    if not candidates:
        return wide[-1]
    if len(candidates) > 1 and not vendor.stacked_header:
        upper, lower = candidates[-2:]
        if _is_caption_row(rows[lower]) and _names_wind(rows[upper]):
            return upper
    return candidates[-1]


def _names_with_upper_rows(rows: Sequence[Row], above: list[int], name_row: int, vendor: Vendor) -> tuple[Row, int]:
    """Return the names joined with their beginnings in the rows above, and the index of the topmost row used."""
    column_names = list(rows[name_row])
    column_names[0] = column_names[0].lstrip("#% ")  # The header may be written as a comment.
    top_row = name_row
    upper_rows = [index for index in above if index < name_row][-_MAX_UPPER_ROWS:]
    for index in reversed(upper_rows):
        if not _continues_upward(rows[index], column_names, vendor):
            break
        column_names = _stack(rows[index], column_names, has_merged_cells=not vendor.stacked_header)
        top_row = index
        if vendor.stacked_header:
            break
    return column_names, top_row


def _continues_upward(upper: Row, column_names: Row, vendor: Vendor) -> bool:
    """Return whether the row above holds the other half of these names, and is not a title."""
    if vendor is not NO_VENDOR:
        return vendor.stacked_header
    if not any(upper[1:]):
        return False
    wind_names = [name for name in column_names if _is_wind_name(name)]
    if wind_names:
        return _has_repeats(wind_names)  # "speed, speed" needs the turbines above it.
    return _names_wind(upper)  # "T1, T2" needs the quantities above it.


def _stack(upper: Row, lower: Row, *, has_merged_cells: bool) -> Row:
    """Return two header rows joined. A merged upper cell also covers the empty ones to its right."""
    joined = []
    carried = ""
    for index, (upper_cell, lower_cell) in enumerate(zip(with_width(upper, len(lower)), lower, strict=True)):
        upper_cell = upper_cell or carried
        joined.append(f"{upper_cell} {lower_cell}".strip())
        # The cell above the time column labels the row, and is not carried.
        if has_merged_cells and index > 0:
            carried = upper_cell
    return joined


def _first_row_that(test: Callable[[Row], bool], rows: Sequence[Row], width: int) -> Row:
    """Return the first row that passes the test, or else an empty one, with ``width`` cells."""
    return with_width(next(filter(test, rows), []), width)


def _is_wind_name(cell: str) -> bool:
    return names.parse(cell).role in _SPEED_OR_DIRECTION


def _names_wind(row: Row) -> bool:
    return any(map(_is_wind_name, row))


def _is_unit_row(row: Row) -> bool:
    if any(row) and set(row) <= _UNITS_OF_A_LAYOUT:
        return True
    return any(units.find(cell) for cell in row) and not _names_wind(row)


def _is_statistic_row(row: Row) -> bool:
    return sum(map(is_statistic, row)) > count_filled(row[1:]) / 2


def _is_caption_row(row: Row) -> bool:
    """Return whether a row could be unknown units or dashes: it names no wind, heights or turbine numbers."""
    cells_with_digits = sum(any(map(str.isdigit, cell)) for cell in row)
    return not _names_wind(row) and cells_with_digits < _NUMBERED_SHARE * count_filled(row)


def _has_repeats(row: Row) -> bool:
    return len({cell.casefold() for cell in row if cell}) < count_filled(row)
