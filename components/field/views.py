"""The answer and the tabs of the wind field study, for its page and for the report."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from dash.development.base_component import Component

from analytics import wording
from analytics.clock import parse_zone
from analytics.field import FieldResult
from analytics.field.tuning.validation import METHODS
from analytics.field.wording import describe_error
from analytics.measurements import Quantity
from components.common import tables, widgets
from components.common.views import Context, Pick, Tab, Views, printing, zoomable
from components.common.wind_figures import Zoom
from components.field import figures
from components.field.farm_map import farm_map

#: A sensor that was replaced for less of the time is not named in the answer. A judgement.
_LEAST_SHARE_TO_NAME = 0.02
#: A day counts as whole if it has more than this share of the longest day's rows, as one with a clock change has.
_WHOLE_DAY_SHARE = 0.9
_FORM_OF_DEGREE = ("Uniform", "A plane", "Curved")


def answer(result: FieldResult, context: Context) -> Component:
    """Show the errors to expect of a virtual sensor, and which sensors were replaced."""
    key_figures = []
    for quantity in result.estimated:
        virtual_sensor = _error_in_words(result, quantity, "kalman")
        farm_mean = _error_in_words(result, quantity, "farm_mean")
        key_figures.append((virtual_sensor, f"error in {quantity} (RMSE); the farm mean's is {farm_mean}"))
    key_figures.append((_FORM_OF_DEGREE[result.degree], f"is the field that predicts best (degree {result.degree})"))
    download = context.download("Repaired series of all turbines", "repaired.csv")
    return widgets.stack(
        widgets.cautions(result.warnings),
        widgets.card(None, widgets.key_figures(*key_figures), widgets.row(_replaced_in_words(result), download)),
    )


def _error_in_words(result: FieldResult, quantity: Quantity, method: str) -> str:
    rmse = result.rmse(quantity)[method]
    return "Not known" if np.isnan(rmse) else describe_error(rmse, quantity)


def _replaced_in_words(result: FieldResult) -> str:
    replaced = []
    for turbine in _most_replaced_first(result):
        for quantity, fit in result.estimated.items():
            share = fit.replaced_shares[turbine]
            if share >= _LEAST_SHARE_TO_NAME:
                replaced.append(f"{result.farm.names[turbine]}'s {quantity} ({share:.0%})")
    if not replaced:
        return "No sensor was out for long."
    return f"Estimated for part of the time: {wording.listed(replaced, 6)}."


def _most_replaced_first(result: FieldResult) -> list[int]:
    """Return the turbines, by the share of time that their speed and direction together were replaced."""
    shares = np.sum([fit.replaced_shares for fit in result.estimated.values()], axis=0)
    return np.argsort(-shares, kind="stable").tolist()


def _rows_by_day(result: FieldResult) -> dict[str, slice]:
    """Return the rows of each day on the site's clock that has any reading, by its date."""
    days = result.farm.time.tz_convert(parse_zone(result.options.timezone)).tz_localize(None).normalize()
    day_changes = np.flatnonzero(days[1:] != days[:-1]) + 1
    leading_fit = next(iter(result.estimated.values()))
    rows_by_day = {}
    for start, stop in pairwise([0, *day_changes.tolist(), len(days)]):
        if leading_fit.field.has_readings[:, start:stop].any():
            rows_by_day[f"{pd.Timestamp(days[start]):%Y-%m-%d}"] = slice(start, stop)
    return rows_by_day


def _picked_day(result: FieldResult, context: Context) -> slice:
    """Return the rows of the day that the user has picked, or else of the last whole day."""
    rows_by_day = _rows_by_day(result)
    picked = context.picked.get("day", "")
    if picked in rows_by_day:
        return rows_by_day[picked]
    longest = max(rows.stop - rows.start for rows in rows_by_day.values())
    whole_days = [rows for rows in rows_by_day.values() if rows.stop - rows.start > _WHOLE_DAY_SHARE * longest]
    return whole_days[-1]


def _picked_turbine(result: FieldResult, context: Context) -> str:
    """Return the name of the turbine that the user has picked, or else of the most replaced."""
    return context.picked.get("focus") or result.farm.names[_most_replaced_first(result)[0]]


def _map_tab(result: FieldResult, context: Context) -> Component:
    rows = _picked_day(result, context)
    heading = ""
    if not context.is_live:
        # The report prints only the first frame.
        heading = f"At {tables.local_time(result.farm.time[rows.start], result.options.timezone)}"
    return widgets.chart(
        heading,
        farm_map(result, rows),
        "Arrows fly with the wind. An orange one alone stands in for a failed sensor.",
        pointer_hint="Click a turbine for its series.",
        id={"focuses-chart": "map"},
    )


def _series_figure(result: FieldResult, context: Context, zoom: Zoom = None) -> go.Figure:
    return figures.turbine_series(result, _picked_turbine(result, context), zoom)


def _series_tab(result: FieldResult, context: Context) -> Component:
    name = _picked_turbine(result, context)
    return widgets.stack(
        widgets.chart(
            name,
            _series_figure(result, context),
            "The estimate never sees this turbine's readings.",
            pointer_hint="Drag to zoom in; close up, it shows its 95% band.",
            id=zoomable("field", "series"),
        ),
        context.download(f"Repaired series of {name}", "repaired.csv", turbine=name),
    )


def _turbines_tab(result: FieldResult, context: Context) -> Component:
    rows = []
    for turbine in _most_replaced_first(result):
        name = result.farm.names[turbine]
        row: dict[str, object] = {"id": name, "Turbine": name}
        for quantity, fit in result.estimated.items():
            row[f"{quantity.capitalize()} replaced (% of time)"] = 100 * fit.replaced_shares[turbine]
            row[quantity.labelled(f"{quantity.capitalize()} error")] = fit.scores.rmse_by_turbine["kalman"][turbine]
        rows.append(row)
    return widgets.stack(
        widgets.quiet("The most replaced first. An error is empty where there were no healthy readings to score on."),
        tables.table(rows, f"{context.site_name} turbines", clickable=True, id={"focuses": "turbines"}),
    )


def _validation_tab(result: FieldResult, context: Context) -> Component:
    since = wording.date(result.scored_from, result.options.timezone)
    chosen_models = [
        f"{quantity.capitalize()}: {fit.sensors.model.in_words}. "
        f"Its 95% band held {fit.scores.within_band:.0%} of the readings."
        for quantity, fit in result.estimated.items()
    ]
    return widgets.stack(
        widgets.quiet(f"Each turbine was left out and predicted from {since} on, with what was learnt before then."),
        tables.table(_score_rows(result), f"{context.site_name} validation", decimals=3),
        widgets.bullets(chosen_models),
        widgets.quiet("The models that were tried, on the earlier data. A richer one must be 1% better to be chosen."),
        tables.table(_trial_rows(result), f"{context.site_name} models", decimals=3),
    )


def _score_rows(result: FieldResult) -> list[dict[str, object]]:
    rows = []
    for method, method_name in METHODS.items():
        row: dict[str, object] = {"Method": method_name}
        for quantity, fit in result.estimated.items():
            row[quantity.labelled(f"{quantity.capitalize()} RMSE")] = fit.scores.rmse[method]
        rows.append(row)
    return rows


def _trial_rows(result: FieldResult) -> list[dict[str, object]]:
    """Return a row for each model that was tried: for each quantity the chosen one, and then the rest by error."""
    rows: list[dict[str, object]] = []
    for quantity, fit in result.estimated.items():
        chosen_model = fit.sensors.model
        for trial in sorted(fit.trials, key=lambda trial: (trial.model != chosen_model, trial.rmse)):
            model = trial.model
            rows.append(
                {
                    "Quantity": quantity.capitalize(),
                    "Degree": model.degree,
                    "Sub-farms": model.subfarms,
                    "Level noise": f"{model.level_noise:g}",
                    "Slope noise": f"{model.slope_noise:g}" if model.degree else "",
                    "RMSE": trial.rmse,
                    "Chosen": "Chosen" if model == chosen_model else "",
                }
            )
    return rows


def _deficits_tab(result: FieldResult, _: Context) -> Component:
    if result.deficits is None or not np.isfinite(result.deficits).any():
        return widgets.nothing_to_draw("speed and direction, and some hours of wind from each sector")
    return widgets.chart(
        "Mean speed deficit by sector",
        figures.speed_deficits(result.deficits, result.farm.names),
        "Against the windiest turbines of each sector. Dark patches are wakes; a dark row is terrain, or the sensor.",
    )


VIEWS = Views(
    "Wind field",
    answer,
    tabs={
        "map": Tab("Map", _map_tab, ("day",)),
        "series": Tab("One turbine", _series_tab, ("focus",)),
        "turbines": Tab("All turbines", _turbines_tab),
        "validation": Tab("Validation", _validation_tab),
        "deficits": Tab("Speed deficit", _deficits_tab),
    },
    picks={
        "day": Pick("Day", "The last whole one", lambda result: {day: day for day in _rows_by_day(result)}),
        "focus": Pick("Turbine", "The most replaced", lambda result: {name: name for name in result.farm.names}),
    },
    zooms={"series": _series_figure},
    in_report=printing("map", "series", "turbines", "validation", "deficits"),
    idle_tabs=lambda result: ("map",) if result.farm.metres is None else (),
)
