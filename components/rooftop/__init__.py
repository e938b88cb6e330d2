"""What the rooftop study shows.

``views`` lays out the answer and the tabs, for the page and the report alike. It takes the charts of the yield from
``energy_figures``, and those that check the calibration from ``validation_figures``.
"""
