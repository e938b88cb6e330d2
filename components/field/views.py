"""What the wind field study shows."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from dash.development.base_component import Component

from analytics import wording
from analytics.clock import parse_zone
from analytics.field import FieldResult
from analytics.field.tuning import METHODS
from analytics.measurements import Quantity
from components.common import tables, widgets
from components.common.views import Context, Pick, Tab, Views, printing, zoomable
from components.common.wind_figures import Zoom
from components.field import figures

_WORTH_NAMING = 0.02
_FORMS = ("Uniform", "A plane", "Curved")


def _by_need(result: FieldResult) -> list[int]:
    """The places, from the most replaced to the least."""
    shares = np.sum([result.replaced_shares(quantity) for quantity in result.estimated], axis=0)
    return np.argsort(-shares, kind="stable").tolist()


def _turbine(result: FieldResult, context: Context) -> str:
    return context.picked.get("focus") or result.farm.names[_by_need(result)[0]]


def answer(result: FieldResult, context: Context) -> Component:
    def size(quantity: Quantity, method: str) -> str:
        value = result.rmse(quantity)[method]
        return "Not known" if np.isnan(value) else f"{value:.1f}°" if quantity.is_circular else f"{value:.2f} m/s"

    errors = [
        (size(quantity, "kalman"), f"error in {quantity} (RMSE); the farm mean's is {size(quantity, 'farm_mean')}")
        for quantity in result.estimated
    ]
    shares = {quantity: result.replaced_shares(quantity) for quantity in result.estimated}
    replaced = [
        f"{result.farm.names[place]}'s {quantity} ({share:.0%})"
        for place in _by_need(result)
        for quantity in result.estimated
        if (share := shares[quantity][place]) >= _WORTH_NAMING
    ]
    summary = (
        f"Estimated for part of the time: {wording.listed(replaced, 6)}." if replaced else "No sensor was out for long."
    )
    return widgets.stack(
        widgets.cautions(result.warnings),
        widgets.card(
            None,
            widgets.key_figures(
                *errors, (_FORMS[result.degree], f"is the field that predicts best (degree {result.degree})")
            ),
            widgets.row(summary, context.download("Repaired series of all turbines", "repaired.csv")),
        ),
    )


def _turbines(result: FieldResult, context: Context) -> Component:
    columns = {}
    for quantity, own in result.estimated.items():
        columns[f"{quantity.capitalize()} replaced (% of time)"] = 100 * result.replaced_shares(quantity)
        columns[quantity.labelled(f"{quantity.capitalize()} error")] = np.sqrt(own.scores.squares["kalman"])
    names = result.farm.names
    rows = [
        {"id": names[place], "Turbine": names[place], **{heading: own[place] for heading, own in columns.items()}}
        for place in _by_need(result)
    ]
    return widgets.stack(
        widgets.quiet("The most replaced first. An error is empty where there were no healthy readings to score on."),
        tables.table(rows, f"{context.site_name} turbines", clickable=True, id={"focuses": "turbines"}),
    )


def _days(result: FieldResult) -> dict[str, slice]:
    """The rows of each day on the site's clock that has any reading."""
    days = result.farm.time.tz_convert(parse_zone(result.options.timezone)).tz_localize(None).normalize()
    edges = np.r_[0, np.flatnonzero(days[1:] != days[:-1]) + 1, len(days)].tolist()
    informed = next(iter(result.estimated.values())).field.informed
    return {f"{pd.Timestamp(days[a]):%Y-%m-%d}": slice(a, b) for a, b in pairwise(edges) if informed[:, a:b].any()}


def _map(result: FieldResult, context: Context) -> Component:
    days = _days(result)
    longest = max(rows.stop - rows.start for rows in days.values())
    rows = days.get(context.picked.get("day", "")) or [r for r in days.values() if r.stop - r.start > 0.9 * longest][-1]
    how = "Arrows fly with the wind. An orange one alone stands in for a failed sensor."
    hint = "Click a turbine for its series."
    heading = (
        "" if context.is_live else f"At {tables.local_time(result.farm.time[rows.start], result.options.timezone)}"
    )
    return widgets.chart(heading, figures.farm_map(result, rows), how, pointer_hint=hint, id={"focuses-chart": "map"})


def _series_figure(result: FieldResult, context: Context, zoom: Zoom = None) -> go.Figure:
    return figures.series(result, _turbine(result, context), zoom)


def _series(result: FieldResult, context: Context) -> Component:
    name = _turbine(result, context)
    how = "The estimate never sees this turbine's readings."
    hint = "Drag to zoom in; close up, it shows its 95% band."
    return widgets.stack(
        widgets.chart(name, _series_figure(result, context), how, pointer_hint=hint, id=zoomable("field", "series")),
        context.download(f"Repaired series of {name}", "repaired.csv", turbine=name),
    )


def _validation(result: FieldResult, context: Context) -> Component:
    scores = [
        {"Method": words, **{q.labelled(f"{q.capitalize()} RMSE"): result.rmse(q)[method] for q in result.estimated}}
        for method, words in METHODS.items()
    ]
    trials = [
        {
            "Quantity": quantity.capitalize(),
            "Degree": trial.model.degree,
            "Sub-farms": trial.model.subfarms,
            "Level noise": f"{trial.model.level_noise:g}",
            "Slope noise": f"{trial.model.slope_noise:g}" if trial.model.degree else "",
            "RMSE": trial.rmse,
            "Chosen": "Chosen" if trial.model == own.sensors.model else "",
        }
        for quantity, own in result.estimated.items()
        for trial in sorted(own.trials, key=lambda each: (each.model != own.sensors.model, each.rmse))
    ]
    choices = [
        f"{quantity.capitalize()}: {own.sensors.model.in_words}. "
        f"Its 95% band held {own.scores.within_band:.0%} of the readings."
        for quantity, own in result.estimated.items()
    ]
    since = wording.date(result.scored_from, result.options.timezone)
    return widgets.stack(
        widgets.quiet(f"Each turbine was left out and predicted from {since} on, with what was learnt before then."),
        tables.table(scores, f"{context.site_name} validation", decimals=3),
        widgets.bullets(choices),
        widgets.quiet("The models that were tried, on the earlier data. A richer one must be 1% better to be chosen."),
        tables.table(trials, f"{context.site_name} models", decimals=3),
    )


def _deficits(result: FieldResult, _: Context) -> Component:
    if Quantity.SPEED not in result.estimated or not np.isfinite(result.deficits()).any():
        return widgets.nothing_to_draw("speed and direction, and some hours of wind from each sector")
    how = "Against the windiest turbines of each sector. Dark patches are wakes; a dark row is terrain, or the sensor."
    return widgets.chart("Mean speed deficit by sector", figures.deficits(result), how)


VIEWS = Views(
    "Wind field",
    answer,
    tabs={
        "map": Tab("Map", _map, ("day",)),
        "series": Tab("One turbine", _series, ("focus",)),
        "turbines": Tab("All turbines", _turbines),
        "validation": Tab("Validation", _validation),
        "deficits": Tab("Speed deficit", _deficits),
    },
    picks={
        "day": Pick("Day", "The last whole one", lambda result: {day: day for day in _days(result)}),
        "focus": Pick("Turbine", "The most replaced", lambda result: {name: name for name in result.farm.names}),
    },
    zooms={"series": _series_figure},
    in_report=printing("map", "series", "turbines", "validation", "deficits"),
    idle_tabs=lambda result: ("map",) if result.farm.metres is None else (),
)
