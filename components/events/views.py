"""The answer and the tabs of the event search."""

import numpy as np
from dash.development.base_component import Component

from analytics import wording
from analytics.clock import iso
from analytics.events import Event, EventResult
from analytics.events.excerpts import cut_excerpts
from analytics.events.preparation.series import Series
from analytics.maths.roses import wind_rose
from analytics.measurements import Quantity
from components.common import tables, widgets, wind_figures
from components.common.views import Context, Pick, Tab, Views, printing, zoomable
from components.events import event_figures, record_figures, window_figures
from components.events.event_figures import event_key

# The unit is that of the channel that the shape is fitted to.
_PARAMETER_HEADINGS = {
    "slope_per_hour": "Slope ({unit} per hour)",
    "change": "Change ({unit})",
    "amplitude": "Amplitude ({unit})",
    "period_minutes": "Period (min)",
    "phase_degrees": "Phase at the start (°)",
    "degrees_turned": "Turned clockwise (°)",
    "duration_minutes": "Middle 80% takes (min)",
    "centre_minutes": "Fastest after (min)",
    "gust_speed": "IEC gust speed ({unit})",
    "rise": "Peak over the base ({unit})",
    "scale": "Size against the example",
    "mean_speed": "Mean speed (m/s)",
    "mean_direction": "Mean direction (°)",
}
# In place of a number of decimals, this has a table show powers of ten.
_POWERS_OF_TEN = -1
_TURBULENCE_CLASS_FLOORS_PERCENT = (0.0, 5.0, 10.0, 15.0, 20.0)


def answer(result: EventResult, context: Context) -> Component:
    """Return the events as a gallery and a table, and the timeline that shows where they lie."""
    timeline = widgets.chart(
        "Timeline",
        event_figures.timeline(result),
        "Numbers mark the events.",
        pointer_hint="Drag to zoom in. To find more like a stretch, select it with the chart's box tool.",
        tools=["zoom2d", "select2d"],
        id=zoomable("events", "timeline"),
    )
    if not result.events:
        advice = widgets.alert("unknown", "Nothing to list", "Widen the filters under the options.")
        return widgets.stack(advice, widgets.card(None, timeline))
    gallery = widgets.chart(
        "",
        event_figures.gallery(result),
        f"{result.search.fitted_track.name}, and the fitted shape.",
        pointer_hint="Click one to see it in context.",
        id={"focuses-chart": "gallery"},
    )
    return widgets.stack(widgets.card("Events", gallery, _event_table(result, context)), widgets.card(None, timeline))


def like_options(result: EventResult, start: str, end: str) -> dict[str, str]:
    """Return the changes of options that search for more like a stretch of the channel that is on show."""
    changes = {"shape": "like", "like_from": start, "like_to": end, "size_from": "", "size_to": ""}
    # An example is always taken from the first channel.
    if result.search.fitted_index != 0:
        changes["channels"] = result.search.fitted_track.name
    return changes


def _event_table(result: EventResult, context: Context) -> Component:
    rows = [_event_row(result, rank, event) for rank, event in enumerate(result.events, 1)]
    decimals_by_column = {heading: 0 for heading in rows[0] if heading.endswith(("(°)", "(min)"))}
    decimals_by_column |= {"Total variation": _POWERS_OF_TEN, "With outliers": _POWERS_OF_TEN}
    download_name = f"{context.site_name} {result.options.shape} events"
    return tables.table(rows, download_name, decimals_by_column, clickable=True, id={"focuses": "events"})


def _event_row(result: EventResult, rank: int, event: Event) -> dict[str, object]:
    unit = result.search.fitted_track.quantity.unit or "own unit"
    row: dict[str, object] = {
        "id": event_key(event),
        "Rank": rank,
        "Start": tables.local_time(event.start, result.options.timezone),
        **{_PARAMETER_HEADINGS[name].format(unit=unit): value for name, value in event.parameters.items()},
        f"Residual ({unit})": event.residual,
        "Total variation": event.total_variation,
    }
    if result.options.remove_outliers:
        row["With outliers"] = event.total_variation_with_outliers
        row["Outliers"] = event.outliers
    return row


def _one_event_tab(result: EventResult, context: Context) -> Component:
    if not result.events:
        return widgets.nothing_to_draw("an event")
    picked_key = context.picked.get("focus")
    event = next((event for event in result.events if event_key(event) == picked_key), result.events[0])
    (excerpt,) = cut_excerpts(result.search, [event])
    tracks = result.search.series.tracks

    detail = widgets.chart(
        f"{tables.local_time(event.start, result.options.timezone)}: {result.describe(event)}",
        event_figures.detail(result, event, excerpt),
        f"{wording.listed(track.name for track in tracks)}. The event is shaded.",
    )
    cloud = None
    if len(tracks) > 1 and context.is_live:
        cloud = widgets.chart(
            "What the shape leaves",
            event_figures.residual_cloud(result, excerpt),
            "The lines are the principal axes, to two deviations. "
            "The smaller the cloud, the lower the total variation.",
        )
    return widgets.stack(detail, _event_links(result, event, context), cloud)


def _event_links(result: EventResult, event: Event, context: Context) -> Component:
    start = iso(event.start) or ""
    end = iso(event.end) or ""
    more_like_this = None
    if context.page_url:
        address = context.page_url(**like_options(result, start, end))
        more_like_this = widgets.link_button("More like this", address, variant="light")
    return widgets.row(more_like_this, context.download("This event’s rows", "event.csv", start=start))


def _all_windows_tab(result: EventResult, _: Context) -> Component:
    scan = result.scan
    how_to_read = "Of all windows, once the shape is taken out. Lower is steadier."
    varies = scan.total_variation_with_outliers > 0
    if result.options.remove_outliers and varies.any():
        removed = scan.outliers.mean() / result.search.window_rows
        lowered_by = 1 - np.median(scan.total_variation[varies] / scan.total_variation_with_outliers[varies])
        how_to_read += (
            f" Removing {removed:.1%} of the rows as outliers lowers the total variation by a median {lowered_by:.0%}."
        )
    return widgets.stack(
        widgets.chart("Total variation and residual", window_figures.distributions(result), how_to_read),
        widgets.chart(
            "The extremes", window_figures.extremes(result), "Five windows of each kind, about their own means."
        ),
    )


def _record_tab(result: EventResult, _: Context) -> Component:
    series = result.search.series
    singly = widgets.chart("Each channel", record_figures.histograms(series.tracks), "Of the rows that were searched.")
    in_pairs = None
    if len(series.tracks) > 1:
        in_pairs = widgets.chart(
            "In pairs", record_figures.pair_histograms(series.tracks), "The stronger the colour, the commoner."
        )
    return widgets.stack(singly, in_pairs, widgets.columns(*_roses(series), least_width=360))


def _roses(series: Series) -> list[Component]:
    """Return roses of the wind and of its turbulence in the searched rows; none without both speed and direction."""
    is_searched = np.isfinite(series.tracks[0].values)
    direction = np.where(is_searched, series.direction, np.nan)
    if not (np.isfinite(direction) & np.isfinite(series.speed)).any():
        return []
    figure = wind_figures.roses({"Wind": wind_rose(series.speed, direction)})
    charts = [widgets.chart("Wind rose", figure, "How often the wind comes from each side, and how fast.")]
    for track in series.tracks:
        if track.quantity == Quantity.TURBULENCE_INTENSITY:
            rose = wind_rose(100 * track.values, direction, class_floors=_TURBULENCE_CLASS_FLOORS_PERCENT)
            figure = wind_figures.roses({"Turbulence intensity": rose}, unit="%")
            charts.append(widgets.chart("Turbulence rose", figure, "Dark sectors have wakes or obstacles upwind."))
    return charts


def _event_choices(result: EventResult) -> dict[str, str]:
    return {
        event_key(event): f"{rank}. {tables.local_time(event.start, result.options.timezone)}"
        for rank, event in enumerate(result.events, 1)
    }


VIEWS = Views(
    "Event search",
    answer,
    tabs={
        "event": Tab("One event", _one_event_tab, ("focus",)),
        "variation": Tab("All windows", _all_windows_tab),
        "record": Tab("The record", _record_tab),
    },
    picks={"focus": Pick("Event", "The first", _event_choices)},
    zooms={"timeline": lambda result, _, zoom: event_figures.timeline(result, zoom)},
    in_report=printing("event"),
)
