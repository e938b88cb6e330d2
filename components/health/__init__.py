"""What the health study shows.

``views`` lists the tabs. ``verdict`` is the answer at the top of the page, with ``leading``, ``findings_table``,
``follow_up`` and the timeline in ``figures``; ``cause_and_cost`` has their words. ``focus`` is the sensor or finding
that the evidence is about. ``finding_tabs``, ``power_tab``, ``north_tab`` and ``midas_tabs`` draw that evidence, from
``witness_figures``, ``power_figures``, ``north_figures`` and ``midas_figures``, which share ``sensor_lines``.
"""
