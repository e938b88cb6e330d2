"""What the event search shows."""

import numpy as np
from dash.development.base_component import Component

from analytics import wording
from analytics.clock import iso
from analytics.events import Event, EventResult
from analytics.events.shapes import PARAMETERS
from analytics.maths.roses import wind_rose
from analytics.measurements import Quantity
from components.common import tables, widgets, wind_figures
from components.common.views import Context, Pick, Tab, Views, printing, zoomable
from components.events import figures
from components.events.figures import key_of

_TURBULENCE_CLASSES = (0.0, 5.0, 10.0, 15.0, 20.0)


def _rows(result: EventResult) -> list[dict[str, object]]:
    zone, unit = result.options.timezone, result.search.track.quantity.unit or "own unit"
    headings = {**PARAMETERS, "mean_speed": "Mean speed (m/s)", "mean_direction": "Mean direction (°)"}

    def variation(event: Event) -> dict[str, object]:
        before = {"With outliers": event.total_variation_with_outliers, "Outliers": event.outliers}
        return {"Total variation": event.total_variation, **(before if result.options.remove_outliers else {})}

    return [
        {
            "id": key_of(event),
            "Rank": rank,
            "Start": tables.local_time(event.start, zone),
            **{headings[name].format(unit): value for name, value in event.parameters.items()},
            f"Residual ({unit})": event.residual,
            **variation(event),
        }
        for rank, event in enumerate(result.events, 1)
    ]


def answer(result: EventResult, context: Context) -> Component:
    hint = "Drag to zoom in. To find more like a stretch, select it with the chart's box tool."
    timeline = widgets.chart(
        "Timeline",
        figures.timeline(result),
        "Numbers mark the events.",
        pointer_hint=hint,
        tools=["zoom2d", "select2d"],
        id=zoomable("events", "timeline"),
    )
    if not result.events:
        advice = widgets.alert("unknown", "Nothing to list", "Widen the filters under the options.")
        return widgets.stack(advice, widgets.card(None, timeline))
    name = f"{context.site_name} {result.options.shape} events"
    rows = _rows(result)
    places = {heading: 0 for heading in rows[0] if heading.endswith(("(°)", "(min)"))}
    places |= {"Total variation": -1, "With outliers": -1}
    gallery = widgets.chart(
        "",
        figures.gallery(result),
        f"{result.search.track.name}, and the fitted shape.",
        pointer_hint="Click one to see it in context.",
        id={"focuses-chart": "gallery"},
    )
    return widgets.stack(
        widgets.card("Events", gallery, tables.table(rows, name, places, clickable=True, id={"focuses": "events"})),
        widgets.card(None, timeline),
    )


def like_options(result: EventResult, start: str, end: str) -> dict[str, str]:
    """The changes that search for more like a stretch of the channel that is on show."""
    search = result.search
    options = {"shape": "like", "like_from": start, "like_to": end, "size_from": "", "size_to": ""}
    return options | ({"channels": search.track.name} if search.target else {})


def _event(result: EventResult, context: Context) -> Component:
    if not result.events:
        return widgets.nothing_to_draw("an event")
    event = next((each for each in result.events if key_of(each) == context.picked.get("focus")), result.events[0])
    start = tables.local_time(event.start, result.options.timezone)
    links = [context.download("This event’s rows", "event.csv", start=iso(event.start) or "")]
    if context.page_url:
        like = like_options(result, iso(event.start) or "", iso(event.end) or "")
        links.insert(0, widgets.link_button("More like this", context.page_url(**like), variant="light"))
    names = wording.listed(track.name for track in result.search.series.tracks)
    how = "The lines are the principal axes, to two deviations. The smaller the cloud, the lower the total variation."
    return widgets.stack(
        widgets.chart(
            f"{start}: {result.describe(event)}", figures.detail(result, event), f"{names}. The event is shaded."
        ),
        widgets.row(*links),
        widgets.chart("What the shape leaves", figures.scatter(result, event), how)
        if len(result.search.series.tracks) > 1 and context.is_live
        else None,
    )


def _variation(result: EventResult, _: Context) -> Component:
    scan = result.scan
    how = "Of all windows, once the shape is taken out. Lower is steadier."
    if result.options.remove_outliers and (known := scan.with_outliers > 0).any():
        lower = 1 - np.median(scan.total_variation[known] / scan.with_outliers[known])
        removed = scan.outliers.mean() / result.search.rows
        how += f" Removing {removed:.1%} of the rows as outliers lowers the total variation by a median {lower:.0%}."
    return widgets.stack(
        widgets.chart("Total variation and residual", figures.distributions(result), how),
        widgets.chart("The extremes", figures.extremes(result), "Five windows of each kind, about their own means."),
    )


def _record(result: EventResult, _: Context) -> Component:
    series = result.search.series
    direction = np.where(np.isfinite(series.tracks[0].values), series.direction, np.nan)
    roses = []
    if np.isfinite(direction + series.speed).any():
        figure = wind_figures.roses({"Wind": wind_rose(series.speed, direction)})
        roses.append(widgets.chart("Wind rose", figure, "How often the wind comes from each side, and how fast."))
        for track in series.tracks:
            if track.quantity == Quantity.TURBULENCE_INTENSITY:
                rose = wind_rose(100 * track.values, direction, class_floors=_TURBULENCE_CLASSES)
                figure = wind_figures.roses({"Turbulence intensity": rose}, unit="%")
                roses.append(widgets.chart("Turbulence rose", figure, "Dark sectors have wakes or obstacles upwind."))
    return widgets.stack(
        widgets.chart("Each channel", figures.histograms(series.tracks), "Of the rows that were searched."),
        widgets.chart("In pairs", figures.pair_histograms(series.tracks), "The stronger the colour, the commoner.")
        if len(series.tracks) > 1
        else None,
        widgets.columns(*roses, least_width=360),
    )


def _choices(result: EventResult) -> dict[str, str]:
    zone = result.options.timezone
    return {key_of(e): f"{rank}. {tables.local_time(e.start, zone)}" for rank, e in enumerate(result.events, 1)}


VIEWS = Views(
    "Event search",
    answer,
    tabs={
        "event": Tab("One event", _event, ("focus",)),
        "variation": Tab("All windows", _variation),
        "record": Tab("The record", _record),
    },
    picks={"focus": Pick("Event", "The first", _choices)},
    zooms={"timeline": lambda result, _, zoom: figures.timeline(result, zoom)},
    in_report=printing("event"),
)
