"""Telling ice from a broken sensor. The quality rule for icing has flagged the rows that may be ice."""

from analytics.clock import DAY, HOUR
from analytics.health.detections import Icing
from analytics.health.screening.episodes import BRIEF_RECOVERY, extent_of, find_episodes, join_episodes
from analytics.health.screening.stuck import least_stuck_rows
from analytics.health.sensors.signals import SiteSignals
from analytics.maths.arrays import Mask
from analytics.measurements import WIND, Quantity

_LEAST_ICING = 2 * HOUR
_LONGEST_ICING = 2 * DAY  # A sensor that stands still for longer is taken to be broken, whatever the weather.
_SAME_WINTER = 90 * DAY


def split_stuck_from_iced(
    site: SiteSignals, is_still: Mask, is_flagged_icing: Mask, undecided: Mask
) -> tuple[Mask, Mask]:
    """One channel's stuck rows and its iced rows. A standstill is ice if it is brief and mostly flagged as icing."""
    is_stuck = is_still.copy()
    is_iced = is_flagged_icing.copy()
    standstills = find_episodes(
        is_still, undecided, least_rows=least_stuck_rows(site), bridged_rows=site.rows_in(BRIEF_RECOVERY)
    )
    for first_row, end_row in standstills:
        rows = slice(first_row, end_row)
        if is_flagged_icing[rows].mean() > 0.5 and end_row - first_row < site.rows_in(_LONGEST_ICING):
            is_stuck[rows] = False
        else:
            is_iced[rows] = False
    return is_stuck, is_iced


def find_icing(site: SiteSignals, sensor: int, is_iced: dict[Quantity, Mask], undecided: Mask) -> list[Icing]:
    """One sensor's icing, as one finding for each winter."""
    episodes = find_episodes(
        is_iced[Quantity.SPEED] | is_iced[Quantity.DIRECTION],
        undecided,
        least_rows=site.rows_in(_LEAST_ICING),
        bridged_rows=site.rows_in(BRIEF_RECOVERY),
    )
    found = []
    for winter in join_episodes(site, episodes, within=_SAME_WINTER):
        rows = slice(winter[0][0], winter[-1][1])
        quantities = tuple(quantity for quantity in WIND if is_iced[quantity][rows].any())
        name = site.sensors[sensor].name
        found.append(Icing(sensor=name, quantities=quantities, **extent_of(site, winter)))
    return found
