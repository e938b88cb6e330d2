"""The report: one HTML file, and its tables as a workbook."""
