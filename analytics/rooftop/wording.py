"""The headline, the notes and the warnings of the rooftop study. They are made last, from its numbers."""

import numpy as np

from analytics.clock import DAY, HOUR
from analytics.maths import circular
from analytics.rooftop.energy.facade import FacadeAssessment
from analytics.rooftop.energy.scenarios import Scenario
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.pairing.free_wind import FREE_WIND_HEIGHT_M, FreeWind
from analytics.rooftop.pairing.hours import PairingFacts
from analytics.rooftop.training.halves import DAYS_IN_WEEK, Halves
from analytics.rooftop.training.model import RoofModel
from analytics.rooftop.training.quantile_mapping import BROADER_METHOD, FEWEST_ROWS_IN_GROUP
from analytics.wording import counted, duration, listed

# When to warn. All of these are judgements, not fitted to data, and none changes a number.
# Three quarters of the year that the method asks for.
_SHORT_OVERLAP_DAYS = 270
_THIN_QUARTER_DAYS = 20
_POOR_CORRELATION = 0.5
# Half of the ten years that the method asks for.
_SHORT_REFERENCE_YEARS = 5
_COARSE_REFERENCE_STEP = 3 * HOUR
# About twice the 6.77% that the ROSEO paper reports.
_LARGE_ERROR_PERCENT = 15
# The anemometer's share of the free wind in the facade's range, over its share all round.
_SHELTERED_RATIO = 0.75

_WHOLE_NUMBERS_FROM = 20
_QUARTERS = ("January to March", "April to June", "July to September", "October to December")
WHAT_P90_COVERS = (
    "P90 covers the calibration's error on held-out data and the wind's change from year to year. It does not cover "
    "the edge factor, the power curve, the anemometer, losses or downtime."
)


def rounded(value: float) -> str:
    """Return an amount as a whole number, such as ``1,250``, or a small one with a decimal, such as ``7.5``."""
    decimals = 0 if value >= _WHOLE_NUMBERS_FROM else 1
    return f"{value:,.{decimals}f}"


def headline(bearing: float, scenario: Scenario, options: RooftopOptions) -> str:
    """Return the answer: which facade, and what the headline's turbine would yield on it."""
    compass_point = circular.COMPASS_POINTS[int(circular.sector_of(bearing, len(circular.COMPASS_POINTS)))]
    facing = f"{bearing:g}° ({compass_point})"
    turbine = f"A {scenario.rated_w:,.6g} W turbine"
    energy = f"{rounded(scenario.aep_kwh)} kWh a year"
    if options.facade is None:
        return f"The best facade faces {facing}. {turbine} there would yield {energy}."
    return f"{turbine} on the facade facing {facing} would yield {energy}."


def notes(model: RoofModel, facade: FacadeAssessment) -> tuple[str, ...]:
    """Return sentences on which data was used, and how."""
    pairing = model.pairing
    return (
        _sensors_note(pairing),
        f"{counted(len(model.measured_speed), 'time')} of the reference have a measurement within "
        f"{duration(pairing.tolerance)}; {counted(pairing.flagged_speeds, 'flagged speed')} left out.",
        _free_wind_note(model.free_wind),
        _validation_note(model.held_out.halves),
        *_thin_group_notes(model.long_term.thin_groups),
        f"The anemometer sees {facade.anemometer_share:.2f} of the free wind in this facade's range (fa).",
        WHAT_P90_COVERS,
    )


def data_warnings(model: RoofModel) -> list[str]:
    """Return the reasons to doubt the estimate that lie in the data, and so hold for every facade."""
    pairing = model.pairing
    warnings = []
    if pairing.uses_reference_direction:
        warnings.append(
            "There is too little measured direction, so the reference's is used. Buildings can turn it far."
        )

    overlap_days = len(model.measured_speed) * model.step / DAY
    if overlap_days < _SHORT_OVERLAP_DAYS:
        warnings.append(f"The overlap with the reference is short: {overlap_days:.0f} days of data. A year is advised.")

    quarters = zip(_QUARTERS, pairing.days_by_quarter, strict=True)
    thin_quarters = [name for name, days in quarters if days < _THIN_QUARTER_DAYS]
    if thin_quarters:
        warnings.append(
            f"Seasons are missing from the measurements: under {_THIN_QUARTER_DAYS} days in {listed(thin_quarters)}."
        )

    if np.isnan(pairing.correlation) or pairing.correlation < _POOR_CORRELATION:
        warnings.append(
            f"The correlation with the reference is poor ({pairing.correlation:.2f}). Check the time zone, the sensor, "
            "and that the reference is for this place."
        )

    reference_years = len(model.time) * model.step / DAY / 365
    if reference_years < _SHORT_REFERENCE_YEARS:
        warnings.append(
            f"The reference holds only {reference_years:.1f} years, so its mean is not a long-term one. "
            "Ten are advised."
        )

    if model.step > _COARSE_REFERENCE_STEP:
        warnings.append(f"The reference has a step of {duration(model.step)}, so few measurements are used.")
    return warnings


def facade_warnings(facade: FacadeAssessment, all_round_fa: float, options: RooftopOptions) -> list[str]:
    """Return the reasons to doubt the estimate for this facade."""
    warnings = []
    error = facade.errors[facade.method]
    if not np.isfinite(error):
        warnings.append("For this facade the calibration cannot be checked.")
    elif error >= _LARGE_ERROR_PERCENT:
        warnings.append(f"For this facade the calibration errs by {error:.0f}% on held-out data.")

    is_sheltered = facade.anemometer_share < _SHELTERED_RATIO * all_round_fa
    if is_sheltered and not options.factors:
        warnings.append(
            "The anemometer is sheltered from this side. The edge factors assume that the roof's edge is not; "
            "if it is, give lower ones."
        )
    return warnings


def _sensors_note(pairing: PairingFacts) -> str:
    sensors = pairing.cup_name
    if pairing.vane_name is not None:
        sensors += f" and {pairing.vane_name}"
    if pairing.candidate_nodes == 1:
        reason = "the only node"
    elif pairing.nearest_node_km is None:
        reason = f"the best correlated of {pairing.candidate_nodes} nodes"
    else:
        reason = f"the nearest of {pairing.candidate_nodes} nodes, {pairing.nearest_node_km:.0f} km away"
    return f"Calibrated {sensors} against {pairing.node_name}, {reason}."


def _free_wind_note(free_wind: FreeWind) -> str:
    height = free_wind.reference_height_m
    if height is None:
        return "The reference's height is not known; its speed is taken as the free wind."
    if free_wind.roughness_m is None:
        return f"The free wind is the reference's at {height:g} m."
    return (
        f"The free wind is the reference's, raised from {height:g} to {FREE_WIND_HEIGHT_M:g} m by the log law "
        f"with z0 = {free_wind.roughness_m:.2g} m."
    )


def _validation_note(halves: Halves) -> str:
    if halves.is_random:
        return "Validated on random halves of the hours. Neighbouring hours resemble each other, so this can flatter."
    blocks = "weeks" if halves.block_days == DAYS_IN_WEEK else "days"
    return f"Validated on alternating {blocks}, each half predicted from the other."


def _thin_group_notes(thin_groups: dict[str, int]) -> list[str]:
    return [
        f"The {method} calibration has {counted(count, 'group')} with under {FEWEST_ROWS_IN_GROUP} hours, where the "
        f"{BROADER_METHOD[method]} one stands in."
        for method, count in thin_groups.items()
        if count
    ]
