"""Naming the cause of each shift that a witness saw.

``naming`` takes the shifts in turn. For each, ``dossier`` asks every witness what it saw over the same days, and one of
``vane_or_north``, ``cup_or_turbine`` and ``which_twin`` weighs the explanations with ``odds``. ``offsets`` holds what
their findings share.
"""
