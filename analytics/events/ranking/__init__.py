"""The third stage, and a quick one: from the scanned windows to a list of events.

``filters`` says which windows may be listed, and ``order`` scores them. ``events`` takes the best that do not overlap.
"""
