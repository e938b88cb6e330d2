"""The sentences for sensors that read too high, too low or too noisily."""

from analytics import wording
from analytics.health.detections import Noise, Offset
from analytics.health.sentences import energy
from analytics.health.sentences.actions import action_for
from analytics.health.sentences.phrases import Sentences, amount, second_sensor, signed_amount
from analytics.health.sentences.witnesses import what_witnesses_show
from analytics.measurements import Quantity

_REVERSED_FROM = 150  # Near 180°, "high" and "low" are the same thing.
_UNLIKE_SHARE = 0.25  # A step is mentioned beside the size if it differs from that by more than this share.


def offset(found: Offset, zone: str) -> Sentences:
    return Sentences(_message(found, zone), _evidence(found), action_for(found), _cost(found))


def _message(found: Offset, zone: str) -> str:
    (quantity,) = found.quantities
    is_ongoing = found.end is None
    who = second_sensor(found) if found.is_second_sensor else found.sensor
    when = wording.period(found.start, found.end, zone)
    if found.from_first_day and is_ongoing:
        when += ", when the data begins"
    step = found.step or 0.0
    if found.cause == "unknown" and found.seen_by == "twin":
        sensors = "vanes" if quantity.is_circular else "anemometers"
        verb = "have read" if is_ongoing else "read"
        return f"{who}'s two {sensors} {verb} about {amount(step, quantity)} further apart than before {when}."
    against = " against its own power" if found.cause == "unknown" and found.seen_by == "own_power" else ""
    if found.kind == "speed_drift":
        how_far = signed_amount(step or found.size, quantity, "up", "down")
        return f"{who} {'has drifted' if is_ongoing else 'drifted'} {how_far} in speed{against} {when}."

    read = f"{who} {'has read' if is_ongoing else 'read'} about"
    # A cup's difference from its peers includes what its position gives it, so its step says more.
    if found.has_stepped and (quantity == Quantity.SPEED or found.may_be_a_repair or found.is_second_sensor):
        return f"{read} {signed_amount(step, quantity, 'higher', 'lower')}{against} than before {when}."
    if found.is_nearer_true_north:
        moved = f"{signed_amount(step, quantity, 'higher', 'lower')} than before"
        how_far = moved if found.has_stepped else f"{signed_amount(found.size, quantity, 'above', 'below')} its peers"
        return f"{read} {how_far} {when}, and so lies nearer to true north than its peers."
    if found.cause == "vane" and found.has_stepped:  # The step is the angle by which the rotor is askew.
        return f"{read} {signed_amount(step, quantity, 'higher', 'lower')} than before {when}."
    if abs(found.size) > _REVERSED_FROM:
        how_far = f"{amount(found.size, quantity)} off"
    else:
        how_far = signed_amount(found.size, quantity, "high", "low")
    if found.has_stepped and abs(step - found.size) > _UNLIKE_SHARE * abs(found.size):
        return f"{read} {how_far} {when}, {signed_amount(step, quantity, 'above', 'below')} its earlier level."
    return f"{read} {how_far} {when}."


def _evidence(found: Offset) -> str:
    (quantity,) = found.quantities
    days = wording.counted(found.days_with_wind, "day")
    scatter = f"a day normally scatters by {found.daily_scatter:.1f}{'°' if quantity.is_circular else '%'}"
    if found.seen_by == "peers":
        sides = ("clockwise of", "anticlockwise of") if quantity.is_circular else ("above", "below")
        how_far = signed_amount(found.size, quantity, *sides)
        sentences = [
            f"Over {days} with wind, its {quantity} was {how_far} its healthy peers, sector by sector; {scatter}."
        ]
    else:
        compared = "its twin on the nacelle" if found.seen_by == "twin" else "its own power at partial load"
        sentences = [f"It was compared with {compared} on {days}; {scatter}."]
    if len(found.witnesses) > 1:
        sentences.append(f"The comparisons show: {what_witnesses_show(found)}")
    sentences.append(_conclusion(found))
    if found.may_be_a_repair:
        sentences.append("That is close to the others, so the earlier level may have been the wrong one.")
    return " ".join(filter(None, sentences))


def _conclusion(found: Offset) -> str:
    """How the witnesses lead to the cause; empty where there is nothing to add."""
    if found.cause == "weather":
        return "It was freezing, so this is most likely ice on the cup."
    if found.is_second_sensor:
        return "All but the twin are of the main sensor, which has not moved. So it was the second one."
    loss = found.askew_loss_percent
    if loss is not None and found.lacking != "power":
        askew = "could not have run" if loss >= 100 else f"would lose {loss:.0f}% below rated power"
        outcome = {
            "vane": "and it loses about that, so the vane has turned",
            "north": "but it ran as before, so only its north offset changed",
        }.get(found.cause, "but the power does not show whether it does")
        return f"A rotor that far askew {askew}, {outcome}."
    if found.cause == "anemometer" and any(reading.name == "own_power" for reading in found.witnesses):
        return "So the cup moved, and not the wind or the output."
    return ""


def _cost(found: Offset) -> str:
    if found.is_second_sensor:
        return energy.SPOILT_BY_A_SECOND_SENSOR
    if found.cause == "north":
        return energy.SPOILT_BY_NORTH
    if found.cause == "anemometer":
        return energy.SPOILT_BY_A_CUP if found.is_turbine else energy.SPOILT_BY_A_MAST_CUP
    if found.cause == "unknown" and found.askew_loss_percent is not None and found.askew_loss_percent < 100:
        if_it = "If it is the vane, it costs" if found.end is None else "If it was the vane, it cost"
        return f"{if_it} about {found.askew_loss_percent:.0f}% of the output below rated power."
    return energy.energy_lost(found)


def noise(found: Noise, zone: str) -> Sentences:
    (quantity,) = found.quantities
    verb = "has had" if found.end is None else "had"
    return Sentences(
        f"{found.sensor} {verb} a noisy {quantity} {wording.period(found.start, found.end, zone)}.",
        f"From one reading to the next it changed {found.times_peers:.1f} times as much as its peers, "
        f"over {wording.counted(found.days_with_wind, 'day')} with wind.",
        "Check for a loose mount, worn bearings, or a bad contact or shield on the signal cable.",
    )
