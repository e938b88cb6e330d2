"""A sensor's witnesses in panels on one time axis, each scaled so that the finding in focus shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.clock import DAY
from analytics.health import Finding, HealthResult
from analytics.health.findings import WitnessName
from analytics.health.sentences.witnesses import witness_label, witness_size
from analytics.health.witnesses.histories import History
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import Quantity
from components.common import theme
from components.health.focus import Focus, findings_to_shade, is_of_second_sensor
from components.health.sensor_lines import Colours, drawing_order, legend_entry, sensor_colours, with_shading

_POWER_WITNESSES = {"own_power", "peer_power"}
#: The panels from the top: what is compared with its like, then with the map, then with power.
_ORDER: tuple[WitnessName, ...] = ("peers", "twin", "wakes", "reference", "own_power", "peer_power")
_MOSTLY_PRESENT = 0.7  # A line with this share of its days is drawn across its holes, which are then only calms.

# All judged by eye.
#: A panel reaches at least this far to each side of zero, in degrees or percent, so that a steady witness looks flat.
_LEAST_REACH = {Quantity.DIRECTION: 5.0, Quantity.SPEED: 3.0, Quantity.POWER: 8.0}
_STRAY_DAYS_PERCENT = 4  # At each end, this share of the days may lie outside a panel.
_MOST_LINES = 10  # More would bury the sensor in focus in so low a panel.
_LEAST_DAYS_FOR_ZERO = 10
_PADDING_SHARE = 0.15
#: Another finding that is this many times as large runs off the panel, rather than flatten the one in focus.
_DWARFS = 3
#: The time axis shows this much before and after a finding, or as much as the finding lasts if that is more.
_LEAST_SURROUNDINGS = 60 * DAY
# In pixels.
_PANEL_HEIGHT = 140
_LEAST_HEIGHT = 280
_HEADING_HEIGHT = 28


@dataclass(frozen=True)
class Panel:
    """One witness of one sensor. Each array has a value for each day, in degrees or percent."""

    name: WitnessName
    quantity: Quantity
    heading: str
    level: Floats
    daily: Floats | None
    """None for true north, which is known by period and not by day."""
    levels_of_peers: Mapping[str, Floats] = field(default_factory=dict)


def panels_for(result: HealthResult, focus: Focus) -> list[Panel]:
    """The witnesses that bear on the finding in focus, or else all of the sensor's."""
    panels = [_panel_of(result, focus, history) for history in result.histories.get(focus.sensor, ())]
    panels += _north_panels(result, focus.sensor)
    panels.sort(key=lambda panel: (not panel.quantity.is_circular, _ORDER.index(panel.name)))
    finding = focus.finding
    if finding is None:
        return panels
    return [panel for panel in panels if _bears_on(panel, finding)] or panels


def _bears_on(panel: Panel, finding: Finding) -> bool:
    if not finding.witnesses:
        return panel.name in {"peers", "twin"} and panel.quantity in finding.quantities
    if finding.sensor is None and not finding.suspects:
        return panel.name in {"wakes", "reference"}  # What all sensors share does not show between them.
    return panel.name in _POWER_WITNESSES or panel.quantity.is_circular == finding.quantities[0].is_circular


def _panel_of(result: HealthResult, focus: Focus, history: History) -> Panel:
    heading = witness_label(history.name, history.quantity)
    residuals = result.peer_residuals.get(history.quantity, {})
    if history.name == "peers" and focus.sensor in residuals:
        own = residuals[focus.sensor]
        levels = {name: residual.level for name, residual in residuals.items() if name != focus.sensor}
        return Panel("peers", history.quantity, heading, own.level, own.daily, levels)

    zero = _usual_value(result, focus, history)
    level = history.level - zero
    daily = history.daily - zero
    finding = focus.finding
    if finding and finding.column == history.twin_column and is_of_second_sensor(result, finding):
        heading = f"second {'vane' if history.quantity.is_circular else 'cup'} against the main one"
        level = _other_way_round(level, history.quantity)
        daily = _other_way_round(daily, history.quantity)
    return Panel(history.name, history.quantity, heading, level, daily)


def _usual_value(result: HealthResult, focus: Focus, history: History) -> float:
    """The median day before the shaded findings. With that as zero, a panel shows how far they moved it."""
    onset = min((finding.start for finding in findings_to_shade(result, focus)), default=result.span[1])
    before = history.daily[(result.days <= onset - DAY) & np.isfinite(history.daily)]
    return float(np.median(before)) if len(before) >= _LEAST_DAYS_FOR_ZERO else 0.0


def _other_way_round(sizes: Floats, quantity: Quantity) -> Floats:
    """B against A, from A against B."""
    return -sizes if quantity.is_circular else 100 * (1 / (1 + sizes / 100) - 1)


def _north_panels(result: HealthResult, sensor: str) -> list[Panel]:
    """The panel against true north, if that is known for this sensor."""
    northing = result.northing
    if northing is None or sensor not in northing.of_sensors:
        return []
    levels = {}
    for name, periods in northing.of_sensors.items():
        starts = pd.DatetimeIndex([period.start for period in periods])
        period_of_day = np.maximum(starts.searchsorted(result.days + DAY / 2, side="right") - 1, 0)
        levels[name] = np.array([period.error for period in periods])[period_of_day]
    own = levels.pop(sensor)
    if not np.isfinite(own).any():
        return []
    witness: WitnessName = "wakes" if northing.by_wakes else "reference"
    return [Panel(witness, Quantity.DIRECTION, witness_label(witness, Quantity.DIRECTION), own, None, levels)]


def witnesses(result: HealthResult, focus: Focus, panels: Sequence[Panel]) -> go.Figure:
    """The panels above each other: the sensor's days as dots, its fitted level as a line, and its findings shaded."""
    zone = result.options.timezone
    panel_height = max(_PANEL_HEIGHT, _LEAST_HEIGHT // len(panels))
    units = ["°" if panel.quantity.is_circular else "%" for panel in panels]
    figure = theme.stacked([""] * len(panels), panel_height, fill=1 - _HEADING_HEIGHT / panel_height)
    colours = sensor_colours(result, focus.sensor)
    days = theme.wall_clock(result.days, zone)
    shaded = findings_to_shade(result, focus)
    start, end = _period_shown(result, focus.finding)
    in_view = _days_between(result, start, end) & ~_days_of(result, _dwarfing(result, focus.finding))
    in_findings = [_days_of(result, [finding]) for finding in shaded]

    listed: set[str] = set()
    for place, panel in enumerate(panels):
        _add_panel(figure, place, panel, focus.sensor, days, colours, listed)
        theme.y_axis(figure, place).update(
            range=_range_of(panel, in_view, in_findings), ticksuffix=units[place], nticks=5
        )
        heading = theme.label_cell(place, _heading(panel, focus.finding))
        figure.add_annotation(heading | {"xref": "paper"})
    figure.update_layout(
        xaxis_range=theme.wall_clock([start, end], zone),
        legend_y=1 + _HEADING_HEIGHT / (panel_height * len(panels)),
    )
    return with_shading(figure, shaded, result.vectors.time[-1], zone)


def _add_panel(
    figure: go.Figure, place: int, panel: Panel, sensor: str, days: Floats, colours: Colours, listed: set[str]
) -> None:
    """``listed`` holds the sensors that are in the legend already, and gains those of this panel."""
    levels = {**panel.levels_of_peers, sensor: panel.level}
    drawn = drawing_order(levels, colours, sensor)[-_MOST_LINES:]
    in_panel = {"yaxis": theme.panel(place), "hovertemplate": "%{x|%e %b %Y}: %{y:+.1f}"}
    if panel.daily is not None:
        figure.add_scatter(
            x=days,
            y=panel.daily.astype(np.float32),
            mode="markers",
            marker={"color": colours[sensor], "size": 4, "opacity": 0.4},
            **in_panel,
            **legend_entry(sensor, drawn, colours, is_first_trace=False),
        )
    for name in drawn:
        corners = _corners(levels[name])
        figure.add_scatter(
            x=days[corners],
            y=levels[name][corners].astype(np.float32),
            mode="lines",
            line={"color": colours[name], "width": 2.5 if name == sensor else 1, "shape": "hv"},
            connectgaps=bool(np.isfinite(levels[name]).mean() > _MOSTLY_PRESENT),
            **in_panel,
            **legend_entry(name, drawn, colours, is_first_trace=name not in listed),
        )
    listed.update(drawn)


def _corners(level: Floats) -> Mask:
    """The days at which a stepped line begins, ends or changes. Sending only these keeps the response small."""
    is_as_before = (level[1:] == level[:-1]) | (np.isnan(level[1:]) & np.isnan(level[:-1]))
    return ~(np.append(False, is_as_before) & np.append(is_as_before, False))


def _heading(panel: Panel, finding: Finding | None) -> str:
    """What the panel compares and, for a finding, what this witness says of it."""
    heading = f"<b>{panel.heading.capitalize()}</b>"
    if finding is None or not _bears_on(panel, finding):
        return heading
    sizes = [witness_size(reading, panel.quantity) for reading in finding.witnesses if reading.name == panel.name]
    return f"{heading}: {sizes[0]}" if len(sizes) == 1 else heading


def _period_shown(result: HealthResult, finding: Finding | None) -> tuple[pd.Timestamp, pd.Timestamp]:
    first, last = result.span
    if finding is None:
        return first, last
    end = finding.end or last
    surroundings = max(_LEAST_SURROUNDINGS, end - finding.start)
    return max(first, finding.start - surroundings), min(last, end + surroundings)


def _dwarfing(result: HealthResult, finding: Finding | None) -> list[Finding]:
    """The other findings of its kind and sensor, beside which a finding would not show."""
    if finding is None or not _magnitude(finding):
        return []
    alike = [
        other for other in result.findings if other.kind == finding.kind and finding.sensor in {other.sensor, None}
    ]
    return [other for other in alike if other.end and _magnitude(other) > _DWARFS * _magnitude(finding)]


def _magnitude(finding: Finding) -> float:
    return max(abs(finding.size or 0), abs(finding.step or 0))


def _days_between(result: HealthResult, start: pd.Timestamp, end: pd.Timestamp | None) -> Mask:
    """The days that a period touches."""
    return (result.days > start - DAY) & (result.days < (end or result.span[1]))


def _days_of(result: HealthResult, findings: Sequence[Finding]) -> Mask:
    days = np.zeros(len(result.days), dtype=bool)
    for finding in findings:
        days |= _days_between(result, finding.start, finding.end)
    return days


def _range_of(panel: Panel, in_view: Mask, in_findings: Sequence[Mask]) -> list[float]:
    """A range that holds zero, nearly all days in view, and the middle half of each finding's, however few they are."""
    values = panel.level if panel.daily is None else panel.daily
    reach = _LEAST_REACH[panel.quantity]
    ends = [-reach, reach]
    for days, stray_percent in [(in_view, _STRAY_DAYS_PERCENT), *((days, 25) for days in in_findings)]:
        present = values[days & np.isfinite(values)]
        if len(present):
            ends += list(np.percentile(present, [stray_percent, 100 - stray_percent]))
    padding = _PADDING_SHARE * (max(ends) - min(ends))
    return [float(min(ends) - padding), float(max(ends) + padding)]
