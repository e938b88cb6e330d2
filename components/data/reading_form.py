"""The preview in which a user corrects how a file is read."""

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
from analytics.io.columns.roles import Column
from analytics.io.options import IGNORE, ROLES
from components.common import tables, widgets
from components.common.tables import Field

KIND_WORDS = {"measurements": "Measurements", "reference": "Reference", "layout": "Layout", "log": "Log of bad periods"}
_STAMP_WORDS = {"start": "Start of the interval", "end": "End of the interval"}


def zone_choices(*also: str | None) -> list[str]:
    offsets = [f"UTC{hours:+03}:00" for hours in range(-12, 15) if hours]
    named = sorted(zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/"))
    return list(dict.fromkeys(["UTC", *filter(None, also), *offsets, *named]))


def choices(words: Mapping[Any, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in words.items()]


def _row(column: Column) -> dict[str, Any]:
    return {
        "Column": column.name,
        "First values": column.example,
        "Role": column.role.replace("_", " "),
        "Unit": column.unit or "",
        "Height (m)": "" if column.height_m is None else f"{column.height_m:g}",
        "Turbine": column.sensor,
    }


def form(columns: Sequence[Column], options: ReadOptions, remarks: Sequence[str]) -> Component:
    def setting(name: str, label: str, data: Any) -> Component:
        return dmc.Select(
            id={"reading": name},
            label=label,
            data=data,
            value=getattr(options, name),
            placeholder="From the file",
            clearable=True,
            searchable=name == "file_timezone",
        )

    def one_of(values: Sequence[str]) -> dict[str, Any]:
        return {"cellEditor": "agSelectCellEditor", "cellEditorParams": {"values": list(values)}}

    fields = [
        Field("Column", 170, grows=True),
        Field("First values", 170, grows=True),
        Field("Role", 170, editor=one_of([role.replace("_", " ") for role in ROLES])),
        Field("Unit", 90, editor=one_of(["", *units.NAMES])),
        Field("Height (m)", 96, editor={}),
        Field("Turbine", 110, editor={}),
    ]
    ordered = sorted(columns, key=lambda column: column.role == IGNORE)
    return widgets.stack(
        widgets.bullets(remarks, 6) if remarks else None,
        widgets.fields(
            setting("file_timezone", "Time zone", zone_choices(options.file_timezone)),
            setting("date_order", "Dates", choices({key: words.capitalize() for key, words in ORDER_WORDS.items()})),
            setting("stamps", "Timestamps mark the", choices(_STAMP_WORDS)),
            setting("speed_unit", "Speeds without a unit are in", ["m/s", "km/h", "mph", "knots"]),
            setting("kind", "The file holds", choices(KIND_WORDS)),
        ),
        widgets.quiet("Click a tinted cell to change it. The site remembers this for every file with these columns."),
        tables.grid(fields, [_row(column) for column in ordered], id="reading-columns"),
    )


def corrected_options(
    before: ReadOptions, columns: Sequence[Column], rows: Sequence[Mapping[str, Any]], settings: Mapping[str, Any]
) -> ReadOptions:
    """Only what the user changed is kept, so that the rest still follows each file."""
    shown = {column.name: _row(column) for column in columns}
    corrections = dict(before.columns)
    for row in rows:
        name = row["Column"]
        changed = {
            key: str(row.get(key) or "").strip()
            for key in shown.get(name, {})
            if (row.get(key) or "") != shown[name][key]
        }
        if not changed:
            continue
        if changed.get("Height (m)") and to_number(changed["Height (m)"]) is None:
            raise InputError(
                f"'{changed['Height (m)']}' is not a height, in the row of {name}.", "Give metres as a number."
            )
        values = {
            "role": ("Role", changed.get("Role", "").replace(" ", "_") or None),
            "unit": ("Unit", changed.get("Unit") or None),
            "height_m": ("Height (m)", to_number(changed.get("Height (m)", ""))),
            "sensor": ("Turbine", changed.get("Turbine") or None),
        }
        edits: dict[str, Any] = {field: value for field, (key, value) in values.items() if key in changed}
        corrections[name] = replace(corrections.get(name, ColumnOptions()), **edits)
    return replace(before, columns=corrections, **{name: value or None for name, value in settings.items()})
