"""What each column of a table means.

Two modules are data alone: ``vocabulary`` (the words of column names) and ``vendors`` (one entry for each maker's
export). The rest work in this order:

1. ``header`` picks the rows that name the columns, and ``preamble`` reads the facts stated above them.
2. ``vendor_rules`` recognises the vendor and respells its column names.
3. ``words`` cuts one name into words, and ``names`` makes a role, a unit and a height of them.
4. ``roles`` reads all the names together and applies the user's corrections, giving a ``column.Column`` for each.
5. ``keys`` finds the columns that say which row this is: its time and its sensor.

``sensors`` says which turbine or instrument a column belongs to, and ``components`` pairs u with v.
"""
