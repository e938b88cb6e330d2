"""Turns one view into its HTML, its figures and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass

import jinja2
from dash.development.base_component import Component

from components.report.blocks import (
    Block,
    FigureBlock,
    FigureJson,
    HeadingBlock,
    TableBlock,
    blocks_of,
    in_reading_order,
)
from components.report.workbook import TitledTable

#: Autoescaping is what keeps users' text, such as a sensor's name, from being read as HTML.
TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("components.report"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


@dataclass(frozen=True)
class Rendering:
    """One view, ready for the report.

    Attributes
    ----------
    heading
        What the view is called. It is not part of ``html``.
    html
        The view as HTML with all its text escaped, and with an empty ``div.plot`` for each figure.
    figures
        The figures, in the order of those ``div`` elements.
    tables
        The tables' values, for the workbook.
    """

    heading: str
    html: str
    figures: Sequence[FigureJson]
    tables: Sequence[TitledTable]


def render(heading: str, view: Component) -> Rendering:
    """Return the HTML, the figures and the tables of a view that stands under ``heading``."""
    blocks = blocks_of(view)
    all_blocks = list(in_reading_order(blocks))
    return Rendering(
        heading=heading,
        html=TEMPLATES.get_template("view.html").render(blocks=blocks),
        figures=[block.figure for block in all_blocks if isinstance(block, FigureBlock)],
        tables=_titled_tables(all_blocks, heading),
    )


def _titled_tables(blocks: Sequence[Block], view_heading: str) -> list[TitledTable]:
    """Return the tables, each titled by the nearest heading above it in the view, or else by the view's own."""
    tables = []
    title = view_heading
    for block in blocks:
        if isinstance(block, HeadingBlock):
            title = block.text
        elif isinstance(block, TableBlock):
            tables.append(TitledTable(title, block.rows))
    return tables
