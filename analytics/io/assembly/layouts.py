"""A table of turbine positions to a layout."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from analytics.errors import InputError
from analytics.io.assembly.rated_power import with_rated_power
from analytics.io.assembly.records import Record, find_fields, load_records
from analytics.io.cells import numbers
from analytics.io.columns.preamble import MAX_LATITUDE, MAX_LONGITUDE
from analytics.io.columns.vocabulary import LAYOUT_COLUMN_NAMES
from analytics.io.formats.table import Table
from analytics.io.remarks import Remarks
from analytics.layout import Layout, Position

#: The two fields that place a turbine.
_Axes = tuple[str, str]

_IN_DEGREES = ("latitude", "longitude")
_IN_METRES = ("x_m", "y_m")
_MAX_METRES = 1e8  # More than twice round the Earth, so beyond any map grid.
_MAX_COORDINATE = {"latitude": MAX_LATITUDE, "longitude": MAX_LONGITUDE, "x_m": _MAX_METRES, "y_m": _MAX_METRES}
_MAX_HUB_HEIGHT_M = 1000


def is_layout(table: Table) -> bool:
    """Return whether a table has columns for both coordinates of a position."""
    return bool(_offered_axes(find_fields(table, LAYOUT_COLUMN_NAMES)))


def read_layout_table(table: Table, remarks: Remarks) -> Layout:
    """Return the layout in a table. Rows with a name and nothing else are passed over."""
    index_of_field = find_fields(table, LAYOUT_COLUMN_NAMES)
    offered_axes = _offered_axes(index_of_field)
    if not offered_axes:
        raise InputError(
            "A layout needs positions, and this file has no columns for them.",
            "Name two columns latitude and longitude, or x and y for metres.",
        )
    if "name" not in index_of_field:
        index_of_field["name"] = _first_spare_column(table, index_of_field)
    records = load_records(table, index_of_field)

    # A template may offer both pairs of coordinates, and have one filled in.
    axes = max(offered_axes, key=lambda pair: _count_placed(records, pair))
    used_fields = {"name", "hub_height_m", "rotor_diameter_m", *axes}
    rated_cells = [record.get("rated_power_kw", "") for record in records]
    records = [{field: cell for field, cell in record.items() if field in used_fields} for record in records]
    decimal_mark = _decimal_mark(records, axes)

    positions: dict[str, Position] = {}
    for record, rated_cell in zip(records, rated_cells, strict=True):
        if not any(cell for field, cell in record.items() if field != "name"):
            continue
        position = _position(record, axes, decimal_mark)
        if rated_cell:
            heading = table.headings[index_of_field["rated_power_kw"]]
            position = with_rated_power(position, rated_cell, heading, remarks)
        if position.name.casefold() in positions:
            raise InputError(f"The layout lists '{position.name}' twice.", "Keep one row for each turbine.")
        positions[position.name.casefold()] = position
    if not positions:
        raise InputError("The layout has no positions.", "Add one row for each turbine.")
    return Layout(tuple(positions.values()))


def _offered_axes(index_of_field: Mapping[str, int]) -> list[_Axes]:
    return [axes for axes in (_IN_DEGREES, _IN_METRES) if all(axis in index_of_field for axis in axes)]


def _first_spare_column(table: Table, index_of_field: Mapping[str, int]) -> int:
    """Return the first column without a known name, which is taken to name the turbines."""
    for index in range(len(table.headings)):
        if index not in index_of_field.values():
            return index
    raise InputError("The layout does not name its turbines.", "Add a column called name.")


def _count_placed(records: Sequence[Record], axes: _Axes) -> int:
    return sum(all(record[axis] for axis in axes) for record in records)


def _decimal_mark(records: Sequence[Record], axes: _Axes) -> str:
    if mark := numbers.decimal_mark(cell for record in records for cell in record.values()):
        return mark
    # A latitude has no thousands, so a comma in one is a decimal mark.
    if axes == _IN_DEGREES and any("," in record["latitude"] for record in records):
        return ","
    return "."


def _position(record: Record, axes: _Axes, decimal_mark: str) -> Position:
    """Return the position in one row, or refuse it if it is not possible."""
    name = record["name"]
    if not name:
        raise InputError("A row of the layout has no name.", "Name each turbine as the measurements do.")
    values = {
        field: numbers.to_number(cell.removesuffix("m").rstrip(), decimal_mark)
        for field, cell in record.items()
        if field != "name"
    }
    for axis in axes:
        coordinate = values[axis]
        if coordinate is None or abs(coordinate) > _MAX_COORDINATE[axis]:
            raise InputError(
                f"'{record[axis]}' is not a {axis.removesuffix('_m')} coordinate, in the row of {name}.",
                "Give decimal degrees under latitude and longitude, or metres under x and y.",
            )
    position = Position(name=name, **values)
    if not position.hub_height_m:
        return replace(position, hub_height_m=None)  # A height of 0 stands for unknown.
    if not 0 <= position.hub_height_m <= _MAX_HUB_HEIGHT_M:
        raise InputError(f"The hub height of {name} is not possible.", "Give it in metres above ground.")
    return position
