"""What the data page says about a record: its headline, channels, flags, coverage, clock, layout and reference."""

from collections.abc import Sequence

import numpy as np
from dash.development.base_component import Component

from analytics import wording
from analytics.lag import ClockCheck
from analytics.layout import Layout
from analytics.measurements import Channel, Quantity
from analytics.quality import Rule
from analytics.quality.summary import ChannelSummary, Summary
from analytics.reference import ReferenceNode
from components.common import tables, widgets
from components.data import figures

#: The channels that a logger records beside a mean speed or direction.
_STATISTICS = {Quantity.SPEED_STD, Quantity.SPEED_MIN, Quantity.SPEED_MAX, Quantity.DIRECTION_STD}
#: Keeps the response small for a very large farm.
_MOST_CHANNEL_ROWS = 2500
_MOST_CHANNELS_NAMED = 5
#: The least shift that is reported as an error of the clock. A reanalysis can itself be half an hour out, and a wrong
#: time zone is usually an hour or more. The value between them is a judgement, not fitted to data.
_CLEAR_SHIFT_MINUTES = 45


def headline(summary: Summary, zone: str) -> Component:
    """Return the page's title: the wind sensors and the period, and under it how much is present and flagged."""
    wind = [entry for entry in summary.channels if entry.channel.quantity.is_wind]
    sensor_count = len({entry.channel.sensor for entry in wind})
    valid_count = sum(entry.valid for entry in wind)
    share_present = np.mean([entry.coverage for entry in wind]) if wind else 0.0
    share_flagged = sum(entry.flagged for entry in wind) / max(valid_count, 1)
    period = wording.period(summary.start, summary.end + summary.step, zone)
    return widgets.title(
        f"{wording.counted(sensor_count, 'wind sensor')} {period}",
        f"{wording.counted(summary.rows, 'row')}, {wording.duration(summary.step)} apart. "
        f"{share_present:.1%} of the wind values are present, and {share_flagged:.1%} of those are flagged. "
        f"Times are in {zone}.",
    )


def channels(summary: Summary, site_name: str) -> Component:
    """Return a table with a row for each channel, grouped by quantity."""
    quantity_order = list(Quantity)
    by_quantity = sorted(summary.channels, key=lambda entry: quantity_order.index(entry.channel.quantity))
    rows = [
        {
            "Sensor": entry.channel.sensor,
            "Column": entry.channel.column,
            "Quantity": _quantity_words(entry.channel),
            "Height (m)": entry.channel.height_m,
            "Valid": entry.valid,
            "Mean": entry.mean,
            "Unit": entry.channel.quantity.unit,
            "Coverage (%)": 100 * entry.coverage,
            "Flagged": entry.flagged,
        }
        for entry in by_quantity[:_MOST_CHANNEL_ROWS]
    ]
    return widgets.stack(
        widgets.quiet("Means are after unit conversion and before quality flags; those of directions are circular."),
        tables.table(rows, f"{site_name} channels", {"Mean": 3}, decimals=1, id="channel-table"),
    )


def _quantity_words(channel: Channel) -> str:
    if channel.from_nacelle:
        return "direction, from nacelle position"
    if channel.quantity == Quantity.RELATIVE_DIRECTION:
        return "relative direction (vane to nacelle)"
    return channel.quantity.replace("_", " ")


def flags(summary: Summary, rules_off: Sequence[str], site_name: str) -> Component:
    """Return a table of how many values each quality rule has flagged, and in which channels most."""
    rows = []
    for rule in Rule:
        flagged = _channels_flagged_by(rule, summary)
        if rule.key in rules_off:
            where = "switched off"
        else:
            counts = [f"{entry.channel.name} ({entry.by_rule[rule]:,})" for entry in flagged]
            where = wording.listed(counts, _MOST_CHANNELS_NAMED)
        total = sum(entry.by_rule[rule] for entry in flagged)
        rows.append({"Rule": figures.RULE_WORDS[rule], "Values": total, "Where": where})
    return tables.table(rows, f"{site_name} flags", id="flag-table")


def _channels_flagged_by(rule: Rule, summary: Summary) -> list[ChannelSummary]:
    """Return the channels in which a rule has flagged values, the most flagged first."""
    flagged = [entry for entry in summary.channels if rule in entry.by_rule]
    # A flag on a mean is repeated on its deviation and extremes, which would count it several times.
    sensors_with_flagged_mean = {entry.channel.sensor for entry in flagged if entry.channel.quantity.is_wind}
    counted_once = [
        entry
        for entry in flagged
        if entry.channel.quantity not in _STATISTICS or entry.channel.sensor not in sensors_with_flagged_mean
    ]
    return sorted(counted_once, key=lambda entry: -entry.by_rule[rule])


def coverage(summary: Summary, site_name: str) -> Component:
    """Return the chart of coverage by month, with its numbers as a download."""
    months = summary.months.strftime("%Y-%m")
    rows = []
    for entry in summary.channels:
        if entry.channel.quantity.is_wind:
            percentages = (100 * entry.monthly_coverage).round(1)
            rows.append({"Channel": entry.channel.name, **dict(zip(months, percentages, strict=True))})
    how_to_read = "The share of each month (in UTC) with a value that no rule has flagged."
    return widgets.stack(
        widgets.chart("Coverage", figures.coverage(summary), how_to_read),
        tables.csv_link(rows, f"{site_name} coverage"),
    )


def clock(node_name: str, check: ClockCheck) -> Component:
    """Return whether the site's clock agrees with a reference node's, and the chart of the shift by month."""
    if not np.isfinite(check.shift_minutes).any():
        return widgets.alert(
            "unknown", "The clock cannot be checked", "It takes a week in a month that follows the reference."
        )
    how_to_read = "Minutes to add to the site's timestamps. A reanalysis can itself be half an hour out."
    return widgets.stack(
        _clock_verdict(node_name, check),
        widgets.chart("Clock against the reference", figures.clock(check), how_to_read),
    )


def _clock_verdict(node_name: str, check: ClockCheck) -> Component:
    shifts = check.shift_minutes[np.isfinite(check.shift_minutes)]
    if np.abs(shifts).max() < _CLEAR_SHIFT_MINUTES:
        return widgets.alert("ok", f"The clock agrees with {node_name}")

    typical_shift = check.typical_shift
    which_way = "earlier" if typical_shift < 0 else "later"
    heading = f"The wind matches {node_name} best with timestamps moved {abs(typical_shift):.0f} min {which_way}"
    details = f"By month the best shift runs from {shifts.min():+.0f} to {shifts.max():+.0f} min."
    if abs(check.seasonal_difference) >= _CLEAR_SHIFT_MINUTES:
        details += " It differs between summer and winter: check how the export treats summer time."
    return widgets.alert("watch", heading, details)


def layout_and_reference(
    layout: Layout | None, reference: Sequence[ReferenceNode], site_name: str, zone: str
) -> Component:
    """Return the tables of the turbines' positions and of the reference nodes, or what to upload to get them."""
    return widgets.columns(
        _layout_table(layout, site_name), _reference_table(reference, site_name, zone), least_width=640
    )


def _layout_table(layout: Layout | None, site_name: str) -> Component:
    if layout is None or not layout.positions:
        return widgets.alert(
            "unknown",
            "No layout",
            "Upload a table with name, latitude, longitude (or x and y), hub height and rated power.",
        )
    rows = [
        {
            "Name": position.name,
            "Latitude": position.latitude,
            "Longitude": position.longitude,
            "x (m)": position.x_m,
            "y (m)": position.y_m,
            "Hub height (m)": position.hub_height_m,
            "Rotor diameter (m)": position.rotor_diameter_m,
            "Rated power (kW)": position.rated_power_kw,
        }
        for position in layout.positions
    ]
    return tables.table(rows, f"{site_name} layout", {"Latitude": 5, "Longitude": 5}, decimals=1)


def _reference_table(reference: Sequence[ReferenceNode], site_name: str, zone: str) -> Component:
    if not reference:
        return widgets.alert("unknown", "No reference", "Upload ERA5, MERRA-2 or Open-Meteo wind for the same period.")
    rows = [
        {
            "Reference node": node.name,
            "From": tables.local_time(node.measurements.time[0], zone),
            "To": tables.local_time(node.measurements.time[-1], zone),
            "Height (m)": node.height_m,
            "Mean (m/s)": node.mean_speed,
        }
        for node in reference
    ]
    return tables.table(rows, f"{site_name} reference", {"Height (m)": 0}, decimals=3, id="reference-table")
