"""The comparisons that can show a sensor to be off. Each returns a ``Witness``, which ``witness`` defines.

``peers`` compares each sensor with its neighbours. ``reference`` compares the site as a whole with a reanalysis.
"""
