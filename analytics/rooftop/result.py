"""The result of the rooftop study, and the quick stages that fill it in for one installation."""

from dataclasses import dataclass

import pandas as pd

from analytics.maths.arrays import Floats
from analytics.rooftop import summary, wording
from analytics.rooftop.energy import long_term
from analytics.rooftop.energy.facade import FacadeAssessment, assess_facade
from analytics.rooftop.energy.installation import all_round_anemometer_share, headline_turbine
from analytics.rooftop.energy.scenarios import Scenario, all_scenarios, headline_scenario
from analytics.rooftop.energy.sweep import best_bearing
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.training.model import RoofModel


@dataclass(frozen=True, kw_only=True)
class RooftopResult:
    """What a turbine on one facade would yield, as `estimate_rooftop` returns it.

    Attributes
    ----------
    headline
        The answer, in a sentence or two.
    facade
        The direction that the facade faces, in degrees clockwise from north: that of the options, or else the best.
    best_facade
        The direction of the facade that yields most, in degrees.
    method
        The speed calibration that was used: ``simple``, ``directional``, ``seasonal`` or ``combined``.
    scenario
        The headline's turbine and edge factor. Its ``aep_kwh`` is the P50, in kWh a year.
    scenarios
        Every turbine at every edge factor.
    p90_kwh
        The long-term mean that is exceeded nine times in ten, in kWh a year. NaN if the data is too short to say.
    p90_one_year_kwh
        The same for the energy of any one year.
    uncertainty
        The standard deviations behind both, as fractions of the energy.
    by_year
        The headline scenario's kWh in each whole year of the reference.
    by_month
        Its kWh in each month of a mean year, from January.
    warnings
        Reasons to doubt the estimate.
    notes
        Which data was used, and how.
    span
        The start and the exclusive end of the reference.
    assessment
        The facade's edge factors, and each calibration's error for it.
    model
        What the slow part of the study learnt.
    options
        The options that this result is for.
    """

    headline: str
    facade: float
    best_facade: float
    method: str
    scenario: Scenario
    scenarios: tuple[Scenario, ...]
    p90_kwh: float
    p90_one_year_kwh: float
    uncertainty: long_term.Uncertainty
    by_year: dict[int, float]
    by_month: Floats
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    span: tuple[pd.Timestamp, pd.Timestamp]
    assessment: FacadeAssessment
    model: RoofModel
    options: RooftopOptions

    def revised(self, options: RooftopOptions) -> "RooftopResult":
        """Return the result for another facade, turbine or price, without training again.

        Parameters
        ----------
        options
            They may differ from this result's in the attributes from ``facade`` to ``method``.

        Returns
        -------
        RooftopResult
            A new result, which shares this one's model.

        Raises
        ------
        ValueError
            If the options differ in something that needs the study to be run again.
        """
        self.options.require_same_slow_part(options)
        return evaluate_installation(self.model, options)

    def to_dict(self) -> dict[str, object]:
        """Return what ``anemoscope rooftop --json`` prints. docs/commands.md lists the keys."""
        return summary.summarise(self)


def evaluate_installation(model: RoofModel, options: RooftopOptions) -> RooftopResult:
    """Return the result for the facade, turbine and prices in the options. This is the quick part of the study."""
    all_round_fa = all_round_anemometer_share(model)
    best_facade = best_bearing(model, options, all_round_fa)
    bearing = best_facade if options.facade is None else options.facade % 360
    assessment = assess_facade(model, options, bearing)

    scenarios = all_scenarios(model, assessment, options)
    scenario = headline_scenario(scenarios, assessment, options)

    turbine = headline_turbine(options)
    kilowatts = long_term.long_term_kilowatts(model, assessment, turbine)
    by_year = long_term.energy_by_year(model, kilowatts)
    uncertainty = long_term.estimate_uncertainty(model, assessment, turbine, by_year)
    uncertainties_of_mean = (uncertainty.calibration, uncertainty.long_term_mean)

    return RooftopResult(
        facade=bearing,
        best_facade=best_facade,
        method=assessment.method,
        scenario=scenario,
        scenarios=scenarios,
        p90_kwh=long_term.p90(scenario.aep_kwh, *uncertainties_of_mean),
        p90_one_year_kwh=long_term.p90(scenario.aep_kwh, *uncertainties_of_mean, uncertainty.year_to_year),
        uncertainty=uncertainty,
        by_year=by_year,
        by_month=long_term.energy_by_month(model, kilowatts),
        span=(model.time[0], model.time[-1] + model.step),
        assessment=assessment,
        model=model,
        options=options,
        headline=wording.headline(bearing, scenario, options),
        warnings=(*wording.data_warnings(model), *wording.facade_warnings(assessment, all_round_fa, options)),
        notes=wording.notes(model, assessment),
    )
