"""The rooftop study: quantile mapping for speed, a random forest for direction."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.layout import Layout
from analytics.maths import shear
from analytics.measurements import Measurements
from analytics.quality.flagging import ensure_flags
from analytics.reference import ReferenceNode
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.pairing import pair
from analytics.rooftop.result import RooftopResult
from analytics.rooftop.training import train
from analytics.work import Progress, no_progress, part_of

_FREE_HEIGHT_M, _NEARLY_FREE_M, _ROUGHNESS_M = 100.0, 50.0, 0.1


def estimate_rooftop(
    measurements: Measurements,
    options: RooftopOptions | None = None,
    *,
    reference: Sequence[ReferenceNode],
    layout: Layout | None = None,
    progress: Progress = no_progress,
) -> RooftopResult:
    """Long-term energy on a roof, from about a year of its wind. A layout says which node is nearest."""
    options = options or RooftopOptions()
    progress(0.0, "Matching the reference")
    position = options.position or (layout.centre if layout else None)
    paired = pair(ensure_flags(measurements), reference, position, options)
    free_factor, note = _free_wind(paired.nodes[0])
    paired = replace(paired, notes=(*paired.notes, note))
    return RooftopResult(train(paired, free_factor, position, options, part_of(progress, 0.05, 1.0)), options)


def _free_wind(node: ReferenceNode) -> tuple[float, str]:
    """The factor from a node's speed to the wind that the ground no longer slows, and a note on it."""
    height = node.height_m
    if not height or height < 1:
        return 1.0, "The reference's height is not known; its speed is taken as the free wind."
    if height >= _NEARLY_FREE_M:
        return 1.0, f"The free wind is the reference's at {height:g} m."
    roughness = min(node.roughness_m or _ROUGHNESS_M, height / 5)
    note = (
        f"The free wind is the reference's, raised from {height:g} to 100 m by the log law with z0 = {roughness:.2g} m."
    )
    return shear.log_law_factor(_FREE_HEIGHT_M, height, roughness), note
