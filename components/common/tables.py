"""Tables that sort, and download as CSV.

``table`` works out its columns from the rows. ``grid`` is for a table whose columns are described one by one.
"""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import dash_ag_grid as dag
import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from analytics.clock import parse_zone
from analytics.export import csv_chunks
from components.common import widgets

#: A row's cells by their columns' headings. The key ``id`` is not shown: it is what a click on the row reports.
Row = Mapping[str, object]

_ROWS_BEFORE_SCROLLING = 12
#: More than any column shows. Further digits would only make the server's response larger.
_SIGNIFICANT_DIGITS = 7

# All in pixels, and judged by eye. The server cannot know the browser's typeface, so the letters are a broad one's.
_SCROLLING_HEIGHT = 460
_WIDEST_COLUMN = 220
_CELL_PADDING = 24
_EXTRA_PADDING_OF_NUMBERS = 6
_WIDE_LETTER = 13.2
_CAPITAL_LETTER = 10
_ORDINARY_LETTER = 8.6
_NARROW_LETTER = 5


@dataclass(frozen=True)
class TableColumn:
    """One column of a table.

    Attributes
    ----------
    name
        The heading, which is also the column's key in each row.
    width
        The width in pixels, or the least width if the column grows.
    grows
        Whether the column takes a share of the table's spare width.
    decimals
        For numbers, how many decimals to show; -1 shows powers of ten. None for text.
    is_status
        Whether the cells are words of ``widgets.STATUS_WORDS``, which get their colour and icon.
    marks_new
        Whether to stress cells that start with "New".
    editor
        AG Grid's settings for editing the cells: empty for free text, and None if they cannot be edited.
    below
        The key of a second text in each row, shown in smaller type under this column's.
    """

    name: str
    width: int = 110
    grows: bool = False
    decimals: int | None = None
    is_status: bool = False
    marks_new: bool = False
    editor: Mapping[str, object] | None = None
    below: str = ""

    def definition(self) -> dict[str, object]:
        """Return the column as AG Grid describes one. The report reads this too."""
        column: dict[str, object] = {"field": self.name, "headerName": self.name, "cellDataType": False}
        if self.grows:
            column |= {"flex": self.width, "minWidth": self.width}
        else:
            column |= {"width": self.width}
        if self.decimals is not None:
            number_format = _number_format(self.decimals)
            formatter = f"params.value == null ? '' : d3.format('{number_format}')(params.value)"
            column |= {
                "type": "rightAligned",
                "valueFormatter": {"function": formatter},
                "context": {"form": number_format},
            }
        if self.is_status:
            class_rules = {
                f"status status-{state}": f"params.value == '{word}'" for state, word in widgets.STATUS_WORDS.items()
            }
            column |= {"cellClassRules": class_rules, "wrapText": False, "autoHeight": False}
        if self.below:
            column |= {"cellRenderer": "TwoTexts", "cellRendererParams": {"below": self.below}}
        if self.marks_new:
            column |= {"cellClassRules": {"is-new": "params.value.startsWith('New')"}}
        if self.editor is not None:
            column |= {"editable": True, "cellClass": "editable", **self.editor}
        return column


def _number_format(decimals: int) -> str:
    """Return a format that means the same to Python, in the report, and to d3, in the browser."""
    return ".2e" if decimals < 0 else f",.{decimals}f"


def grid(
    fields: Sequence[TableColumn], rows: Sequence[Row], *, clickable: bool = False, **properties: object
) -> Component:
    """Return a sortable table with the given columns. A row without an ``id`` gets its position as one."""
    scrolls = len(rows) > _ROWS_BEFORE_SCROLLING
    row_data = []
    for position, row in enumerate(rows):
        cells = {heading: _cell(value) for heading, value in row.items()}
        row_data.append({"id": str(position), **cells})
    return dag.AgGrid(
        columnDefs=[field.definition() for field in fields],
        rowData=row_data,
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


def _cell(value: object) -> object:
    """Return a value as the browser gets it: a float is rounded, and is None unless it is finite."""
    if not isinstance(value, float | np.floating):
        return value
    if not np.isfinite(value):
        return None
    return float(f"{value:.{_SIGNIFICANT_DIGITS}g}")


def csv_link(rows: Sequence[Row], name: str, label: str = "CSV") -> Component:
    """Return a link that saves the rows as a CSV file. The link holds the file, so it needs no route on the server."""
    without_ids = [{heading: value for heading, value in row.items() if heading != "id"} for row in rows]
    csv_text = "".join(csv_chunks(pd.DataFrame(without_ids)))
    encoded = base64.b64encode(csv_text.encode()).decode()
    return widgets.download_link(label, f"data:text/csv;base64,{encoded}", f"{widgets.file_name(name)}.csv")


def local_time(moment: datetime | None, zone: str) -> str:
    """Return a time on the site's clock, in a form that also sorts as text: ``2015-06-09 14:30``. None is empty."""
    if moment is None:
        return ""
    return pd.Timestamp(moment).tz_convert(parse_zone(zone)).strftime("%Y-%m-%d %H:%M")


def table(
    rows: Sequence[Row],
    name: str,
    decimals_of: Mapping[str, int] | None = None,
    *,
    decimals: int = 2,
    **properties: Any,
) -> Component:
    """Return a table whose columns follow from its rows, with a link under it to a CSV file called ``name``.

    Numbers get ``decimals``, unless ``decimals_of`` names their heading. Empty columns are only in the file.
    The ``properties`` go to ``grid``.
    """
    decimals_of = decimals_of or {}
    fields = []
    for heading in rows[0]:
        if heading == "id":
            continue
        cells = [_cell(row[heading]) for row in rows]
        if any(cell not in {None, ""} for cell in cells):
            fields.append(_fitted_field(heading, cells, decimals_of.get(heading, decimals)))
    download = html.Div(csv_link(rows, name), style={"textAlign": "right"})
    return html.Div([grid(fields, rows, **properties), download])


def _fitted_field(heading: str, cells: Sequence[Any], decimals: int) -> TableColumn:
    """Return a column that is wide enough for each word of its heading, and for its cells unless they are sentences."""
    present = [cell for cell in cells if cell is not None]
    heading_words = re.findall(r"[^ -]+-?", heading)  # A heading wraps at a space, or after a hyphen.
    if any(isinstance(cell, str) for cell in present):
        return TableColumn(heading, width_for([*heading_words, *map(str, present)]), grows=True)

    if all(isinstance(cell, int | np.integer) for cell in present):
        decimals = 0
    extremes = [format(number, _number_format(decimals)) for number in (min(present), max(present))]
    width = width_for([*heading_words, *extremes]) + _EXTRA_PADDING_OF_NUMBERS
    return TableColumn(heading, width, grows=True, decimals=decimals)


def width_for(texts: Iterable[str]) -> int:
    """Return the width in pixels of a column that fits each text on one line, up to a limit past which they wrap."""
    widest_text = max(sum(map(_letter_width, text)) for text in set(texts))
    return min(_CELL_PADDING + round(widest_text), _WIDEST_COLUMN)


def _letter_width(letter: str) -> float:
    if letter in "mwMW%":
        return _WIDE_LETTER
    if letter.isupper():
        return _CAPITAL_LETTER
    if letter in "ijltfr .,:()/-":
        return _NARROW_LETTER
    return _ORDINARY_LETTER
