"""Twin sensors as a witness: two cups or vanes on one nacelle, or two cups at one height on a mast.

Twins stand in the same wind, so they show sharply that one of them moved, and not which. The residual is the
sensor minus its twin.
"""

from dataclasses import replace

import numpy as np

from analytics.health.changes.scale import Scale, log_speed
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.signals import SecondSensor, SiteSignals
from analytics.health.witnesses.peers.group import SAME_HEIGHT_SHARE
from analytics.health.witnesses.single_pair import compare_two
from analytics.health.witnesses.witness import Witness
from analytics.maths.arrays import Floats, Ints
from analytics.measurements import Quantity
from analytics.work import in_threads

_NATURAL_ON_MAST_PERCENT = 1.0  # Between two calibrated cups, as a standard deviation. A judgement.


def compare_twins(
    site: SiteSignals, screening: Screening, scales: dict[Quantity, Scale], classes: Ints
) -> list[Witness]:
    """A witness for each pair of twins that has enough days. ``classes`` are the rows' conditions."""
    clean = screening.clean

    def compare(sensor: int, quantity: Quantity, twin: Floats, column: str, *, on_mast: bool) -> Witness | None:
        own = clean.of(quantity)[sensor]
        readings = (own, twin) if quantity.is_circular else (log_speed(own), log_speed(twin))
        compared = compare_two(site, clean, scales[quantity], sensor, readings, classes)
        if compared is None:
            return None
        residual, shifts = compared
        if on_mast:
            # Both cups are sensors of their own there, whose shifts the peers have found already.
            residual = replace(residual, natural_deviation=_NATURAL_ON_MAST_PERCENT)
            shifts = []
        return Witness(
            name="twin",
            scale=scales[quantity],
            residuals={sensor: residual},
            shifts=tuple(shifts),
            twin_column=column,
        )

    def on_nacelle(second: SecondSensor) -> Witness | None:
        return compare(second.turbine, second.channel.quantity, second.values, second.channel.column, on_mast=False)

    witnesses = in_threads(on_nacelle, screening.second_sensors)
    for cup, twin in _twins_on_masts(site, screening):
        column = site.sensors[twin].channels[Quantity.SPEED].column
        witnesses.append(compare(cup, Quantity.SPEED, clean.speed[twin], column, on_mast=True))
    return [witness for witness in witnesses if witness]


def _twins_on_masts(site: SiteSignals, screening: Screening) -> list[tuple[int, int]]:
    """Each mast cup whose nearest peer is at its own height, with that peer."""
    pairs = []
    for cup, peers in screening.peers[Quantity.SPEED].items():
        if not peers or site.sensors[cup].is_turbine or site.sensors[peers[0]].is_turbine:
            continue
        ratio = (site.sensors[peers[0]].height_m or np.nan) / (site.sensors[cup].height_m or np.nan)
        if abs(ratio - 1) <= SAME_HEIGHT_SHARE:
            pairs.append((cup, peers[0]))
    return pairs
