"""The sentences for sensors that read too high, too low or too noisily, and for even splits."""

from analytics import wording
from analytics.health.detections import EvenSplit, Noise, Offset, SiteDirectionOffset
from analytics.health.sentences.phrases import Sentences, amount, signed_amount
from analytics.measurements import Quantity

_REVERSED_FROM = 150  # Near 180°, "high" and "low" are the same thing.
_UNLIKE_SHARE = 0.25  # A step is mentioned beside the size if it differs from that by more than this share.


def offset(found: Offset, zone: str) -> Sentences:
    return Sentences(_offset_message(found, zone), _offset_evidence(found), _offset_action(found))


def _may_be_a_repair(found: Offset) -> bool:
    """Whether it stepped to where its peers are."""
    return found.has_stepped and found.agrees_with_peers


def _offset_message(found: Offset, zone: str) -> str:
    (quantity,) = found.quantities
    is_ongoing = found.end is None
    when = wording.period(found.start, found.end, zone)
    if found.from_first_day and is_ongoing:
        when += ", when the data begins"
    if found.kind == "speed_drift":
        how_far = signed_amount(found.step or found.size, quantity, "up", "down")
        return f"{found.sensor} {'has drifted' if is_ongoing else 'drifted'} {how_far} in speed {when}."

    read = f"{found.sensor} {'has read' if is_ongoing else 'read'} about"
    step = found.step or 0.0
    # A cup's difference from its peers includes what its position gives it, so its step says more.
    if found.has_stepped and (quantity == Quantity.SPEED or found.agrees_with_peers):
        return f"{read} {signed_amount(step, quantity, 'higher', 'lower')} than before {when}."
    if abs(found.size) > _REVERSED_FROM:
        how_far = f"{amount(found.size, quantity)} off"
    else:
        how_far = signed_amount(found.size, quantity, "high", "low")
    if found.has_stepped and abs(step - found.size) > _UNLIKE_SHARE * abs(found.size):
        return f"{read} {how_far} {when}, {signed_amount(step, quantity, 'above', 'below')} its earlier level."
    return f"{read} {how_far} {when}."


def _offset_evidence(found: Offset) -> str:
    (quantity,) = found.quantities
    if quantity.is_circular:
        how_far = signed_amount(found.size, quantity, "clockwise of", "anticlockwise of")
        scatter = f"{found.daily_scatter:.1f}°"
    else:
        how_far = signed_amount(found.size, quantity, "above", "below")
        scatter = f"{found.daily_scatter:.1f}%"
    evidence = (
        f"Over {wording.counted(found.days_with_wind, 'day')} with wind, its {quantity} was {how_far} "
        f"its healthy peers, sector by sector; a day normally scatters by {scatter}."
    )
    if _may_be_a_repair(found):
        evidence += " That is close to them, so the earlier level may have been the wrong one."
    return evidence


def _offset_action(found: Offset) -> str:
    if found.end is not None:
        is_turbine_vane = found.kind == "direction_offset" and found.is_turbine
        part = "vane or its north calibration" if is_turbine_vane else "sensor"
        return f"Look in the service log for work on the {part}, and correct the data for this period."
    if _may_be_a_repair(found):
        return f"If it was recalibrated then, correct the earlier data instead. {_what_to_check(found)}"
    return _what_to_check(found)


def _what_to_check(found: Offset) -> str:
    if found.kind == "speed_drift":
        return "Have the anemometer recalibrated or replaced; a slow fall usually means worn bearings."
    if found.kind == "speed_gain":
        check = "Check the anemometer's cups and bearings, and its slope and offset in the logger."
        return f"{check} Its position may explain a part." if found.step is None and found.is_turbine else check
    if found.is_nacelle_position:
        return "Check the nacelle's north calibration; this direction is its position, not a vane's reading."
    if found.is_turbine:
        return "Check the north calibration and the vane; it may be either. A turned vane costs energy."
    return "Check the vane's mounting and boom bearing, and its offset in the logger."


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


def site_direction_offset(found: SiteDirectionOffset, zone: str) -> Sentences:
    how_far = signed_amount(found.size, Quantity.DIRECTION, "above", "below")
    when = wording.period(found.start, found.end, zone)
    return Sentences(
        f"The site's directions as a whole are about {how_far} the reference's {when}.",
        f"The median of {wording.counted(found.days_with_wind, 'daily difference')} from the reference.",
        "Terrain or the reference itself can explain this, and so can a shared north calibration. "
        "If true north matters, check one sensor against a landmark.",
    )


def noise(found: Noise, zone: str) -> Sentences:
    (quantity,) = found.quantities
    verb = "has had" if found.end is None else "had"
    return Sentences(
        f"{found.sensor} {verb} a noisy {quantity} {wording.period(found.start, found.end, zone)}.",
        f"From one reading to the next it changed {found.times_peers:.1f} times as much as its peers, "
        f"over {wording.counted(found.days_with_wind, 'day')} with wind.",
        "Check for a loose mount, worn bearings, or a bad contact or shield on the signal cable.",
    )
