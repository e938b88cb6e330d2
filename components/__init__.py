"""Turns results into Plotly figures, widgets and the report. Nothing here reads the store or knows of a request.

``common`` holds what everything else draws with, and ``data`` what the data page shows. Each study has a folder with
its figures and its ``Views``. ``report`` prints those same views.
"""
