"""Finding the header and the first data row among titles, unit rows and blank lines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from analytics.errors import InputError
from analytics.io.cells import dates, numbers, units
from analytics.io.columns import names, vendors
from analytics.io.columns.vendors import Vendor
from analytics.io.formats.table import Heading, distinct
from analytics.io.options import U, V
from analytics.measurements import Quantity

Row = list[str]
_WIND = {Quantity.SPEED, Quantity.DIRECTION, U, V}


@dataclass(frozen=True)
class Header:
    headings: list[Heading]
    preamble: list[Row]
    vendor: Vendor
    first_data_row: int


def find_header(rows: Sequence[Row], file_name: str) -> Header:
    start = _first_data_row(rows)
    above = [place for place in range(start) if any(rows[place])]
    if not above:
        raise InputError(
            "The file has no header row, so nothing says what its columns are.",
            "Add a first line that names them, such as: time,wind speed (m/s),wind direction.",
        )
    vendor = vendors.identify(" ".join(" ".join(rows[place]) for place in above), file_name)
    width = max(_filled(row) for row in rows[start : start + 20])
    wide = [place for place in above[-8:] if _filled(rows[place]) > width / 2] or above[-1:]
    named = [place for place in wide if not _is_unit_row(rows[place]) and not _is_statistic_row(rows[place])]
    main = (named or wide)[-1]
    if len(named) > 1 and not vendor.stacked_header and _is_caption_row(rows[main]) and _names_wind(rows[named[-2]]):
        main = named[-2]

    row = list(rows[main])
    row[0] = row[0].lstrip("#% ")
    top = main
    for upper in reversed([place for place in above if place < main][-2:]):
        if not _continues_upward(rows[upper], row, vendor) or (vendor.stacked_header and top < main):
            break
        row, top = _stacked(rows[upper], row, spread=not vendor.stacked_header), upper
    below = [rows[place] for place in above if place > main]
    unit_row = _padded(next(filter(_is_unit_row, below), []), len(row))
    statistic_row = _padded(next(filter(_is_statistic_row, below), []), len(row))
    if _has_repeats(row):
        row = [f"{name} {statistic}".strip() for name, statistic in zip(row, statistic_row, strict=True)]
    headings = [Heading(*parts) for parts in zip(distinct(row), unit_row, statistic_row, strict=True)]
    return Header(headings, list(rows[:top]), vendor, start)


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _padded(row: Row, width: int) -> Row:
    return [*row, *[""] * width][:width]


def _first_data_row(rows: Sequence[Row]) -> int:
    def date_place(row: Row) -> int | None:
        return next((place for place, cell in enumerate(row[:12]) if dates.is_date(cell)), None)

    def has_values(row: Row) -> bool:
        return any(numbers.is_number(cell) and not dates.is_date(cell) for cell in reversed(row))

    places = [date_place(row) for row in rows]
    numeric = [place for place, row in enumerate(rows) if has_values(row)]
    dated = Counter(places[at] for at in numeric if places[at] is not None)
    if dated and dated.total() >= len(numeric) / 200:
        column = dated.most_common(1)[0][0]
        start = next(at for at, row in enumerate(rows) if places[at] == column and has_values(row))
        while start and places[start - 1] == column:
            start -= 1
        return start
    if any(place is not None for place in places[1:]) and not numeric:
        return next(at for at, place in enumerate(places) if at and place is not None)
    if numeric:
        # Without dates, the data starts under the last full row of words.
        width = max(_filled(rows[place]) for place in numeric)
        full = [place for place, row in enumerate(rows) if _filled(row) > width / 2]
        words = [place for place in full if place < numeric[len(numeric) // 2] and not has_values(rows[place])]
        return next(place for place in numeric if place > max(words, default=-1))
    if sum(map(any, rows)) > 1 and _filled(rows[0]) > 1:
        return 1
    raise InputError("The file has no data rows.", "Check that the export covers a period with data.")


def _names_wind(row: Row) -> bool:
    return any(names.parse(cell).role in _WIND for cell in row)


def _is_unit_row(row: Row) -> bool:
    return any(units.find(cell) for cell in row) and not _names_wind(row)


def _is_caption_row(row: Row) -> bool:
    """Units that we do not know, or dashes for them: no wind, and no heights or turbine numbers either."""
    return not _names_wind(row) and sum(any(map(str.isdigit, cell)) for cell in row) < _filled(row) / 3


def _is_statistic_row(row: Row) -> bool:
    return sum(map(names.is_statistic, row)) > _filled(row[1:]) / 2


def _has_repeats(row: Row) -> bool:
    return len({cell.casefold() for cell in row if cell}) < _filled(row)


def _continues_upward(upper: Row, row: Row, vendor: Vendor) -> bool:
    """Whether the row above holds the other half of these names, and is not a title."""
    if vendor.name:
        return vendor.stacked_header
    wind = [cell for cell in row if names.parse(cell).role in _WIND]
    return any(upper[1:]) and (_has_repeats(wind) or (not wind and _names_wind(upper)))


def _stacked(upper: Row, row: Row, *, spread: bool) -> Row:
    """Join two header rows. With ``spread``, an upper cell also covers the empty ones to its right."""
    result, carried = [], ""
    for place, (over, under) in enumerate(zip(_padded(upper, len(row)), row, strict=True)):
        result.append(f"{over or carried} {under}".strip())
        carried = (over or carried) if spread and place else ""
    return result
