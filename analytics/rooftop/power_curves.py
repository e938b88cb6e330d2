"""The user's own power curve: reading it from a CSV file, and checking that it is a possible one."""

import csv
import re

import numpy as np

from analytics.errors import InputError

#: Pairs of speed in m/s and power in W, by rising speed.
PowerCurve = tuple[tuple[float, float], ...]

# These limits catch a wrong file, or swapped columns. They are judgements, and wide enough for any real curve.
_FEWEST_POINTS = 3
_MOST_POINTS = 200
_HIGHEST_SPEED = 60

_UTF16_BYTE_ORDER_MARKS = {b"\xff\xfe", b"\xfe\xff"}
_COMMENT_OR_SEPARATOR_HINT = re.compile("#|sep=")
# W, kW, MW, watt or watts as a word by itself. The group is the prefix.
_POWER_UNIT = re.compile(r"(?<![a-z])([km]?)w(?:atts?)?(?![a-z])")
_WATTS_BY_PREFIX = {"": 1, "k": 1e3, "m": 1e6}
_OTHER_SPEED_UNIT = re.compile(r"km|kph|mph|kn|kt")
# Such as 1,500, which could be one and a half or fifteen hundred.
_AMBIGUOUS_COMMA = re.compile(r"\s*[1-9]\d{0,2},\d{3}\s*")
_EXPECTED_FORM = "Give a header such as 'speed (m/s),power (W)', and one pair to a line."


def read_power_curve(content: bytes) -> PowerCurve:
    r"""Read a turbine's power curve from a CSV file with a header and two columns.

    Parameters
    ----------
    content
        The file, in UTF-8 or UTF-16. One column is the speed in m/s. The other is the power, and its heading names
        the unit: W, kW or MW. Tabs, semicolons, commas or spaces separate them, and decimals take a point or a comma.

    Returns
    -------
    tuple of (float, float)
        Pairs of speed in m/s and power in W, by rising speed, for ``RooftopOptions.power_curve``.

    Raises
    ------
    InputError
        If the file does not have two columns, if the power's unit is not stated or the speed's is not m/s, if a cell
        is not a plain number, or if the points are not those of a power curve.

    Examples
    --------
    >>> read_power_curve(b"speed (m/s),power (kW)\n3,0\n10,0.9\n25,0.9\n")
    ((3.0, 0.0), (10.0, 900.0), (25.0, 900.0))
    """
    rows, delimiter = _split_into_cells(content)
    if len(rows) < 2 or any(len(row) != 2 for row in rows):
        raise InputError("A power curve has a header and two columns.", _EXPECTED_FORM)

    header, *body = rows
    power_column, watts_per_unit = _find_power_column(header)
    speed_column = 1 - power_column
    if _OTHER_SPEED_UNIT.search(header[speed_column].lower()):
        raise InputError("A power curve's speeds must be in m/s.", _EXPECTED_FORM)

    points = []
    for row in body:
        try:
            numbers = [_parse_number(cell) for cell in row]
        except ValueError:
            cause = f"'{delimiter.join(row)}' in the power curve is not two plain numbers."
            raise InputError(cause, _EXPECTED_FORM) from None
        points.append((numbers[speed_column], numbers[power_column] * watts_per_unit))
    curve = tuple(sorted(points))
    check_power_curve(curve)
    return curve


def check_power_curve(curve: PowerCurve) -> None:
    """Raise an ``InputError`` unless the speeds rise within a plausible range, and there is some power."""
    speeds, watts = np.array(curve, dtype=float).T
    has_plausible_speeds = (
        _FEWEST_POINTS <= len(curve) <= _MOST_POINTS
        and (np.diff(speeds) > 0).all()
        and 0 <= speeds[0] < speeds[-1] <= _HIGHEST_SPEED
    )
    if not has_plausible_speeds:
        raise InputError(
            f"A power curve needs {_FEWEST_POINTS} to {_MOST_POINTS} speeds that rise, "
            f"between 0 and {_HIGHEST_SPEED} m/s.",
            "Give speed first and power second, one pair to a line.",
        )
    has_plausible_power = np.isfinite(watts).all() and watts.min() >= 0 and watts.max() > 0
    if not has_plausible_power:
        raise InputError("A power curve's power must be zero or more, and somewhere above zero.", "Correct the curve.")


def _split_into_cells(content: bytes) -> tuple[list[list[str]], str]:
    """Return the rows without their empty cells, and the delimiter. A file that is not CSV has no rows."""
    encoding = "utf-16" if content[:2] in _UTF16_BYTE_ORDER_MARKS else "utf-8-sig"
    text = content.decode(encoding, errors="replace")
    lines = [line for line in text.splitlines() if line.strip(" ,;\t") and not _COMMENT_OR_SEPARATOR_HINT.match(line)]
    last_line = lines[-1] if lines else ""
    # The comma is tried last, because it may be the decimal mark.
    delimiter = next((mark for mark in "\t;," if mark in last_line), " ")
    try:
        rows = [[cell for cell in row if cell.strip()] for row in csv.reader(lines, delimiter=delimiter)]
    except csv.Error:
        rows = []
    return rows, delimiter


def _find_power_column(header: list[str]) -> tuple[int, float]:
    """Return the index of the column whose heading names a unit of power, and how many W that unit is."""
    for column in (1, 0):
        unit = _POWER_UNIT.search(header[column].lower())
        if unit:
            return column, _WATTS_BY_PREFIX[unit[1]]
    raise InputError("The power curve's header does not say whether the power is in W or kW.", _EXPECTED_FORM)


def _parse_number(cell: str) -> float:
    """Return a cell's number. A comma is a decimal mark, unless it could as well mark thousands."""
    if _AMBIGUOUS_COMMA.fullmatch(cell):
        raise ValueError(f"The comma in {cell} is ambiguous")
    return float(cell.replace(",", "."))
