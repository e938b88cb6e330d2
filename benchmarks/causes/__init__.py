"""Whether the health study names the right cause and cost, on farms simulated with FLORIS.

``generate`` writes the farms, from ``winds``, ``plants``, ``events`` and ``readings``. These five run in FLORIS's
environment and import nothing of the product, so that the farms share no assumption with it through code. ``score``
runs the study on them and prints tables, and ``matching`` compares its answer with the truth. ``time_wind_up`` is the
baseline for speed.
"""
