"""Writes tables as an Excel workbook."""

import io
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from components.report.blocks import CellValue

#: Excel allows 31 letters in a sheet's name. This leaves room for a space and a number.
_LONGEST_SHEET_NAME = 27
# In letters. Longer text wraps.
_NARROWEST_COLUMN = 14
_WIDEST_COLUMN = 70


@dataclass(frozen=True)
class TitledTable:
    """A table's title, and each row's values by their headings."""

    title: str
    rows: Sequence[Mapping[str, CellValue]]


def write_workbook(tables: Iterable[TitledTable]) -> bytes:
    """Return an XLSX file with a sheet for each table that has rows."""
    content = io.BytesIO()
    names_in_use: set[str] = set()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading_format = book.add_format({"bold": True, "text_wrap": True})
        cell_format = book.add_format({"text_wrap": True, "valign": "top"})
        for table in tables:
            if not table.rows:
                continue
            name = _sheet_name(table.title, names_in_use)
            names_in_use.add(name.lower())
            _fill_sheet(book.add_worksheet(name), table, heading_format, cell_format)
    return content.getvalue()


def _sheet_name(title: str, names_in_use: Container[str]) -> str:
    """Return the title up to its first comma, as a name that Excel accepts, with a number if it is in use.

    Excel ignores case in these names, so ``names_in_use`` holds them in lower case.
    """
    allowed_letters = re.sub(r"[^\w ,()-]", "", title)
    stem = allowed_letters.split(",")[0][:_LONGEST_SHEET_NAME] or "Table"
    name = stem
    number = 1
    while name.lower() in names_in_use:
        number += 1
        name = f"{stem} {number}"
    return name


def _fill_sheet(sheet: Worksheet, table: TitledTable, heading_format: Format, cell_format: Format) -> None:
    sheet.freeze_panes(1, 0)
    for column, heading in enumerate(table.rows[0]):
        values = [row[heading] for row in table.rows]
        text_lengths = [len(value) for value in values if isinstance(value, str)]
        width = min(max([_NARROWEST_COLUMN, *text_lengths]), _WIDEST_COLUMN)
        sheet.write_string(0, column, heading, heading_format)
        sheet.set_column(column, column, width, cell_format)
        for row_number, value in enumerate(values, start=1):
            # Not ``sheet.write``, which would take a user's text that starts with "=" for a formula.
            if isinstance(value, str):
                sheet.write_string(row_number, column, value)
            elif value is not None:
                sheet.write_number(row_number, column, value)
