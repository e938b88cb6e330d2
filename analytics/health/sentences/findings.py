"""Putting a detection into words."""

from collections.abc import Callable
from dataclasses import fields

from analytics.health import detections
from analytics.health.findings import Detection, Finding
from analytics.health.sentences import energy, offsets, outages, site, timing
from analytics.health.sentences.phrases import Sentences

#: For each class of detection, the function that takes one and the site's time zone.
_WRITERS: dict[type[Detection], Callable[..., Sentences]] = {
    detections.Gap: outages.gap,
    detections.FrozenLogger: outages.frozen_logger,
    detections.Stuck: outages.stuck,
    detections.Icing: outages.icing,
    detections.ClockOffset: timing.clock_offset,
    detections.SiteClockOffset: timing.site_clock_offset,
    detections.Noise: offsets.noise,
    detections.Offset: offsets.offset,
    detections.PowerLoss: energy.power_loss,
    detections.EvenSplit: site.even_split,
    detections.SiteDirectionOffset: site.direction_offset,
    detections.SiteNorthError: site.north_error,
}


def describe(detection: Detection, zone: str) -> Finding:
    """The finding with a detection's numbers and its sentences, whose dates are in this time zone."""
    numbers = {field.name: getattr(detection, field.name) for field in fields(Detection)}
    sentences = _WRITERS[type(detection)](detection, zone)
    return Finding(**numbers, **sentences._asdict())
