"""The report: one HTML file that needs no network, and its tables as a workbook.

``document`` chooses what the report holds, and draws each part with the views that the study's page uses. ``blocks``
reduces such a view to plain values. ``rendering`` turns those into HTML through the Jinja files in ``templates/``, and
gathers their figures and tables. ``workbook`` writes the tables for Excel.
"""
