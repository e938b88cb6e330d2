"""The free wind: the wind at a height where the ground no longer slows it. Edge factors are stated against it."""

from dataclasses import dataclass

from analytics.maths import shear
from analytics.reference import ReferenceNode

#: The ROSEO paper takes ERA5's wind at 100 m as the free wind.
FREE_WIND_HEIGHT_M = 100.0
# The values below are judgements, not fitted to data.
# A reference this high is taken as it is. MERRA-2's highest wind is at 50 m.
_NEARLY_FREE_HEIGHT_M = 50.0
# A stated height under this is taken as not known.
_LOWEST_HEIGHT_M = 1
# For a reference that states no roughness length: about that of farmland with hedges.
_DEFAULT_ROUGHNESS_M = 0.1
# The log law holds only well above the roughness length, so that is kept to a fifth of the height.
_LEAST_HEIGHT_OVER_ROUGHNESS = 5


@dataclass(frozen=True)
class FreeWind:
    """How the reference's speed is turned into the free wind's."""

    factor: float
    """The free wind's speed over the reference's."""
    reference_height_m: float | None
    """None where it is not known."""
    roughness_m: float | None
    """The roughness length that the log law used; None where the speed is taken as it is."""


def free_wind_of(node: ReferenceNode) -> FreeWind:
    """Return the factor from a node's speed to the free wind, with what it rests on."""
    height = node.height_m
    if not height or height < _LOWEST_HEIGHT_M:
        return FreeWind(factor=1.0, reference_height_m=None, roughness_m=None)
    if height >= _NEARLY_FREE_HEIGHT_M:
        return FreeWind(factor=1.0, reference_height_m=height, roughness_m=None)
    roughness = min(node.roughness_m or _DEFAULT_ROUGHNESS_M, height / _LEAST_HEIGHT_OVER_ROUGHNESS)
    factor = shear.log_law_factor(FREE_WIND_HEIGHT_M, height, roughness)
    return FreeWind(factor=factor, reference_height_m=height, roughness_m=roughness)
