"""The verdict in words. This is the last stage, and nothing in the study reads what it writes.

``findings`` makes a ``Finding`` of each detection, with the words in ``outages``, ``offsets`` (and its ``actions``),
``energy``, ``timing`` and ``site``. ``summary`` writes the headline, each sensor's reason and the notes. ``phrases``
and ``witnesses`` hold what they share.
"""
