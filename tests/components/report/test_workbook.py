import io

import openpyxl

from components.report.workbook import TitledTable, write_workbook


def test_each_table_with_rows_gets_a_sheet_with_a_name_that_excel_accepts():
    rows = [{"Sensor": "T01", "Mean": 7.25, "Height": None}]
    titles = ["Sensors, most urgent first", "sensors", "Speed [m/s]?", "???", "x" * 40]
    tables = [TitledTable("Empty", []), *(TitledTable(title, rows) for title in titles)]
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(tables)))
    assert book.sheetnames == ["Sensors", "sensors 2", "Speed ms", "Table", "x" * 27]
    assert list(book["Table"].values) == [("Sensor", "Mean", "Height"), ("T01", 7.25, None)]
