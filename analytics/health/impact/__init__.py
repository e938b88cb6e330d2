"""What the findings cost, and what they do to the data.

``lost_energy`` gives the cost of a loss of output. ``corrections`` undoes the faults, and ``true_north`` lists the
offsets to true north. ``power_curves`` shows a speed fault's effect on yield, and ``turbine_evidence`` a turbine's
curves before and during each finding.
"""
