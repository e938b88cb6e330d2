"""The sentences for what no single sensor can be blamed for: even splits, and an error that all vanes share."""

from analytics import wording
from analytics.health.detections import EvenSplit, SiteDirectionOffset, SiteNorthError
from analytics.health.sentences.energy import SPOILT_BY_NORTH
from analytics.health.sentences.phrases import Sentences, amount, signed_amount
from analytics.measurements import Quantity


def even_split(found: EvenSplit, zone: str) -> Sentences:
    (quantity,) = found.quantities
    is_ongoing = found.end is None
    how_far = amount(found.size, quantity)
    other_side = wording.listed(found.other_side)
    if found.has_stepped:
        what = f"{'has been' if is_ongoing else 'was'} shifted by about {how_far} against that of {other_side}"
    else:
        what = f"{'has differed' if is_ongoing else 'differed'} from that of {other_side} by about {how_far}"
    return Sentences(
        f"The {quantity} of {wording.listed(found.one_side)} {what} {wording.period(found.start, found.end, zone)}.",
        "With as many sensors on each side, the data cannot tell which is wrong.",
        "Add a reference or another sensor to the site, or inspect both sides.",
    )


def direction_offset(found: SiteDirectionOffset, zone: str) -> Sentences:
    how_far = signed_amount(found.size, Quantity.DIRECTION, "above", "below")
    when = wording.period(found.start, found.end, zone)
    return Sentences(
        f"The site's directions as a whole are about {how_far} the reference's {when}.",
        f"The median of {wording.counted(found.days_with_wind, 'daily difference')} from the reference.",
        "Terrain or the reference itself can explain this, and so can a shared north offset. "
        "If true north matters, check one sensor against a landmark.",
    )


def north_error(found: SiteNorthError, zone: str) -> Sentences:
    how_far = signed_amount(found.size, Quantity.DIRECTION, "clockwise of", "anticlockwise of")
    verb = "are" if found.end is None else "were"
    when = wording.period(found.start, found.end, zone)
    earlier = "".join(
        f" Until about {wording.date(until, zone)} it was {size:+.0f}°." for until, size in found.earlier_sizes
    )
    (wakes,) = found.witnesses
    action = "Correct the data of this period by the northing table."
    if found.end is None:
        action = "Correct each turbine's north offset in its controller, by the northing table; no climb is needed."
    return Sentences(
        f"The site's directions as a whole {verb} about {how_far} true north {when}.",
        f"Measured on {wording.counted(found.wakes, 'wake')}: the dip in output behind a neighbour lies "
        f"{found.size:+.1f}° (±{wakes.uncertainty:.1f}°) from that neighbour's bearing on the map.{earlier}",
        action,
        SPOILT_BY_NORTH,
    )
