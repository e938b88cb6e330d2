"""Which of the scanned windows may be listed."""

import numpy as np

from analytics.events.options import EventOptions
from analytics.events.scanning.scan import Scan
from analytics.maths import circular
from analytics.maths.arrays import Floats, Mask

# Upside down, these are other shapes: a gust is then a lull.
_UPRIGHT_SHAPES = {"gust", "like"}


def passing_windows(scan: Scan, options: EventOptions) -> Mask:
    """Return which windows pass the user's filters, are the right way up, and do not overlap the example."""
    passes = np.ones(len(scan.starts), dtype=bool)
    limits = (
        (scan.mean_speed, options.speed_from, options.speed_to),
        (scan.size, options.size_from, options.size_to),
        (scan.parameters.get("period_minutes"), options.period_from, options.period_to),
        (scan.residual, None, options.max_residual),
    )
    for values, least, most in limits:
        # A filter on a parameter that the shape does not have lets everything through.
        if values is None:
            continue
        if least is not None:
            passes &= values >= least
        if most is not None:
            passes &= values <= most

    if options.sector_from is not None or options.sector_to is not None:
        passes &= _is_in_sector(scan.mean_direction, options.sector_from, options.sector_to)
    if options.shape in _UPRIGHT_SHAPES and scan.size is not None:
        passes &= scan.size > 0
    if scan.search.example_start is not None:
        passes &= np.abs(scan.starts - scan.search.example_start) >= scan.search.window_rows
    return passes


def _is_in_sector(direction: Floats, sector_from: float | None, sector_to: float | None) -> Mask:
    """Return which directions lie clockwise between two edges. An edge that is not given is north."""
    first = 0 if sector_from is None else sector_from
    last = 360 if sector_to is None else sector_to
    width = (last - first) % 360
    if width == 0:
        width = 360
    return circular.normalise(direction - first) <= width
