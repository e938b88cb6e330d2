"""Weights that make the predicted sectors agree with the calibrated speed.

Speed and sector are predicted apart, which would lend the windy side's speeds to the sheltered side. With these
weights, each band of speed shares out over the sectors as it did in the measurements. They are found by iterative
proportional fitting.
"""

from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats, Ints
from analytics.rooftop.sectors import SECTORS

# No record says that these three were fitted to data.
# The quantiles of speed between the bands. They are closer towards the top, where the energy is.
_BAND_QUANTILES = (0.4, 0.65, 0.82, 0.93)
# Added to both counts, which holds the weight of a rare pair of band and sector near 1.
_PRIOR_HOURS = 3
_FITTING_ROUNDS = 20


@dataclass(frozen=True)
class SectorWeights:
    """A weight for each band of calibrated speed and each sector."""

    band_edges: Floats
    """The speeds between the bands, in m/s."""
    weights: Floats
    """As ``[band, sector]``."""

    def apply(self, probabilities: Floats, calibrated_speed: Floats) -> Floats:
        """Return the forest's probabilities, ``[row, sector]``, weighted for each row's speed and adding up to 1."""
        weighted = probabilities * self.weights[np.searchsorted(self.band_edges, calibrated_speed)]
        return weighted / weighted.sum(axis=1, keepdims=True)


def fit_sector_weights(
    probabilities: Floats, calibrated_speed: Floats, measured_sector: Ints, measured_speed: Floats
) -> SectorWeights:
    """Return the weights under which the predicted hours by band and sector match the measured ones.

    All four arguments are for the same rows.
    """
    measured_bands = _band_membership(np.quantile(measured_speed, _BAND_QUANTILES), measured_speed)
    measured_hours = measured_bands @ np.eye(SECTORS)[measured_sector]

    band_edges = np.quantile(calibrated_speed, _BAND_QUANTILES)
    predicted_bands = _band_membership(band_edges, calibrated_speed)
    weights = np.ones(measured_hours.shape, dtype=np.float32)
    for _ in range(_FITTING_ROUNDS):
        predicted_hours = predicted_bands @ SectorWeights(band_edges, weights).apply(probabilities, calibrated_speed)
        weights *= (measured_hours + _PRIOR_HOURS) / (predicted_hours + _PRIOR_HOURS * weights)
    return SectorWeights(band_edges, weights)


def _band_membership(band_edges: Floats, speed: Floats) -> Floats:
    """Return ``[band, row]``, with 1 where the row's speed is in the band and 0 elsewhere."""
    return np.eye(len(band_edges) + 1)[np.searchsorted(band_edges, speed)].T
