"""What the data page says about a record: the summary, its channels, its flags and its layout."""

from collections.abc import Sequence

import numpy as np
from dash.development.base_component import Component

from analytics import wording
from analytics.lag import ClockCheck
from analytics.layout import Layout
from analytics.measurements import Quantity
from analytics.quality import Rule
from analytics.quality.summary import Summary
from analytics.reference import ReferenceNode
from components.common import tables, widgets
from components.data import figures as data_figures
from components.data.figures import RULE_WORDS

_STATISTICS = {Quantity.SPEED_STD, Quantity.SPEED_MIN, Quantity.SPEED_MAX, Quantity.DIRECTION_STD}
_MOST_CHANNELS = 2500
_CLEAR_SHIFT_MINUTES = 45


def headline(summary: Summary, zone: str) -> Component:
    wind = [each for each in summary.channels if each.channel.quantity.is_wind]
    sensors = len({each.channel.sensor for each in wind})
    valid = sum(each.valid for each in wind)
    present = np.mean([each.coverage for each in wind]) if wind else 0.0
    flagged = sum(each.flagged for each in wind) / max(valid, 1)
    return widgets.title(
        f"{wording.counted(sensors, 'wind sensor')} {wording.period(summary.start, summary.end + summary.step, zone)}",
        f"{wording.counted(summary.rows, 'row')}, {wording.duration(summary.step)} apart. {present:.1%} of the wind "
        f"values are present, and {flagged:.1%} of those are flagged. Times are in {zone}.",
    )


def channels(summary: Summary, site_name: str) -> Component:
    rows = [
        {
            "Sensor": each.channel.sensor,
            "Column": each.channel.column,
            "Quantity": data_figures.quantity_words(each.channel),
            "Height (m)": each.channel.height_m,
            "Valid": each.valid,
            "Mean": each.mean,
            "Unit": each.channel.quantity.unit,
            "Coverage (%)": 100 * each.coverage,
            "Flagged": each.flagged,
        }
        for each in sorted(summary.channels, key=lambda each: list(Quantity).index(each.channel.quantity))[
            :_MOST_CHANNELS
        ]
    ]
    how = widgets.quiet("Means are after unit conversion and before quality flags; those of directions are circular.")
    return widgets.stack(how, tables.table(rows, f"{site_name} channels", {"Mean": 3}, decimals=1, id="channel-table"))


def flags(summary: Summary, off: Sequence[str], site_name: str) -> Component:
    rows = []
    for rule in Rule:
        hit = [each for each in summary.channels if rule in each.by_rule]
        # A flag on a mean is repeated on its deviation and extremes, which would count it three times.
        means = {each.channel.sensor for each in hit if each.channel.quantity.is_wind}
        hit = [each for each in hit if each.channel.quantity not in _STATISTICS or each.channel.sensor not in means]
        hit.sort(key=lambda each: -each.by_rule[rule])
        where = wording.listed((f"{each.channel.name} ({each.by_rule[rule]:,})" for each in hit), 5)
        count = sum(each.by_rule[rule] for each in hit)
        rows.append({"Rule": RULE_WORDS[rule], "Values": count, "Where": "switched off" if rule.key in off else where})
    return tables.table(rows, f"{site_name} flags", id="flag-table")


def coverage(summary: Summary, site_name: str) -> Component:
    months = summary.months.strftime("%Y-%m")
    rows = [
        {"Channel": each.channel.name, **dict(zip(months, (100 * each.monthly_coverage).round(1), strict=True))}
        for each in summary.channels
        if each.channel.quantity.is_wind
    ]
    how = "The share of each month (in UTC) with a value that no rule has flagged."
    return widgets.stack(
        widgets.chart("Coverage", data_figures.coverage(summary), how), tables.csv_link(rows, f"{site_name} coverage")
    )


def clock(node_name: str, check: ClockCheck) -> Component:
    shifts = check.shift_minutes[np.isfinite(check.shift_minutes)]
    if not len(shifts):
        return widgets.alert(
            "unknown", "The clock cannot be checked", "It takes a week in a month that follows the reference."
        )
    typical = check.typical_shift
    if np.abs(shifts).max() < _CLEAR_SHIFT_MINUTES:
        verdict = widgets.alert("ok", f"The clock agrees with {node_name}")
    else:
        varies = " It differs between summer and winter: check how the export treats summer time."
        verdict = widgets.alert(
            "watch",
            f"The wind matches {node_name} best with timestamps moved {abs(typical):.0f} min "
            f"{'earlier' if typical < 0 else 'later'}",
            f"By month the best shift runs from {shifts.min():+.0f} to {shifts.max():+.0f} min."
            + (varies if abs(check.seasonal_difference) >= _CLEAR_SHIFT_MINUTES else ""),
        )
    how = "Minutes to add to the site's timestamps. A reanalysis can itself be half an hour out."
    return widgets.stack(verdict, widgets.chart("Clock against the reference", data_figures.clock(check), how))


def surroundings(layout: Layout | None, reference: Sequence[ReferenceNode], site_name: str, zone: str) -> Component:
    """The layout and the reference nodes."""
    positions = [
        {
            "Name": p.name,
            "Latitude": p.latitude,
            "Longitude": p.longitude,
            "x (m)": p.x_m,
            "y (m)": p.y_m,
            "Hub height (m)": p.hub_height_m,
        }
        for p in (layout.positions if layout else ())
    ]
    nodes = [
        {
            "Reference node": node.name,
            "From": tables.local_time(node.measurements.time[0], zone),
            "To": tables.local_time(node.measurements.time[-1], zone),
            "Height (m)": node.height_m,
            "Mean (m/s)": node.mean_speed,
        }
        for node in reference
    ]
    return widgets.columns(
        tables.table(positions, f"{site_name} layout", {"Latitude": 5, "Longitude": 5}, decimals=1)
        if positions
        else widgets.alert(
            "unknown", "No layout", "Upload a table with name, latitude, longitude (or x and y) and hub height."
        ),
        tables.table(nodes, f"{site_name} reference", {"Height (m)": 0}, decimals=3, id="reference-table")
        if nodes
        else widgets.alert("unknown", "No reference", "Upload ERA5, MERRA-2 or Open-Meteo wind for the same period."),
        least_width=640,
    )
