"""From the timestamps as written to one time axis, in UTC and at the start of each interval.

``stamps`` joins the time columns into one text a row. ``timeline`` parses those and builds the axis, with ``zones``
to move the times to UTC and ``intervals`` to move them to the start of the interval. ``date_order`` works across
files, and settles whether day or month comes first where no file can alone.
"""
