"""The comparisons that can show a sensor to be off. ``hearing`` runs them, and ``witness`` defines what each returns.

``peers`` compares each sensor with its neighbours, ``power`` each cup with its turbine's output, and ``twins`` two
sensors side by side; the last two use ``single_pair`` where nothing can outvote either series. ``reference`` compares
the site as a whole with a reanalysis, and ``north`` finds true north. ``histories`` prepares them all for a chart.
"""
