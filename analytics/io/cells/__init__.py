"""What the text of a cell says. Every stage uses these modules, and they know nothing of files or tables.

``units`` knows how units are spelled and converted. ``numbers`` reads numbers, and ``sentinels`` finds those that
stand for a missing value. ``date_spellings`` tells whether one cell is a date or a time, and ``dates`` reads a whole
column of them. ``coded`` holds a column of text compactly.
"""
