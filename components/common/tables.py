"""Tables that sort, and download as CSV."""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import dash_ag_grid as dag
import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from analytics.clock import parse_zone
from analytics.export import csv_chunks
from components.common import widgets

Row = Mapping[str, Any]
_ROWS_BEFORE_SCROLLING, _SCROLLING_HEIGHT = 12, 460
_WIDEST_COLUMN = 220


def _form(decimals: int) -> str:
    """The same in Python and in d3."""
    return ".2e" if decimals < 0 else f",.{decimals}f"


@dataclass(frozen=True)
class Field:
    """A column. ``name`` is its heading and its key in each row."""

    name: str
    width: int = 110
    grows: bool = False
    decimals: int | None = None
    """Set for numbers; -1 for powers of ten."""
    is_status: bool = False
    marks_new: bool = False
    editor: Mapping[str, Any] | None = None
    below: str = ""
    """The key of a lesser text to put under this one."""

    def definition(self) -> dict[str, Any]:
        column: dict[str, Any] = {"field": self.name, "headerName": self.name, "cellDataType": False}
        column |= {"flex": self.width, "minWidth": self.width} if self.grows else {"width": self.width}
        if self.decimals is not None:
            form = _form(self.decimals)
            shown = f"params.value == null ? '' : d3.format('{form}')(params.value)"
            column |= {"type": "rightAligned", "valueFormatter": {"function": shown}, "context": {"form": form}}
        if self.is_status:
            rules = {f"status status-{s}": f"params.value == '{word}'" for s, word in widgets.STATUS_WORDS.items()}
            column |= {"cellClassRules": rules, "wrapText": False, "autoHeight": False}
        if self.below:
            column |= {"cellRenderer": "TwoTexts", "cellRendererParams": {"below": self.below}}
        if self.marks_new:
            column |= {"cellClassRules": {"is-new": "params.value.startsWith('New')"}}
        if self.editor is not None:
            column |= {"editable": True, "cellClass": "editable", **self.editor}
        return column


def grid(fields: Sequence[Field], rows: Sequence[Row], *, clickable: bool = False, **properties: Any) -> Component:
    """A row's ``id`` is what a click on it reports."""
    scrolls = len(rows) > _ROWS_BEFORE_SCROLLING
    return dag.AgGrid(
        columnDefs=[field.definition() for field in fields],
        rowData=[{"id": str(place), **{k: _cell(v) for k, v in row.items()}} for place, row in enumerate(rows)],
        getRowId="params.data.id",
        defaultColDef={"wrapText": True, "autoHeight": True, "wrapHeaderText": True, "autoHeaderHeight": True},
        dashGridOptions={
            "domLayout": "normal" if scrolls else "autoHeight",
            "rowHeight": 38,
            "headerHeight": 36,
            "suppressFieldDotNotation": True,
            "suppressMovableColumns": True,
            "enableCellTextSelection": not clickable,
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
        },
        className="grid clickable" if clickable else "grid",
        style={"height": _SCROLLING_HEIGHT if scrolls else None},
        **properties,
    )


def _cell(value: Any) -> Any:
    if isinstance(value, float | np.floating):
        return float(f"{value:.7g}") if np.isfinite(value) else None
    return value


def csv_link(rows: Sequence[Row], name: str, label: str = "CSV") -> Component:
    table = pd.DataFrame([{key: value for key, value in row.items() if key != "id"} for row in rows])
    encoded = base64.b64encode("".join(csv_chunks(table)).encode()).decode()
    return widgets.download_link(label, f"data:text/csv;base64,{encoded}", f"{widgets.file_name(name)}.csv")


def local_time(moment: Any, zone: str) -> str:
    """``2015-06-09 14:30`` on the site's clock, which also sorts as text."""
    return "" if moment is None else pd.Timestamp(moment).tz_convert(parse_zone(zone)).strftime("%Y-%m-%d %H:%M")


def table(
    rows: Sequence[Row],
    name: str,
    decimals_of: Mapping[str, int] | None = None,
    *,
    decimals: int = 2,
    **properties: Any,
) -> Component:
    """A grid whose columns follow from its rows, with its download under it. Empty columns are only in the download."""
    columns = {heading: [_cell(row[heading]) for row in rows] for heading in rows[0] if heading != "id"}
    fields = [
        _fitted(heading, cells, (decimals_of or {}).get(heading, decimals))
        for heading, cells in columns.items()
        if any(cell not in {None, ""} for cell in cells)
    ]
    return html.Div([grid(fields, rows, **properties), html.Div(csv_link(rows, name), style={"textAlign": "right"})])


def _fitted(heading: str, cells: Sequence[Any], decimals: int) -> Field:
    """Wide enough for each word of the heading, and for its cells unless they are sentences."""
    present = [cell for cell in cells if cell is not None]
    words = re.findall(r"[^ -]+-?", heading)
    if any(isinstance(cell, str) for cell in present):
        return Field(heading, width_for([*words, *map(str, present)]), grows=True)
    decimals = 0 if all(isinstance(cell, int | np.integer) for cell in present) else decimals
    numbers = (format(cell, _form(decimals)) for cell in (min(present), max(present)))
    return Field(heading, width_for([*words, *numbers]) + 6, grows=True, decimals=decimals)


def width_for(texts: Iterable[str]) -> int:
    """Pixels for the widest to stand on one line in a broad typeface, up to a limit past which it wraps."""

    def width(letter: str) -> float:
        return 13.2 if letter in "mwMW%" else 10 if letter.isupper() else 5 if letter in "ijltfr .,:()/-" else 8.6

    return min(24 + round(max(sum(map(width, text)) for text in set(texts))), _WIDEST_COLUMN)
