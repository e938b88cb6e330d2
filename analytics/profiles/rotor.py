"""What profiles mean for a rotor: its equivalent wind speed (IEC 61400-12-1), and the veer across it."""

from dataclasses import dataclass

import numpy as np

from analytics.errors import InputError
from analytics.layout import Layout
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.profiles.curves import Curves
from analytics.profiles.options import ProfileOptions

_SLICES = 24


@dataclass(frozen=True)
class Rotor:
    hub_height_m: float
    diameter_m: float

    @property
    def tips(self) -> tuple[float, float]:
        return self.hub_height_m - self.diameter_m / 2, self.hub_height_m + self.diameter_m / 2

    def speeds(self, curves: Curves) -> tuple[Floats, Floats]:
        """Each profile's speed at the hub, and the cube root of its mean cubed speed over the disc."""
        angles = np.arange(1, _SLICES + 1) * np.pi / (_SLICES + 1)
        areas = np.sin(angles) ** 2  # Gauss-Chebyshev weights, which are exact for a disc.
        speeds = curves.speeds_at(self.hub_height_m + self.diameter_m / 2 * np.r_[0, np.cos(angles)])
        return speeds[:, 0], np.cbrt((speeds * speeds * speeds)[:, 1:] @ (areas / areas.sum()))


def choose_rotor(heights: Floats, options: ProfileOptions, layout: Layout | None) -> tuple[Rotor, bool]:
    """The options', the layout's, or else one that fills the measured heights; and whether any of it is a guess."""

    def usual(name: str) -> float | None:
        known = [value for position in (layout.positions if layout else ()) if (value := getattr(position, name))]
        return float(np.median(known)) if known else None

    hub, diameter = options.hub_height or usual("hub_height_m"), options.rotor_diameter or usual("rotor_diameter_m")
    is_guess = not (hub and diameter)
    hub = hub or max(float(heights[0] + heights[-1]) / 2, (diameter or 0) * 0.6)
    room = 2 * float(min(hub - heights[0], heights[-1] - hub))
    rotor = Rotor(hub, diameter or (room if room > hub / 10 else hub))
    if rotor.tips[0] <= 0:
        raise InputError(
            f"A rotor of {rotor.diameter_m:g} m on a hub at {hub:g} m would touch the ground.",
            "Give a higher hub or a smaller diameter.",
        )
    return rotor, is_guess


def energy(speed: Floats, rated_speed: float) -> Floats:
    """In proportion to a turbine's power, which grows with the cube of the speed until it is rated."""
    return np.minimum(speed, rated_speed) ** 3


def veer(vane_heights: Floats, directions: Floats) -> Floats:
    """Degrees clockwise for each 100 m of height: the slope through the directions that a profile has."""
    turn = circular.difference(directions, circular.mean(directions)[:, None])
    height = np.where(np.isfinite(turn), vane_heights, np.nan)
    height -= arrays.mean(height)[:, None]
    return 100 * arrays.divide(np.nansum(height * turn, axis=1), np.nansum(height**2, axis=1))
