"""The answer and the tabs of the rooftop study."""

import numpy as np
from dash.development.base_component import Component

from analytics.maths.skill import Skill
from analytics.rooftop import RooftopResult
from analytics.rooftop.absorption import facade_range
from analytics.rooftop.energy import validation
from analytics.rooftop.energy.facade import assess_facade
from analytics.rooftop.wording import WHAT_P90_COVERS, rounded
from components.common import tables, widgets
from components.common.views import Context, Pick, Tab, Views, printing
from components.rooftop import energy_figures, validation_figures
from components.rooftop.validation_figures import SERIES_LABELS

_EIGHT_BEARINGS = range(0, 360, 45)


def answer(result: RooftopResult, context: Context) -> Component:
    """Return the warnings, the key figures, and the charts of this facade among all others."""
    first, last = facade_range(result.facade, result.options.absorption)
    building = widgets.chart(
        "The building in its wind",
        energy_figures.building(result),
        f"The facade takes wind from {first:g}° to {last:g}°.",
    )
    every_facade = widgets.chart(
        "Every facade",
        energy_figures.every_facade(result),
        f"The best faces {result.best_facade:g}°. All are drawn with this facade's edge factor.",
    )
    return widgets.stack(
        widgets.cautions(result.warnings),
        widgets.card(None, _key_figures(result), widgets.quiet(_caveats(result))),
        widgets.card(None, widgets.columns(building, every_facade, least_width=360)),
    )


def _amount(value: float, unit: str) -> str:
    if not np.isfinite(value):
        return "Not known"
    return rounded(value) + unit


def _key_figures(result: RooftopResult) -> Component:
    scenario = result.scenario
    payback = "Never" if scenario.payback_years is None else _amount(scenario.payback_years, " years")
    return widgets.key_figures(
        (_amount(scenario.aep_kwh, " kWh"), "a year in the long term (P50)"),
        (_amount(result.p90_kwh, " kWh"), "exceeded nine times in ten (P90)"),
        (f"{scenario.capacity_factor:.1%}", "capacity factor"),
        (payback, "to pay back, at the prices below"),
        (_amount(scenario.co2_kg, " kg"), "of CO₂ avoided a year"),
    )


def _caveats(result: RooftopResult) -> str:
    """Return how far the edge factor moves the energy, if there are several, and what the P90 covers."""
    headline = result.scenario
    energies = [
        scenario.aep_kwh
        for scenario in result.scenarios
        if scenario.case == headline.case and scenario.rated_w == headline.rated_w
    ]
    if len(energies) < 2:
        return WHAT_P90_COVERS
    return (
        f"These are for curve {headline.case} and an edge factor of {headline.factor:.2f}. The edge factor is the "
        f"largest unknown: its range gives {_amount(min(energies), '')} to {_amount(max(energies), ' kWh')}. "
        f"{WHAT_P90_COVERS}"
    )


def _scenarios_tab(result: RooftopResult, context: Context) -> Component:
    rows = [
        {
            "Rated power (W)": scenario.rated_w,
            "Curve": scenario.case,
            "Edge factor": scenario.factor,
            "Rated speed (m/s)": scenario.rated_speed,
            "Energy (kWh a year)": scenario.aep_kwh,
            "Capacity factor (%)": 100 * scenario.capacity_factor,
            "Payback (years)": scenario.payback_years,
            "CO₂ avoided (kg a year)": scenario.co2_kg,
        }
        for scenario in result.scenarios
    ]
    decimals_by_column = {"Rated power (W)": 0, "Edge factor": 2, "Capacity factor (%)": 2}
    return widgets.stack(
        widgets.guidance(f"All {len(rows)} scenarios, for {result.options.area:g} m².", "Click a heading to sort."),
        tables.table(rows, f"{context.site_name} scenarios", decimals_by_column, decimals=1),
        widgets.chart("Power curves", energy_figures.power_curves(result), "The thick one is the headline's."),
    )


def _years_and_months_tab(result: RooftopResult, _: Context) -> Component:
    if result.by_year:
        years = widgets.chart(
            "By year", energy_figures.years(result), "What each whole year of the reference would have given."
        )
    else:
        years = widgets.nothing_to_draw("a whole calendar year of reference")
    months = widgets.chart("By month", energy_figures.months(result), "In a mean year.")
    uncertainty = result.uncertainty
    return widgets.stack(
        widgets.columns(years, months),
        widgets.key_figures(
            (_amount(100 * uncertainty.calibration, "%"), "uncertainty from calibration"),
            (_amount(100 * uncertainty.long_term_mean, "%"), "uncertainty from length of the reference"),
            (_amount(100 * uncertainty.year_to_year, "%"), "uncertainty from any one year"),
        ),
    )


def _calibration_tab(result: RooftopResult, context: Context) -> Component:
    model = result.model
    if context.picked.get("wind") == "range":
        skills = validation.speed_skills(model, result.assessment)
        weibulls = validation.weibull_fits_in_range(model, result.assessment, result.options.absorption)
    else:
        skills = validation.speed_skills(model)
        weibulls = validation.weibull_fits(model)

    rows = []
    for series, label in SERIES_LABELS.items():
        # The measured series has no skill against itself.
        skill = skills.get(series)
        rows.append(
            {
                "Series": f"{label} (chosen)" if series == result.method else label,
                "Energy error (%)": result.assessment.errors.get(series),
                "ME (m/s)": skill.bias if skill else None,
                "MAE (m/s)": skill.mae if skill else None,
                "RMSE (m/s)": skill.rmse if skill else None,
                "Weibull k": weibulls[series].shape,
                "Weibull c (m/s)": weibulls[series].scale,
            }
        )
    taylor_chart = widgets.chart(
        "Taylor diagram",
        validation_figures.taylor(skills),
        "The angle is the correlation; the dotted rings are the error. The measurements stand at 1 on the axis.",
    )
    weibull_chart = widgets.chart(
        "Weibull fits",
        validation_figures.weibulls(weibulls, model.measured_speed),
        "A good calibration lies on the measured.",
    )
    about = "All on held-out hours. The energy error is the mean over the scenarios for this facade, without its sign."
    return widgets.stack(
        widgets.quiet(about),
        tables.table(rows, f"{context.site_name} calibration", {"Energy error (%)": 1}),
        widgets.columns(taylor_chart, weibull_chart),
    )


def _direction_tab(result: RooftopResult, _: Context) -> Component:
    measured, predicted = validation.share_of_hours_in_range(result.model, result.assessment)
    return widgets.columns(
        widgets.chart(
            "Wind roses",
            validation_figures.roses(result),
            f"Of the held-out hours, {measured:.1%} were in range; the prediction is {predicted:.1%}.",
        ),
        widgets.chart(
            "Confusion matrix", validation_figures.confusion(result), "Hours on the diagonal were predicted rightly."
        ),
    )


def _eight_facades_tab(result: RooftopResult, context: Context) -> Component:
    facades = [assess_facade(result.model, result.options, bearing) for bearing in _EIGHT_BEARINGS]
    rows = [
        {
            "Facade (°)": facade.bearing,
            "Hours in range (%)": 100 * float(facade.measured_in_range.mean()),
            "Chosen": SERIES_LABELS[facade.method],
            **{f"{SERIES_LABELS[method]} error (%)": error for method, error in facade.errors.items()},
        }
        for facade in facades
    ]
    about = "The held-out energy error for eight facades. Those that get little wind are the hardest to predict."
    return widgets.stack(widgets.quiet(about), tables.table(rows, f"{context.site_name} facades", decimals=1))


def _nodes_tab(result: RooftopResult, context: Context) -> Component:
    rows = [
        {
            "Node": f"{node.name} (used)" if index == 0 else node.name,
            "Distance (km)": node.distance_km,
            "Correlation": node.as_given.correlation,
            **_error_columns(node.as_given, "as given"),
            **_error_columns(node.mapped, "mapped"),
        }
        for index, node in enumerate(result.model.node_skills)
    ]
    about = "Each node's speed against the measured, as given and after simple mapping. All nodes help with direction."
    decimals_by_column = {"Distance (km)": 1, "Correlation": 3}
    return widgets.stack(widgets.quiet(about), tables.table(rows, f"{context.site_name} nodes", decimals_by_column))


def _error_columns(skill: Skill, qualifier: str) -> dict[str, float]:
    return {
        f"ME, {qualifier} (m/s)": skill.bias,
        f"MAE, {qualifier} (m/s)": skill.mae,
        f"RMSE, {qualifier} (m/s)": skill.rmse,
    }


VIEWS = Views(
    "Rooftop energy",
    answer,
    tabs={
        "scenarios": Tab("Scenarios", _scenarios_tab),
        "time": Tab("Years and months", _years_and_months_tab),
        "calibration": Tab("Speed calibration", _calibration_tab, ("wind",)),
        "direction": Tab("Direction", _direction_tab),
        "facades": Tab("Eight facades", _eight_facades_tab),
        "nodes": Tab("Nodes", _nodes_tab),
    },
    picks={"wind": Pick("Wind", "All wind", lambda _: {"all": "All wind", "range": "Within the facade's range"})},
    in_report=printing("scenarios", "time", "calibration", "facades"),
)
