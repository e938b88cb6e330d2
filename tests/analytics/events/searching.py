"""What the tests of the event search share."""

from dataclasses import replace

import numpy as np

from analytics.events import EventOptions, search_events

#: The rows of a window of the default length, in data a minute apart.
MINUTES = np.arange(120)


def search(measurements, **options):
    return search_events(measurements, EventOptions(**options))


def changed(measurements, **columns):
    """The measurements with other values in some columns, and not yet flagged."""
    return replace(measurements, values=measurements.values.assign(**columns), flags=None)
