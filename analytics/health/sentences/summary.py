"""The headline, each sensor's reason, and the notes on how the verdict was reached."""

from collections.abc import Sequence

import numpy as np

from analytics import wording
from analytics.health.detections import ClockDoubt, EvenSplit
from analytics.health.diagnosis.status import MOST_URGENT_FIRST, Grounds, Healthy, NotJudged, SensorStatus
from analytics.health.midas.reference import HeightScaling, ScoringReference
from analytics.health.sensors.signals import SiteSignals
from analytics.health.sentences import timing
from analytics.health.sentences.findings import describe
from analytics.health.sentences.phrases import signed_amount
from analytics.health.witnesses.hearing import Testimony
from analytics.health.witnesses.north.wake_pairs import wake_pairs
from analytics.health.witnesses.peers.shifts import LEAST_DAYS
from analytics.health.witnesses.power.comparison import SEASONAL_RANGE_PERCENT
from analytics.measurements import Quantity

_NOT_JUDGED = {
    "values": "It has no usable values.",
    "peers": "There is no other sensor to compare it with; it is not stuck and has no long gap.",
    "days": f"Too little data: it takes {LEAST_DAYS} days with wind that it shares with another sensor.",
}


def reason(grounds: Grounds, zone: str) -> str:
    """Why a sensor has its status."""
    match grounds:
        case Healthy(steady_gain_percent=float(gain)):
            how_far = signed_amount(gain, Quantity.SPEED, "above", "below")
            return f"Steady. Its speed is {how_far} its peers' throughout, which its position can explain."
        case Healthy(by_own_power_alone=True):
            return "Its speed agrees with its own power. It has no peer, so its direction is not judged."
        case Healthy():
            return "Agrees with its peers and with its own history."
        case NotJudged():
            return _NOT_JUDGED[grounds.lacks]
        case ClockDoubt():
            return timing.clock_doubt(grounds)
        case EvenSplit():
            return f"{describe(grounds, zone).message} The data cannot tell which is wrong."
        case _:
            return describe(grounds, zone).message


def headline(sensors: Sequence[SensorStatus], zone: str) -> str:
    """The answer in a sentence. ``sensors`` are in order of urgency."""
    names = {status: [sensor.name for sensor in sensors if sensor.status == status] for status in MOST_URGENT_FIRST}
    of_all = f"of {wording.counted(len(sensors), 'sensor')}"
    if faulty := names["fault"]:
        show = "shows a fault" if len(faulty) == 1 else "show faults"
        return f"{len(faulty)} {of_all} {show}: {wording.listed(faulty)}."
    if watched := names["watch"]:
        return f"No faults, but {len(watched)} {of_all} to watch: {wording.listed(watched)}."
    if not names["ok"]:
        grounds = sensors[0].grounds
        if isinstance(grounds, EvenSplit):
            return reason(grounds, zone)  # It ends by saying that the data cannot tell.
        return f"The data cannot tell. {reason(grounds, zone)}"
    if unknown := names["unknown"]:
        return f"No faults found, but {len(unknown)} {of_all} could not be judged: {wording.listed(unknown)}."
    return f"All {len(sensors)} sensors look healthy."


def notes(
    site: SiteSignals, sensors: Sequence[SensorStatus], reference: ScoringReference | None, testimony: Testimony
) -> tuple[str, ...]:
    """What the sensors were scored against, what was done to the data, and how much of it was used."""
    lines = [_about_reference(reference)]
    if site.stray_rows:
        lines.append(f"Left out {wording.counted(site.stray_rows, 'row')} more than three years from the rest.")
    if site.step > site.recorded_step:
        apart = wording.duration(site.recorded_step)
        lines.append(f"Rows {apart} apart were averaged over {wording.duration(site.step)}.")
    if site.missing_from_layout:
        lines.append(f"The layout has no position for {wording.listed(site.missing_from_layout)}.")
    lines += _about_power(site, testimony)
    lines += _about_north(site, testimony)
    used = wording.counted(sum(sensor.rows_used for sensor in sensors), "reading")
    missing = sum(sensor.rows_missing for sensor in sensors)
    flagged = sum(sensor.rows_flagged for sensor in sensors)
    lines.append(f"Used {used}; {missing:,} were missing and {flagged:,} flagged, stuck or too noisy.")
    return tuple(lines)


def _about_power(site: SiteSignals, testimony: Testimony) -> list[str]:
    turbines = [index for index, sensor in enumerate(site.sensors) if sensor.is_turbine]
    without = [site.sensors[index].name for index in turbines if index not in testimony.own_power.residuals]
    if not site.turbines:
        return (
            ["There is no power in the data. With it, the study could name more causes, and their cost."]
            if turbines
            else []
        )
    notes = []
    if without:
        notes.append(
            f"The power of {wording.listed(without)} is missing, too short, or does not follow the wind as a turbine's "
            "does, so it is no witness."
        )
    alone = [
        site.sensors[index].name
        for index, residual in testimony.own_power.residuals.items()
        if index is not None and residual.is_alone
    ]
    if alone:
        notes.append(
            f"With fewer than three turbines, the seasons cannot be taken out of a cup against its own power. "
            f"A step of {wording.listed(alone)} must therefore pass the threshold by {SEASONAL_RANGE_PERCENT:g}% more."
        )
    if testimony.rotor.curves and np.ptp(site.air_density) == 0:
        notes.append("There is no temperature, so power is not corrected for air density.")
    return notes


def _about_north(site: SiteSignals, testimony: Testimony) -> list[str]:
    northing = testimony.northing
    if northing and northing.by_wakes:
        wakes = wording.counted(northing.of_site[-1].wakes, "wake")
        return [
            f"True north is taken from the bearings of {wakes} between the turbines, so it is as right as the layout."
        ]
    notes = []
    if wake_pairs(site) and site.sensors_with(Quantity.DIRECTION):
        notes.append("Too few wakes fit the layout to show true north. Check the positions, or add turbines or data.")
    if northing:
        notes.append("True north is taken from the reference, which is good to about 10°.")
    return notes


def _about_reference(reference: ScoringReference | None) -> str:
    if reference is None:
        return "There is no reference and no other sensor, so there is no MPDF score."
    if reference.kind == "mast":
        return f"There is no reference, so the met mast {reference.name} stands in for one."
    if reference.kind == "consensus":
        return "There is no reference, so each sensor is scored against the consensus of the others."
    shared_times = wording.counted(len(reference.rows), "shared time")
    chosen = f"The reference is {reference.name}, {reference.chosen_as}, at {shared_times}."
    return " ".join([chosen, *_about_heights(reference.heights)])


def _about_heights(heights: HeightScaling | None) -> list[str]:
    sentences = []
    if heights:
        origin = "from its mean speeds at two heights" if heights.roughness_is_measured else "as set in the options"
        sentences.append(
            f"It is taken from {heights.from_height_m:g} m to each sensor's height by the log law, "
            f"with z0 = {heights.roughness_m:.2g} m {origin}."
        )
    if not (heights and heights.covers_every_sensor):
        sentences.append("Where a height is unknown its speed is used as it is; a layout with hub heights mends that.")
    return sentences
