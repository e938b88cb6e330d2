"""The verdict in words. This is the last stage, and nothing in the study reads what it writes.

``findings`` makes a ``Finding`` of each detection, with the sentences in ``outages``, ``offsets`` and ``timing``.
``summary`` writes the headline, each sensor's reason and the notes. ``phrases`` holds what they share.
"""
