"""The peers as a witness: each sensor against its neighbours. ``comparison`` runs these steps for each group.

1. ``group``: the sensors that are linked through their peers, and their readings.
2. ``patterns`` and ``pairs``: each pair's daily difference, with wakes, terrain and stability taken out.
3. ``levels``, ``level_fit`` and ``attribution``: a level for each sensor that explains all pairs with the fewest steps.
   ``ambiguity`` holds the steps that could as well be the other side's.
4. ``baseline`` and ``allowances``: where a healthy sensor would lie, and how far from there it may be.
5. ``shifts``: the periods in which a sensor was off, with their dates and sizes.

Inside this package a sensor is known by its index in its group. A constant that is marked as tuned was chosen by trial
on La Haute Borne with injected faults; docs/benchmarks.md gives the scores on other trials.
"""
