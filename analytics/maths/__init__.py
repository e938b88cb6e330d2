"""Numerical routines on plain arrays, which know nothing of files, sensors or studies. Missing values are NaN.

``arrays`` has the array types and statistics that skip missing values, and ``circular`` all arithmetic on directions.
On those two stand ``resample`` (regular time axes), ``roses`` (wind roses) and ``skill`` (how well one series follows
another). ``shear`` is the log law of wind speed with height.
"""
