"""From tables whose columns have a meaning to measurements, layouts, logs and reference nodes.

``series`` leads a time series through these steps: ``rows`` loads its body, ``groups`` finds the sensors in a long
table, ``pivot`` puts each column on the time axis, ``convert`` brings it to the library's units, and ``channels``
names it. ``layouts`` and ``logs`` read the two small tables that are no time series, by way of ``records``.
Last, ``merge`` joins files of measurements, and ``nodes`` sorts files of reanalysis into grid nodes.
"""
