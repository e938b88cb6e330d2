"""Finding when and by how much a daily series changed. It serves any witness, and knows of none.

``daily_means`` turns rows into days. ``segmentation`` fits a level that changes in steps, and ``drift`` fits a ramp.
``stretches`` tidies the fitted level, ``excursions`` picks out the periods in which the sensor was off, and ``onset``
dates a step to the row. ``scale`` holds the unit and the thresholds of speed or direction.

A constant that is marked as tuned was chosen by trial on La Haute Borne with injected faults. docs/benchmarks.md
gives the scores on other trials.
"""
