"""Reduces a view, which is a tree of Dash components, to blocks: plain values that need no server to be shown.

Controls, links and hints about the mouse are left out.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypedDict

from dash.development.base_component import Component

from components.common import widgets

#: Mantine's components for arranging others, each with the CSS class of the ``div`` that stands in for it.
_CONTAINER_CLASSES = {"Stack": "stack", "Group": "row", "Text": "text"}
_COMPONENTS_LEFT_OUT = {"A", "Anchor", "Button", "TextInput", "Store"}
_CLASSES_LEFT_OUT = {"nothing-to-draw", "pointer-hint"}
_FIGURE_CONTROLS = {"sliders", "updatemenus"}
_STATES_BY_WORD = {word: state for state, word in widgets.STATUS_WORDS.items()}
_STATES_BY_COLOUR = {colour: state for state, colour in widgets.ALERT_COLOURS.items()}

# Judged by eye, on A4.
#: A figure's height on paper as a share of that on screen, in step with its smaller type.
_HEIGHT_ON_PAPER = 0.84
#: A table of up to this many one-line rows is kept on one page.
_MOST_UNBROKEN_ROWS = 14
#: Text of up to this many letters, such as a date with its time, is kept on one line.
_LONGEST_UNWRAPPED_TEXT = 17
#: A time as ``tables.local_time`` writes it, and then another or a word. It is printed on two lines.
_PERIOD = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d .{1,16}")

CellValue = str | float | None


class FigureJson(TypedDict):
    """A figure as Plotly's script takes it."""

    data: list[dict[str, Any]]
    layout: dict[str, Any]


@dataclass(frozen=True)
class PrintedCell:
    """A table's cell as it is printed. ``below`` is a second text in smaller type."""

    text: str
    css_class: str
    below: str


@dataclass(frozen=True)
class PrintedColumn:
    """A table's column. ``below`` is the key of the second text in each row, or empty if it has none."""

    heading: str
    number_format: str
    may_show_status: bool
    below: str


# Each class of block names the macro in templates/view.html that writes it.


@dataclass(frozen=True)
class ElementBlock:
    """An HTML element round other blocks."""

    macro: ClassVar[str] = "element"
    tag: str
    css_class: str
    children: "tuple[Block, ...]"


@dataclass(frozen=True)
class HeadingBlock:
    """A heading, whose ``level`` is 2 for ``h2``."""

    macro: ClassVar[str] = "heading"
    level: int
    text: str


@dataclass(frozen=True)
class AlertBlock:
    """A message in the colour of a state, such as ``fault``."""

    macro: ClassVar[str] = "alert"
    state: str
    title: str
    children: "tuple[Block, ...]"


@dataclass(frozen=True)
class FigureBlock:
    """A chart, which the report's script draws once the file is open."""

    macro: ClassVar[str] = "figure"
    figure: FigureJson


@dataclass(frozen=True)
class TableBlock:
    """A table. ``cells`` holds its rows as they are printed, and ``rows`` their values by heading for the workbook."""

    macro: ClassVar[str] = "table"
    columns: Sequence[PrintedColumn]
    cells: Sequence[Sequence[PrintedCell]]
    rows: Sequence[Mapping[str, CellValue]]
    fits_one_page: bool


Block = str | ElementBlock | HeadingBlock | AlertBlock | FigureBlock | TableBlock


def blocks_of(view: object) -> tuple[Block, ...]:
    """Return the blocks for a component, a text, None, or a list of those.

    Raises ``TypeError`` for a component that has no printed form.
    """
    if view is None:
        return ()
    if isinstance(view, list | tuple):
        return tuple(block for child in view for block in blocks_of(child))
    if not isinstance(view, Component):
        return (str(view),)
    if type(view).__name__ in _COMPONENTS_LEFT_OUT or getattr(view, "className", None) in _CLASSES_LEFT_OUT:
        return ()
    return (_block_of(view),)


def in_reading_order(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield each block, followed by all the blocks inside it."""
    for block in blocks:
        yield block
        if isinstance(block, ElementBlock | AlertBlock):
            yield from in_reading_order(block.children)


def _block_of(component: Component) -> Block:
    name = type(component).__name__
    properties = component.to_plotly_json()["props"]
    children = properties.get("children")
    if name == "Graph":
        return _figure_block(properties["figure"])
    if name == "AgGrid":
        return _table_block(properties["columnDefs"], properties["rowData"])
    if name == "Title":
        # One level lower than on the page, because the report's own title stands above it.
        return HeadingBlock(properties["order"] + 1, str(children))
    if name == "Alert":
        return AlertBlock(_STATES_BY_COLOUR[properties["color"]], properties["title"], blocks_of(children))
    if name in _CONTAINER_CLASSES:
        return ElementBlock("div", _CONTAINER_CLASSES[name], blocks_of(children))
    if component._namespace != "dash_html_components":
        raise TypeError(f"A {name} cannot be put in a report")
    tag = "div" if name == "Details" else name.lower()  # On paper, nothing can be unfolded.
    return ElementBlock(tag, properties.get("className", ""), blocks_of(children))


def _figure_block(figure: FigureJson) -> FigureBlock:
    layout = {key: value for key, value in figure["layout"].items() if key not in _FIGURE_CONTROLS}
    layout["height"] = round(_HEIGHT_ON_PAPER * layout["height"])
    return FigureBlock({"data": figure["data"], "layout": layout})


def _table_block(definitions: Sequence[Mapping[str, Any]], grid_rows: Sequence[Mapping[str, CellValue]]) -> TableBlock:
    """Return the block for a grid, from the column definitions that ``tables.TableColumn`` makes."""
    columns = [
        PrintedColumn(
            heading=definition["field"],
            number_format=definition.get("context", {}).get("form", ""),
            may_show_status="cellClassRules" in definition,
            below=definition.get("cellRendererParams", {}).get("below", ""),
        )
        for definition in definitions
    ]
    # In the workbook, a second text has a column of its own.
    keys = []
    for column in columns:
        keys.append(column.heading)
        if column.below:
            keys.append(column.below)
    has_second_texts = any(column.below for column in columns)
    return TableBlock(
        columns=columns,
        cells=[[_printed_cell(column, row) for column in columns] for row in grid_rows],
        rows=[{key: row.get(key) for key in keys} for row in grid_rows],
        fits_one_page=len(grid_rows) <= _MOST_UNBROKEN_ROWS and not has_second_texts,
    )


def _printed_cell(column: PrintedColumn, row: Mapping[str, CellValue]) -> PrintedCell:
    value = row.get(column.heading)
    if value is None:
        text = ""
    elif column.number_format:
        text = format(value, column.number_format)
    else:
        text = str(value)

    if column.number_format:
        css_class = "number"
    elif column.may_show_status and text in _STATES_BY_WORD:
        css_class = f"status-{_STATES_BY_WORD[text]}"
    elif len(text) <= _LONGEST_UNWRAPPED_TEXT and not column.below:
        css_class = "short"
    elif _PERIOD.fullmatch(text):
        css_class = "period"
    else:
        css_class = ""

    below = str(row[column.below]) if column.below else ""
    return PrintedCell(text, css_class, below)
