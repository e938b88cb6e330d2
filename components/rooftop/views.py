"""What the rooftop study shows."""

import numpy as np
from dash.development.base_component import Component

from analytics.rooftop import RooftopResult
from analytics.rooftop.directions import facade_range
from analytics.rooftop.result import UNCERTAINTY_INCLUDES
from components.common import tables, widgets
from components.common.views import Context, Pick, Tab, Views, printing
from components.rooftop import figures
from components.rooftop.figures import SERIES


def _amount(value: float | None, unit: str) -> str:
    if value is None or not np.isfinite(value):
        return "Not known"
    return f"{value:,.{0 if value >= 20 else 1}f}{unit}"


def answer(result: RooftopResult, context: Context) -> Component:
    scenario = result.scenario
    first, last = facade_range(result.facade, result.options.absorption)
    alike = [s.aep_kwh for s in result.scenarios if (s.case, s.rated_w) == (scenario.case, scenario.rated_w)]
    spread = (
        f"These are for curve {scenario.case} and an edge factor of {scenario.factor:.2f}. The edge factor is the "
        f"largest unknown: its range gives {_amount(min(alike), '')} to {_amount(max(alike), ' kWh')}. "
    )
    return widgets.stack(
        widgets.cautions(result.warnings),
        widgets.card(
            None,
            widgets.key_figures(
                (_amount(scenario.aep_kwh, " kWh"), "a year in the long term (P50)"),
                (_amount(result.p90_kwh, " kWh"), "exceeded nine times in ten (P90)"),
                (f"{scenario.capacity_factor:.1%}", "capacity factor"),
                (
                    _amount(scenario.payback_years, " years") if scenario.payback_years is not None else "Never",
                    "to pay back, at the prices below",
                ),
                (_amount(scenario.co2_kg, " kg"), "of CO₂ avoided a year"),
            ),
            widgets.quiet((spread if len(alike) > 1 else "") + UNCERTAINTY_INCLUDES),
        ),
        widgets.card(
            None,
            widgets.columns(
                widgets.chart(
                    "The building in its wind",
                    figures.building(result),
                    f"The facade takes wind from {first:g}° to {last:g}°.",
                ),
                widgets.chart(
                    "Every facade",
                    figures.sweep(result),
                    f"The best faces {result.best_facade:g}°. All are drawn with this facade's edge factor.",
                ),
                least_width=360,
            ),
        ),
    )


def _scenarios(result: RooftopResult, context: Context) -> Component:
    rows = [
        {
            "Rated power (W)": each.rated_w,
            "Curve": each.case,
            "Edge factor": each.factor,
            "Rated speed (m/s)": each.rated_speed,
            "Energy (kWh a year)": each.aep_kwh,
            "Capacity factor (%)": 100 * each.capacity_factor,
            "Payback (years)": each.payback_years,
            "CO₂ avoided (kg a year)": each.co2_kg,
        }
        for each in result.scenarios
    ]
    places = {"Rated power (W)": 0, "Edge factor": 2, "Capacity factor (%)": 2}
    return widgets.stack(
        widgets.guidance(f"All {len(rows)} scenarios, for {result.options.area:g} m².", "Click a heading to sort."),
        tables.table(rows, f"{context.site_name} scenarios", places, decimals=1),
        widgets.chart("Power curves", figures.power_curves(result), "The thick one is the headline's."),
    )


def _in_time(result: RooftopResult, _: Context) -> Component:
    parts = {"calibration": "calibration", "long_term_mean": "length of the reference", "year_to_year": "any one year"}
    return widgets.stack(
        widgets.columns(
            widgets.chart("By year", figures.years(result), "What each whole year of the reference would have given.")
            if result.by_year
            else widgets.nothing_to_draw("a whole calendar year of reference"),
            widgets.chart("By month", figures.months(result), "In a mean year."),
        ),
        widgets.key_figures(
            *(
                (_amount(100 * result.uncertainty[key], "%"), f"uncertainty from {words}")
                for key, words in parts.items()
            )
        ),
    )


def _calibration(result: RooftopResult, context: Context) -> Component:
    in_range = context.picked.get("wind") == "range"
    skills, weibulls = result.speed_skills(in_range=in_range), result.weibulls(in_range=in_range)
    rows = [
        {
            "Series": name + (" (chosen)" if key == result.method else ""),
            "Energy error (%)": result.chosen.errors.get(key),
            "ME (m/s)": skills[key].bias if key in skills else None,
            "MAE (m/s)": skills[key].mae if key in skills else None,
            "RMSE (m/s)": skills[key].rmse if key in skills else None,
            "Weibull k": weibulls[key][0],
            "Weibull c (m/s)": weibulls[key][1],
        }
        for key, name in SERIES.items()
    ]
    about = "All on held-out hours. The energy error is the mean over the scenarios for this facade, without its sign."
    taylor = "The angle is the correlation; the dotted rings are the error. The measurements stand at 1 on the axis."
    return widgets.stack(
        widgets.quiet(about),
        tables.table(rows, f"{context.site_name} calibration", {"Energy error (%)": 1}),
        widgets.columns(
            widgets.chart("Taylor diagram", figures.taylor(result, in_range=in_range), taylor),
            widgets.chart(
                "Weibull fits", figures.weibulls(result, in_range=in_range), "A good calibration lies on the measured."
            ),
        ),
    )


def _direction(result: RooftopResult, _: Context) -> Component:
    measured, predicted = result.hours_in_range()
    how = f"Of the held-out hours, {measured:.1%} were in range; the prediction is {predicted:.1%}."
    return widgets.columns(
        widgets.chart("Wind roses", figures.roses(result), how),
        widgets.chart("Confusion matrix", figures.confusion(result), "Hours on the diagonal were predicted rightly."),
    )


def _facades(result: RooftopResult, context: Context) -> Component:
    facades = [result.facing(bearing) for bearing in range(0, 360, 45)]
    rows = [
        {
            "Facade (°)": each.bearing,
            "Hours in range (%)": 100 * float(each.measured_share.mean()),
            "Chosen": SERIES[each.method],
            **{f"{SERIES[method]} error (%)": error for method, error in each.errors.items()},
        }
        for each in facades
    ]
    about = "The held-out energy error for eight facades. Those that get little wind are the hardest to predict."
    return widgets.stack(widgets.quiet(about), tables.table(rows, f"{context.site_name} facades", decimals=1))


def _nodes(result: RooftopResult, context: Context) -> Component:
    rows = [
        {
            "Node": node.name + ("" if place else " (used)"),
            "Distance (km)": node.distance_km,
            "Correlation": node.raw.correlation,
            **{
                f"{name}, {kind} (m/s)": getattr(scores, part)
                for kind, scores in (("as given", node.raw), ("mapped", node.mapped))
                for name, part in (("ME", "bias"), ("MAE", "mae"), ("RMSE", "rmse"))
            },
        }
        for place, node in enumerate(result.trained.nodes)
    ]
    about = "Each node's speed against the measured, as given and after simple mapping. All nodes help with direction."
    places = {"Distance (km)": 1, "Correlation": 3}
    return widgets.stack(widgets.quiet(about), tables.table(rows, f"{context.site_name} nodes", places))


VIEWS = Views(
    "Rooftop energy",
    answer,
    tabs={
        "scenarios": Tab("Scenarios", _scenarios),
        "time": Tab("Years and months", _in_time),
        "calibration": Tab("Speed calibration", _calibration, ("wind",)),
        "direction": Tab("Direction", _direction),
        "facades": Tab("Eight facades", _facades),
        "nodes": Tab("Nodes", _nodes),
    },
    picks={"wind": Pick("Wind", "All wind", lambda _: {"all": "All wind", "range": "Within the facade's range"})},
    in_report=printing("scenarios", "time", "calibration", "facades"),
)
