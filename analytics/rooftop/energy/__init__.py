"""The third stage, and a quick one: from the model of the roof's wind to the energy of one installation.

``installation`` says which turbines and edge factors to work out. ``sweep`` finds the best facade. ``facade`` judges
the calibrations for a facade, and picks one. With that one, ``scenarios`` gives the yearly energy and its worth, and
``long_term`` its course over years and months, and the P90. ``validation`` and ``weibull`` give further evidence on
the calibrations.
"""
