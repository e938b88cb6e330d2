"""From the bytes of a file to a ``table.Table``, before any column has a meaning.

``sources`` unpacks gzip and zip, and ``workbook`` turns each sheet into text. Text goes through ``encoding`` (bytes
to lines), ``delimited`` (the separator and the head of the file, with ``data_start`` to find the first data row)
and ``delimited_body`` (the rows). ``parquet`` and ``netcdf`` load typed columns, which ``columnar`` makes a table of.
"""
