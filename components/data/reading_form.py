"""The form in which a user corrects how a file is read, and the reading options that follow from their edits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from zoneinfo import available_timezones

import dash_mantine_components as dmc
from dash.development.base_component import Component

from analytics.errors import InputError
from analytics.io import ColumnOptions, ReadOptions
from analytics.io.cells import units
from analytics.io.cells.dates import ORDER_WORDS
from analytics.io.cells.numbers import to_number
from analytics.io.columns.column import Column
from analytics.io.options import IGNORE, ROLES
from components.common import tables, widgets
from components.common.tables import TableColumn

#: One column of the file as the form's table reports it: the cells by their headings, None where one was emptied.
FormRow = Mapping[str, str | None]

KIND_WORDS = {"measurements": "Measurements", "reference": "Reference", "layout": "Layout", "log": "Log of bad periods"}
_STAMP_WORDS = {"start": "Start of the interval", "end": "End of the interval"}
_MOST_REMARKS = 6


def zone_choices(current_zone: str | None = None) -> list[str]:
    """Return the time zones to choose from: UTC, the current one, the fixed offsets, and then the named zones."""
    first = ["UTC", current_zone] if current_zone else ["UTC"]
    offsets = [f"UTC{hours:+03}:00" for hours in range(-12, 15) if hours != 0]
    named = sorted(zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/"))
    return list(dict.fromkeys([*first, *offsets, *named]))


def form(columns: Sequence[Column], options: ReadOptions, remarks: Sequence[str]) -> Component:
    """Return the form: the reader's remarks, the settings for the whole file, and a table of the file's columns."""
    fields = [
        TableColumn("Column", 170, grows=True),
        TableColumn("First values", 170, grows=True),
        TableColumn("Role", 170, editor=_list_editor([role.replace("_", " ") for role in ROLES])),
        TableColumn("Unit", 90, editor=_list_editor(["", *units.NAMES])),
        TableColumn("Height (m)", 96, editor={}),
        TableColumn("Turbine", 110, editor={}),
    ]
    ignored_last = sorted(columns, key=lambda column: column.role == IGNORE)
    return widgets.stack(
        widgets.bullets(remarks, _MOST_REMARKS) if remarks else None,
        _file_settings(options),
        widgets.quiet("Click a tinted cell to change it. The site remembers this for every file with these columns."),
        tables.grid(fields, [_form_row(column) for column in ignored_last], id="reading-columns"),
    )


def _file_settings(options: ReadOptions) -> Component:
    """Return a drop-down list for each reading option that applies to the whole file."""

    def drop_down(option_name: str, label: str, entries: Sequence[str | Mapping[str, str]]) -> Component:
        return dmc.Select(
            id={"reading": option_name},
            label=label,
            data=entries,
            value=getattr(options, option_name),
            placeholder="From the file",
            clearable=True,
            searchable=option_name == "file_timezone",
        )

    date_orders = {str(order): words.capitalize() for order, words in ORDER_WORDS.items()}
    return widgets.fields(
        drop_down("file_timezone", "Time zone", zone_choices(options.file_timezone)),
        drop_down("date_order", "Dates", widgets.choices(date_orders)),
        drop_down("stamps", "Timestamps mark the", widgets.choices(_STAMP_WORDS)),
        drop_down("speed_unit", "Speeds without a unit are in", ["m/s", "km/h", "mph", "knots"]),
        drop_down("kind", "The file holds", widgets.choices(KIND_WORDS)),
    )


def _list_editor(values: list[str]) -> dict[str, object]:
    """Return AG Grid's settings for a cell that is edited by choosing one of these values."""
    return {"cellEditor": "agSelectCellEditor", "cellEditorParams": {"values": values}}


def _form_row(column: Column) -> FormRow:
    return {
        "Column": column.name,
        "First values": column.example,
        "Role": column.role.replace("_", " "),
        "Unit": column.unit or "",
        "Height (m)": "" if column.height_m is None else f"{column.height_m:g}",
        "Turbine": column.sensor,
    }


def corrected_options(
    before: ReadOptions, columns: Sequence[Column], rows: Sequence[FormRow], settings: Mapping[str, str | None]
) -> ReadOptions:
    """Return the reading options with the user's edits: the table's ``rows``, and the ``settings`` by option name.

    Only the cells that the user changed become corrections, so that the rest still follows each file.
    """
    rows_as_drawn = {column.name: _form_row(column) for column in columns}
    corrections = dict(before.columns)
    for row in rows:
        name = str(row["Column"])
        edits = _edited_cells(rows_as_drawn.get(name, {}), row)
        if edits:
            corrections[name] = _corrected_column(name, corrections.get(name, ColumnOptions()), edits)
    file_options: dict[str, Any] = {option_name: value or None for option_name, value in settings.items()}
    return replace(before, columns=corrections, **file_options)


def _edited_cells(drawn: FormRow, submitted: FormRow) -> dict[str, str]:
    """Return the text of each cell that differs from what was drawn, by its heading."""
    edits = {}
    for heading, drawn_text in drawn.items():
        submitted_text = submitted.get(heading) or ""
        if submitted_text != drawn_text:
            edits[heading] = str(submitted_text).strip()
    return edits


def _corrected_column(name: str, before: ColumnOptions, edits: Mapping[str, str]) -> ColumnOptions:
    """Return one column's options with its edited cells. An emptied cell leaves that option to the file again."""
    changes: dict[str, Any] = {}
    if "Role" in edits:
        changes["role"] = edits["Role"].replace(" ", "_") or None
    if "Unit" in edits:
        changes["unit"] = edits["Unit"] or None
    if "Height (m)" in edits:
        height_text = edits["Height (m)"]
        height_m = to_number(height_text)
        if height_text and height_m is None:
            raise InputError(f"'{height_text}' is not a height, in the row of {name}.", "Give metres as a number.")
        changes["height_m"] = height_m
    if "Turbine" in edits:
        changes["sensor"] = edits["Turbine"] or None
    return replace(before, **changes)
