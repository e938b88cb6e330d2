"""The gross faults, which are found first because each would disturb the finer comparisons after it.

``gaps``, ``stuck`` and ``icing`` find the outages, and share ``episodes`` to cut rows into findings. ``clocks`` and
``noise`` compare each sensor with its peers; ``site_clock`` compares the whole site with the reference.
``pipeline`` runs them in order, and passes each one the readings that the one before left clean.

Durations and bands here are judgements of what matters to an engineer. A constant that is marked as tuned was chosen
by trial on La Haute Borne with injected faults.
"""
