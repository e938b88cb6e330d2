"""The one action that fits an offset's cause. None of them moves a sensor away from true north."""

from analytics.health.detections import Lacking, Offset
from analytics.health.sentences.phrases import amount
from analytics.measurements import Quantity

_TO_SETTLE_A_DIRECTION: dict[Lacking, str] = {
    "power": "Add the turbine's power to the export: that tells a turned vane from a wrong north offset. Until then, "
    "check the north offset against a landmark before anyone climbs.",
    "time": "Send nobody yet: more weeks of data may show whether it loses power. Meanwhile look in the "
    "service log for work on the vane or the north offset.",
    "agreement": "Its own power and its peers' disagree on whether it loses output. Look in the service log for work "
    "on the cup or the controller, and check from the ground whether the rotor faces the wind.",
    "inspection": "Check the north offset against a landmark, which needs no climb. "
    "Only if that is right, check the vane.",
}
_TO_SETTLE_A_SPEED: dict[Lacking, str] = {
    "power": "Add the turbine's power to the export before anyone climbs: "
    "that shows whether the cup or the wind changed.",
    "peers": "Add the neighbouring turbines or a mast to the site: they show whether the cup rose or the output fell.",
    "time": "Send nobody yet: more weeks of data may show whether the cup or the output changed. Meanwhile look in the "
    "service log for work on the anemometer or the controller.",
    "agreement": "Send nobody yet: its own power neither confirms nor contradicts this. Check again with more data.",
    "inspection": "Compare it with a calibrated anemometer at the next service.",
}


def action_for(found: Offset) -> str:
    """What to do about an offset, a gain or a drift."""
    if found.cause == "weather":
        return "Send nobody. Leave these days out of power curves, and see that it recovers with the thaw."
    if found.end is not None:
        return _for_the_past(found)
    if found.seen_by == "twin" and found.cause == "unknown":
        return "Nothing shows which of the two is wrong. Have both checked at the next service."
    if found.is_second_sensor:
        part = "Realign the second vane" if found.kind == "direction_offset" else "Replace the second anemometer"
        return f"{part}, '{found.column}', at the next service; the main one is sound."
    action = _for_a_direction(found) if found.kind == "direction_offset" else _for_a_speed(found)
    if found.may_be_a_repair and found.cause != "vane" and found.north_error is None:
        return f"If it was recalibrated then, correct the earlier data instead. {action}"
    return action


def _for_the_past(found: Offset) -> str:
    if found.cause == "north":
        return "It is over, so send nobody. Correct the directions of this period."
    part = "sensor"
    if found.kind == "direction_offset" and found.is_turbine:
        part = "vane" if found.cause == "vane" else "vane or its north offset"
    if found.correction is None:
        return f"Look in the service log for work on the {part} or the controller."
    return f"Look in the service log for work on the {part}, and correct the data for this period."


def _for_a_direction(found: Offset) -> str:
    if not found.is_turbine:
        return "Check the vane's offset in the logger. If that has not changed, check its mounting and boom bearing."
    if found.cause == "vane":
        angle = amount(found.step if found.has_stepped and found.step else found.size, Quantity.DIRECTION)
        return (
            f"Realign the vane with the rotor's axis: it holds the rotor about {angle} askew. "
            "A new north offset would only hide that."
        )
    if found.cause == "north":
        return _north_correction(found)
    return _TO_SETTLE_A_DIRECTION[found.lacking or "inspection"]


def _north_correction(found: Offset) -> str:
    if found.north_error is None or found.north_uncertainty is None:
        return (
            "Check the north offset in the controller against a landmark, since its peers may be off too; "
            "no climb is needed."
        )
    if abs(found.north_error) <= found.north_uncertainty:
        return "Leave it as it is: it now reads true north. Correct its peers instead, by the northing table."
    correction = f"the north offset by {-found.north_error:+.0f}° in the controller"
    if found.is_nearer_true_north:
        return (
            f"Do not turn it back: it is nearer to true north than its peers. To make it exact, correct {correction}; "
            "no climb is needed."
        )
    return f"Correct {correction}, which brings it to true north; no climb is needed."


def _for_a_speed(found: Offset) -> str:
    if found.cause == "unknown":
        return _TO_SETTLE_A_SPEED[found.lacking or "inspection"]
    if found.kind == "speed_drift":
        return "Have the anemometer recalibrated or replaced; a slow fall usually means worn bearings."
    where = "controller" if found.is_turbine else "logger"
    return (
        f"Check the anemometer's slope and offset in the {where}. "
        "If they have not changed, check its cups and bearings."
    )
