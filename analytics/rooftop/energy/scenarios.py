"""The yearly energy of each turbine at each edge factor, and what it is worth."""

from dataclasses import dataclass

from analytics.rooftop.energy.facade import FacadeAssessment
from analytics.rooftop.energy.installation import headline_turbine, scenario_turbines
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.training.climate import energy_by_sector
from analytics.rooftop.training.model import RoofModel
from analytics.rooftop.turbines import Turbine, capacity_factor


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """One turbine at one edge factor.

    Attributes
    ----------
    rated_w
        The rated power of the whole swept area, in W.
    case
        The power curve: ``C1``, ``C2``, ``C3``, or ``own`` for the user's.
    factor
        The edge factor: the speed at the roof's edge over the speed at the anemometer.
    aep_kwh
        The long-term mean energy (P50), in kWh a year.
    capacity_factor
        That energy as a fraction of a year at rated power.
    rated_speed
        The speed at the edge that gives the rated power, in m/s.
    payback_years
        The installed cost over the yearly income, undiscounted. None where there is no income.
    co2_kg
        The CO₂ avoided, in kg a year.
    """

    rated_w: float
    case: str
    factor: float
    aep_kwh: float
    capacity_factor: float
    rated_speed: float
    payback_years: float | None
    co2_kg: float


def all_scenarios(model: RoofModel, facade: FacadeAssessment, options: RooftopOptions) -> tuple[Scenario, ...]:
    """Return a scenario for each turbine at each of the facade's edge factors."""
    return tuple(
        _work_out_scenario(model, facade, turbine, edge_factor, options)
        for turbine in scenario_turbines(options)
        for edge_factor in facade.edge_factors
    )


def headline_scenario(scenarios: tuple[Scenario, ...], facade: FacadeAssessment, options: RooftopOptions) -> Scenario:
    """Return the scenario with the headline's turbine and edge factor."""
    turbine = headline_turbine(options)
    wanted = (turbine.case, turbine.rated_w, facade.headline_factor)
    return next(scenario for scenario in scenarios if (scenario.case, scenario.rated_w, scenario.factor) == wanted)


def _work_out_scenario(
    model: RoofModel, facade: FacadeAssessment, turbine: Turbine, edge_factor: float, options: RooftopOptions
) -> Scenario:
    by_sector = energy_by_sector(model.climates[facade.method], turbine, edge_factor)
    aep_kwh = float(by_sector @ facade.sectors_in_range)
    yearly_income = aep_kwh * options.price
    cost = options.cost_per_watt * turbine.rated_w
    return Scenario(
        rated_w=turbine.rated_w,
        case=turbine.case,
        factor=edge_factor,
        aep_kwh=aep_kwh,
        capacity_factor=capacity_factor(aep_kwh, turbine.rated_w),
        rated_speed=turbine.rated_speed,
        payback_years=cost / yearly_income if yearly_income > 0 else None,
        co2_kg=aep_kwh * options.co2,
    )
