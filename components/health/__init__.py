"""What the health study shows.

``views`` lists the tabs. ``verdict`` is the answer at the top of the page, with ``findings_table`` and ``follow_up``.
``focus`` is the sensor or finding that the evidence is about. ``finding_tabs`` and ``midas_tabs`` draw that evidence,
from ``figures`` and ``midas_figures``, which share ``sensor_lines``.
"""
