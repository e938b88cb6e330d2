"""The energy at every bearing of the facade, and the bearing that yields most."""

import numpy as np

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.rooftop.energy.installation import edge_factors, headline_factor, headline_turbine
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.sectors import SECTORS
from analytics.rooftop.training.climate import energy_by_sector
from analytics.rooftop.training.model import RoofModel

#: In degrees. A step of 5° is well under the 22.5° of a predicted sector.
SWEPT_BEARINGS = np.arange(0.0, 360, 5)
# One calibration serves all bearings, so that they can be compared. This one follows the shelter on each side.
_SWEEP_METHOD = "directional"
# Bearings within 0.1% of the best count as equally good. The value is a judgement, not fitted to data.
_TIED_SHARE_OF_BEST = 0.999
_SECTOR_CENTRES = np.arange(SECTORS) * (360 / SECTORS)


def sweep_bearings(model: RoofModel, options: RooftopOptions, edge_factor: float) -> Floats:
    """Return the headline turbine's kWh a year at each of the ``SWEPT_BEARINGS``, all with one edge factor."""
    by_sector = _headline_energy_by_sector(model, options, edge_factor)
    return _energy_at_bearings(by_sector, model, options.absorption)


def best_bearing(model: RoofModel, options: RooftopOptions, all_round_fa: float) -> float:
    """Return the bearing, in degrees, of the facade that yields most.

    One edge factor serves all sides. A factor for each would make up for shelter, and so hide it.
    """
    edge_factor = headline_factor(edge_factors(options, all_round_fa))
    by_sector = _headline_energy_by_sector(model, options, edge_factor)
    energy = _energy_at_bearings(by_sector, model, options.absorption)
    tied_bearings = SWEPT_BEARINGS[energy >= _TIED_SHARE_OF_BEST * energy.max()]
    # Of several that do equally well, take the one that faces the wind most squarely.
    off_wind = np.abs(circular.difference(tied_bearings, _mean_direction_of_energy(by_sector)))
    return float(tied_bearings[off_wind.argmin()])


def _headline_energy_by_sector(model: RoofModel, options: RooftopOptions, edge_factor: float) -> Floats:
    return energy_by_sector(model.climates[_SWEEP_METHOD], headline_turbine(options), edge_factor)


def _energy_at_bearings(by_sector: Floats, model: RoofModel, absorption: float) -> Floats:
    spread = model.long_term.sector_spread
    return np.array([by_sector @ spread.in_range(bearing, absorption) for bearing in SWEPT_BEARINGS])


def _mean_direction_of_energy(by_sector: Floats) -> Floats:
    """Return the direction that the energy comes from on average, in degrees; north if there is no energy."""
    u, v = np.sum(circular.to_components(by_sector, _SECTOR_CENTRES), axis=1)
    _, direction = circular.from_components(u, v)
    return np.nan_to_num(direction)
