"""What profiles mean for a rotor: its equivalent wind speed (IEC 61400-12-1), against the speed at its hub."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analytics.errors import InputError
from analytics.layout import Layout
from analytics.maths import arrays
from analytics.maths.arrays import Floats
from analytics.profiles.curves import Curves
from analytics.profiles.options import ProfileOptions

#: The disc is summed in this many slices. For a smooth profile, that is within 0.002 m/s of the integral.
_SLICES = 24
#: A guessed hub is at least this many diameters up, which leaves a tenth of one under the blades. A judgement.
_LEAST_HUB_HEIGHT_IN_DIAMETERS = 0.6
#: A guessed rotor is too small to be of use if its hub is this many diameters up, or more. A judgement.
_MOST_HUB_HEIGHT_IN_DIAMETERS = 10


@dataclass(frozen=True)
class Rotor:
    """The disc for which the profiles are judged."""

    hub_height_m: float
    diameter_m: float
    is_guess: bool = False
    """Whether the height or the diameter was made up from the measured heights."""

    @property
    def tips(self) -> tuple[float, float]:
        """The lowest and the highest point of the disc, in m."""
        return self.hub_height_m - self.diameter_m / 2, self.hub_height_m + self.diameter_m / 2


def choose_rotor(heights: Floats, options: ProfileOptions, layout: Layout | None) -> Rotor:
    """Return the rotor in the options, or the layout's, or else one that fills the measured heights.

    Raises an ``InputError`` if it would touch the ground.
    """
    positions = layout.positions if layout else ()
    hub_height = options.hub_height or _median_of_known(position.hub_height_m for position in positions)
    diameter = options.rotor_diameter or _median_of_known(position.rotor_diameter_m for position in positions)
    is_guess = not (hub_height and diameter)

    if not hub_height:
        middle_height = float(heights[0] + heights[-1]) / 2
        hub_height = max(middle_height, (diameter or 0) * _LEAST_HUB_HEIGHT_IN_DIAMETERS)
    if not diameter:
        diameter = 2 * float(min(hub_height - heights[0], heights[-1] - hub_height))
        if diameter <= hub_height / _MOST_HUB_HEIGHT_IN_DIAMETERS:
            # The hub is outside the measured heights, or at their edge.
            diameter = hub_height

    rotor = Rotor(hub_height, diameter, is_guess)
    lowest_tip, _ = rotor.tips
    if lowest_tip <= 0:
        raise InputError(
            f"A rotor of {diameter:g} m on a hub at {hub_height:g} m would touch the ground.",
            "Give a higher hub or a smaller diameter.",
        )
    return rotor


def _median_of_known(lengths: Iterable[float | None]) -> float | None:
    known = [length for length in lengths if length]
    return float(np.median(known)) if known else None


def hub_and_equivalent_speeds(rotor: Rotor, curves: Curves) -> tuple[Floats, Floats]:
    """Return each profile's speed at the hub, and the cube root of its mean cubed speed over the disc, in m/s."""
    # Gauss-Chebyshev nodes and weights, which have the disc's width at each height built in.
    angles = np.arange(1, _SLICES + 1) * np.pi / (_SLICES + 1)
    areas = np.sin(angles) ** 2
    radii_above_hub = np.r_[0, np.cos(angles)]  # The hub itself comes first.
    speeds = curves.speeds_at(rotor.hub_height_m + rotor.diameter_m / 2 * radii_above_hub)
    cubed = speeds * speeds * speeds
    return speeds[:, 0], np.cbrt(cubed[:, 1:] @ (areas / areas.sum()))


def relative_power(speed: Floats, rated_speed: float) -> Floats:
    """Return a number in proportion to a turbine's power, which grows with the cube of the speed until it is rated."""
    return np.minimum(speed, rated_speed) ** 3


def energy_error_percent(by_hub_speed: Floats, by_equivalent_speed: Floats) -> Floats:
    """Return how much more energy the hub speed promises than the rotor-equivalent speed gives, in percent."""
    return 100 * (arrays.divide(by_hub_speed, by_equivalent_speed) - 1)
