"""The sentences for gaps, frozen loggers, and stuck or iced sensors."""

import math

from analytics import wording
from analytics.health.detections import FrozenLogger, Gap, Icing, Outage, Stuck
from analytics.health.sentences.phrases import Sentences, second_sensor
from analytics.measurements import Quantity

_NOTABLE_WIND_RANGE_M_S = 1  # A narrower range would read "from 5 to 5 m/s".


def gap(found: Gap, zone: str) -> Sentences:
    if found.sensor is None:
        return Sentences(
            _message(found, "has no data", zone),
            "No sensor has a value in this period.",
            "Look for a missing export, or an outage of the logger or the data link.",
        )
    return Sentences(
        _message(found, f"has no {' or '.join(found.quantities)}", zone),
        "The site has other data in this period.",
        "Check the sensor's cable, power and data link; then export the period again.",
    )


def frozen_logger(found: FrozenLogger, zone: str) -> Sentences:
    return Sentences(
        _message(found, "repeats the same values on every sensor", zone),
        "All readings stand still together, which no wind does.",
        "Check the logger or the SCADA link, which held its last values. Discard the period.",
    )


def stuck(found: Stuck, zone: str) -> Sentences:
    lowest, highest = found.site_wind_range
    meanwhile = ""
    if highest - lowest > _NOTABLE_WIND_RANGE_M_S:
        meanwhile = f" while the site's wind ranged from {lowest:.0f} to {highest:.0f} m/s"
    return Sentences(
        _message(found, _how_stuck(found), zone),
        f"Its {' and '.join(found.quantities)} did not follow the wind{meanwhile}.",
        "Inspect the sensor, its bearings and its wiring, and replace it if need be. Discard the period.",
    )


def _how_stuck(found: Stuck) -> str:
    is_ongoing = found.end is None
    if math.isnan(found.reading):
        return "gives impossible values" if is_ongoing else "gave impossible values"
    verb = "is" if is_ongoing else "was"
    if found.quantities[0] == Quantity.DIRECTION:
        return f"{verb} stuck at {found.reading:.0f}°"
    if found.is_dead:
        return f"{verb} dead at near zero"
    return f"{verb} stuck at {found.reading:.1f} m/s"


def icing(found: Icing, zone: str) -> Sentences:
    return Sentences(
        _message(found, "iced up", zone),
        "In freezing weather it stood still, or read far below the other sensors, and then recovered.",
        "Leave these hours out of energy estimates. If it recurs, check or fit sensor heating.",
    )


def _message(found: Outage, what: str, zone: str) -> str:
    who = found.sensor or "The site"
    if isinstance(found, Stuck) and found.is_second_sensor:
        who = second_sensor(found)
    period = wording.period(found.start, found.end, zone)
    duration = wording.duration(found.duration)
    if found.episodes:
        return f"{who} {what} at times {period} ({duration} in {len(found.episodes)} episodes)."
    return f"{who} {what} {period} ({duration})."
