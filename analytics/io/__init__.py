"""Reads files into the data model. One general reader handles every table; a vendor only adds a short description.

A file passes through these stages, and each imports only from those before it:

1. ``formats`` unpacks the file and reduces any format to a table of headings and cells.
2. ``columns`` works out what each column holds.
3. ``time`` turns the timestamps into one time axis in UTC.
4. ``assembly`` loads the rows and builds measurements, layouts, logs and reference nodes.
5. ``reading`` takes one file through those stages, and ``dataset`` does so for many files and joins them.

All of them may use ``options`` (what the user set), ``remarks`` (what the user is told) and ``cells`` (what the
text of one cell says).

Unless its comment names a source, a threshold in this package is a judgement, not fitted to data.
"""

from analytics.io.dataset import read_layout, read_log, read_measurements, read_reference
from analytics.io.options import ColumnOptions, Limits, ReadOptions

__all__ = ["ColumnOptions", "Limits", "ReadOptions", "read_layout", "read_log", "read_measurements", "read_reference"]
