"""One facade: the wind that it takes, its edge factors, and how well each calibration predicts its energy."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.maths import arrays
from analytics.maths.arrays import Floats, Mask
from analytics.rooftop.absorption import share_in_range
from analytics.rooftop.energy.installation import anemometer_share, edge_factors, headline_factor, scenario_turbines
from analytics.rooftop.options import METHODS, RooftopOptions
from analytics.rooftop.training.model import HeldOut, RoofModel
from analytics.rooftop.turbines import Turbine

# For a facade with no measured energy in range, by which to judge the calibrations.
_FALLBACK_METHOD = "directional"


@dataclass(frozen=True, kw_only=True)
class FacadeAssessment:
    """What the model says of one facade. Shares run from 0 to 1, and each dictionary is by calibration method."""

    bearing: float
    """The direction that the facade faces, in degrees."""
    measured_in_range: Floats
    """The share of each measured row that is in range, by the vane."""
    predicted_in_range: dict[str, Floats]
    """The same, as predicted from the other half of the data."""
    sectors_in_range: Floats
    """The share of each sector's long-term wind that is in range."""
    anemometer_share: float
    """The measured mean speed over the free wind's, for wind in range (fa)."""
    edge_factors: tuple[float, ...]
    headline_factor: float
    errors: dict[str, float]
    """The held-out energy error in percent, without its sign, averaged over the scenarios and both halves."""
    method: str
    """The calibration to use: the user's choice, or else the one with the least error."""


def assess_facade(model: RoofModel, options: RooftopOptions, bearing: float) -> FacadeAssessment:
    """Return the assessment of the facade that faces ``bearing``, in degrees."""
    measured_in_range = share_in_range(model.measured_direction, model.vane_resolution, bearing, options.absorption)
    predicted_in_range = _predicted_in_range(model.held_out, bearing, options.absorption)
    fa = anemometer_share(model, measured_in_range)
    factors = edge_factors(options, fa)
    errors = _energy_errors(model, scenario_turbines(options), factors, measured_in_range, predicted_in_range)
    return FacadeAssessment(
        bearing=bearing,
        measured_in_range=measured_in_range,
        predicted_in_range=predicted_in_range,
        sectors_in_range=model.long_term.sector_spread.in_range(bearing, options.absorption),
        anemometer_share=fa,
        edge_factors=factors,
        headline_factor=headline_factor(factors),
        errors=errors,
        method=options.method or _least_error_method(errors),
    )


def has_known_energy(model: RoofModel) -> Mask:
    """Return which measured rows have a known energy for any facade: those with a direction, and the calms."""
    return np.isfinite(model.measured_direction) | (model.measured_speed == 0)


def _predicted_in_range(held_out: HeldOut, bearing: float, absorption: float) -> dict[str, Floats]:
    """Return, by method, each held-out row's chance of being in range."""
    sectors_by_half = np.array([spread.in_range(bearing, absorption) for spread in held_out.sector_spreads])
    sectors_by_row = sectors_by_half[held_out.halves.half_of_row]
    return {
        method: (probabilities * sectors_by_row).sum(axis=1)
        for method, probabilities in held_out.sector_probabilities.items()
    }


def _energy_errors(
    model: RoofModel,
    turbines: Sequence[Turbine],
    factors: tuple[float, ...],
    measured_in_range: Floats,
    predicted_in_range: dict[str, Floats],
) -> dict[str, float]:
    """Return each method's mean error in percent. It has no sign, so that the two halves cannot cancel."""
    # As [row, half]: 1 in the row's own half, unless its measured energy is not known.
    counts_in_half = np.eye(2)[model.held_out.halves.half_of_row] * has_known_energy(model)[:, None]

    def energies(speed: Floats, in_range: Floats) -> Floats:
        """Return the summed power as ``[turbine, edge factor, half]``."""
        edge_speeds = np.multiply.outer(factors, speed)
        weights = counts_in_half * in_range[:, None]
        return np.array([turbine.watts(edge_speeds) @ weights for turbine in turbines])

    measured = energies(model.measured_speed, measured_in_range)
    errors = {}
    for method, speed in model.held_out.speeds.items():
        predicted = energies(speed, predicted_in_range[method])
        relative_errors = np.abs(arrays.divide(predicted, measured) - 1)
        errors[method] = 100 * float(arrays.mean(relative_errors.ravel()))
    return errors


def _least_error_method(errors: dict[str, float]) -> str:
    judged = [method for method in METHODS if np.isfinite(errors[method])]
    return min(judged, key=lambda method: errors[method], default=_FALLBACK_METHOD)
