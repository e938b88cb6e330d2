"""The headline scenario's energy by year and by month, its uncertainty, and the P90 that follows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.clock import HOUR
from analytics.maths.arrays import Floats
from analytics.rooftop.energy.facade import FacadeAssessment, has_known_energy
from analytics.rooftop.training.model import RoofModel
from analytics.rooftop.turbines import HOURS_PER_YEAR, Turbine

# Nine tenths of a normal distribution lie above this many standard deviations below its mean.
_P90_DEVIATIONS = 1.2816
# These two are judgements, not fitted to data.
# A year with this share of its hours counts as whole, so a time zone or a short gap does not cost a year.
_WHOLE_YEAR_SHARE = 0.95
# The scatter of fewer years says too little about the change from year to year.
_FEWEST_YEARS = 3


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Standard deviations as fractions of the energy. Each is NaN where the data is too short to give it."""

    calibration: float
    """From the error on held-out data."""
    long_term_mean: float
    """From the limited number of years in the reference."""
    year_to_year: float
    """Of any one year about the long-term mean."""


def long_term_kilowatts(model: RoofModel, facade: FacadeAssessment, turbine: Turbine) -> Floats:
    """Return the expected power in kW at each time of the reference, at the headline's edge factor."""
    probabilities = model.long_term.sector_probabilities(facade.method)
    chance_in_range = probabilities @ facade.sectors_in_range.astype(np.float32)
    edge_speed = facade.headline_factor * model.long_term.speeds[facade.method]
    return turbine.watts(edge_speed) * chance_in_range / 1000


def energy_by_year(model: RoofModel, kilowatts: Floats) -> dict[int, float]:
    """Return the kWh in each whole calendar year of the reference."""
    years = pd.Series(kilowatts).groupby(model.time.year.to_numpy()).agg(["mean", "size"])
    hours_held = years["size"] * (model.step / HOUR)
    whole_years = years[hours_held >= _WHOLE_YEAR_SHARE * HOURS_PER_YEAR]
    return {int(year): float(mean_power) * HOURS_PER_YEAR for year, mean_power in whole_years["mean"].items()}


def energy_by_month(model: RoofModel, kilowatts: Floats) -> Floats:
    """Return the kWh in each month of a mean year, from January."""
    month_index = model.time.month.to_numpy() - 1
    return np.bincount(month_index, kilowatts * model.row_hours, minlength=12).astype(float)


def estimate_uncertainty(
    model: RoofModel, facade: FacadeAssessment, turbine: Turbine, by_year: dict[int, float]
) -> Uncertainty:
    """Return the uncertainty of the headline's energy."""
    yearly_energy = np.array(list(by_year.values()))
    year_count = len(yearly_energy)
    year_to_year = np.nan
    long_term_mean = np.nan
    if year_count >= _FEWEST_YEARS and yearly_energy.any():
        year_to_year = float(yearly_energy.std(ddof=1) / yearly_energy.mean())
        long_term_mean = year_to_year / year_count**0.5
    return Uncertainty(
        calibration=_calibration_uncertainty(model, facade, turbine),
        long_term_mean=long_term_mean,
        year_to_year=year_to_year,
    )


def p90(p50_kwh: float, *uncertainties: float) -> float:
    """Return the kWh that are exceeded nine times in ten, given independent relative standard deviations."""
    combined = np.linalg.norm(uncertainties)
    return float(p50_kwh * np.maximum(1 - _P90_DEVIATIONS * combined, 0))


def _calibration_uncertainty(model: RoofModel, facade: FacadeAssessment, turbine: Turbine) -> float:
    """Return the relative standard error of the energy, from the held-out error in each block of time.

    It has two parts: how the error scatters between the blocks, and what is left of it over all of them.
    """
    held_out = model.held_out
    measured_watts = turbine.watts(facade.headline_factor * model.measured_speed) * facade.measured_in_range
    predicted_watts = (
        turbine.watts(facade.headline_factor * held_out.speeds[facade.method])
        * facade.predicted_in_range[facade.method]
        * has_known_energy(model)
    )
    block_errors = np.bincount(held_out.halves.block_of_row, predicted_watts - measured_watts)
    if len(block_errors) < 2 or not measured_watts.any():
        return np.nan
    variance_of_sum = len(block_errors) * block_errors.var(ddof=1)
    squared_bias = block_errors.sum() ** 2
    return float(np.sqrt(variance_of_sum + squared_bias) / measured_watts.sum())
