"""The sentences for a loss of output, and for what a finding costs."""

from analytics import wording
from analytics.health.detections import PowerLoss
from analytics.health.findings import Detection
from analytics.health.sentences.phrases import Sentences, amount
from analytics.health.sentences.witnesses import what_witnesses_show
from analytics.measurements import Quantity

SPOILT_BY_NORTH = "It costs no energy by itself, but it spoils wind roses, wake analyses and any curtailment by sector."
SPOILT_BY_A_CUP = (
    "It costs no energy by itself, but it spoils the power curve, the losses worked out from that, and the wind speeds "
    "at which the turbine starts and stops."
)
SPOILT_BY_A_MAST_CUP = "It costs no energy by itself, but it spoils the mean speed, the shear and any yield estimate."
SPOILT_BY_A_SECOND_SENSOR = "It costs no energy while the main sensor works, but the turbine has no sound spare."


def mwh(energy: float) -> str:
    """An energy to two digits, which is as well as it is known: ``480``, ``7.2``, ``1,300``."""
    rounded = float(f"{energy:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:.1f}"


def energy_lost(found: Detection) -> str:
    """What a finding has cost; empty if that is not known."""
    lost = found.lost_energy
    if lost is None:
        return ""
    amount_lost = f"about {mwh(lost.mwh)} MWh"
    interval = f"({mwh(lost.low_mwh)} to {mwh(lost.high_mwh)})"
    if found.end is not None:
        return f"It cost {amount_lost} {interval}."
    return f"It has cost {amount_lost} so far {interval}, and costs about {mwh(lost.mwh_per_year)} MWh a year."


def power_loss(found: PowerLoss, zone: str) -> Sentences:
    is_ongoing = found.end is None
    how_much = amount(found.size, Quantity.POWER)
    when = wording.period(found.start, found.end, zone)
    if found.ramp_end is not None:
        message = f"{found.sensor}'s output {'has fallen' if is_ongoing else 'fell'} gradually by {how_much} {when}."
    else:
        than = "than before" if found.step is not None else "than its wind allows"
        message = f"{found.sensor} {'has given' if is_ongoing else 'gave'} about {how_much} less power {than} {when}."
    evidence = f"Over {wording.counted(found.days_with_wind, 'day')} at partial load: {what_witnesses_show(found)}"
    if found.cause == "weather":
        evidence += " It was freezing, so this is most likely ice on the blades."
        action = "Send nobody. Count it as an icing loss, and see that the output comes back with the thaw."
    elif is_ongoing:
        evidence += " So the cup is right, and the turbine gives less."
        action = "Look for a changed operating mode or pitch calibration in the controller; then inspect the blades."
    else:
        evidence += " So the cup was right, and the turbine gave less."
        action = "Look in the service log for a changed operating mode, or for work on the pitch system or the blades."
    return Sentences(message, evidence, action, energy_lost(found))
