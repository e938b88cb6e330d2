"""The second stage, and the slow one: learning the roof's wind from the reference's.

``model`` runs the rest. ``halves`` splits the measurements for validation. For each half, and then for all the data,
``quantile_mapping`` calibrates the speed, ``forest`` predicts the sector, and ``sector_weights`` makes the two agree.
``climate`` sums the long-term prediction up as hours by speed and sector.
"""
