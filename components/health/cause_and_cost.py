"""A finding's cause and cost in a technician's words. The terminal uses these too, so nothing here draws."""

from collections.abc import Iterable

from analytics import wording
from analytics.health import Finding, HealthResult
from analytics.health.findings import Cause, Kind
from analytics.health.sentences.energy import mwh
from components.common.price import Price

_CAUSE_WORDS: dict[Cause, str] = {
    "anemometer": "Faulty anemometer",
    "vane": "Faulty vane",
    "north": "Wrong north offset",
    "turbine": "Turbine underperforming",
    "logger": "Logger or data link",
    "weather": "Ice",
    "unknown": "Not known",
}
#: Where the kind of finding allows a more exact word.
_CAUSE_WORDS_BY_KIND: dict[tuple[Cause, Kind], str] = {
    ("vane", "direction_offset"): "Misaligned vane",
    ("logger", "clock_offset"): "Clock or time zone",
}


def cause_in_words(finding: Finding) -> str:
    """Such as ``Misaligned vane``."""
    return _CAUSE_WORDS_BY_KIND.get((finding.cause, finding.kind), _CAUSE_WORDS[finding.cause])


def yearly_loss_mwh(finding: Finding) -> float:
    """The energy that a finding is losing now, in MWh a year; 0 if it has ended or no loss is known."""
    return finding.lost_energy.mwh_per_year if finding.lost_energy and finding.end is None else 0.0


def cost_in_words(result: HealthResult, finding: Finding, price: Price | None) -> str:
    """What a finding costs or spoils, in sentences, and in money if there is a price. It may be empty."""
    sentences = [finding.cost, _in_money(finding, price)]
    if effect := result.power_effects.get(finding):
        sentences.append(misjudged_by(effect.yield_error_percent))
    return " ".join(sentence for sentence in sentences if sentence)


def _in_money(finding: Finding, price: Price | None) -> str:
    lost = finding.lost_energy
    if price is None or lost is None or lost.mwh <= 0:
        return ""
    so_far = f"At {price.in_words}, that is about {price.worth(lost.mwh)}"
    if finding.end is not None:
        return f"{so_far}."
    return f"{so_far} so far and {price.worth(lost.mwh_per_year)} a year."


def misjudged_by(yield_error_percent: float) -> str:
    """What a wrong cup does to the look of a turbine's performance."""
    better_or_worse = "better" if yield_error_percent > 0 else "worse"
    return f"Judged by this anemometer, the turbine looks {abs(yield_error_percent):.1f}% {better_or_worse} than it is."


def total_loss(findings: Iterable[Finding], price: Price | None) -> str:
    """What these findings are losing now, together, in a sentence; empty if none is losing energy."""
    losing = [finding for finding in findings if yearly_loss_mwh(finding) > 0]
    if not losing:
        return ""
    total = sum(map(yearly_loss_mwh, losing))
    turbines = {str(finding.sensor): None for finding in losing}
    verb = "is" if len(turbines) == 1 else "are"
    worth = f", worth {price.worth(total)} at {price.in_words}" if price else ""
    return f"{wording.listed(turbines)} {verb} losing about {mwh(total)} MWh a year{worth}."
