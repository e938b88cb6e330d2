"""What the charts with a line for each sensor share: colours, drawing order, legend and shaded findings."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from analytics.health import Finding, HealthResult
from components.common import theme
from components.health.focus import KIND_WORDS

#: Each sensor's colour, by its name.
Colours = Mapping[str, str]

# More than these would make a chart unreadable.
_MOST_LINES = 24
_MOST_IN_LEGEND = 10
_MOST_SHADED = 12


def sensor_colours(result: HealthResult, *in_focus: str | None) -> Colours:
    """On a large site only the faulty sensors and those in focus get a colour; the rest are grey."""
    room = theme.COLOUR_COUNT - 2  # Two colours are kept for the sensor in focus and the one that it is compared with.
    faulty = [sensor.name for sensor in result.sensors if sensor.status == "fault"][:room]
    return theme.sensor_colours(result.vectors.names, [*faulty, *filter(None, in_focus)])


def drawing_order(names: Collection[str], colours: Colours, in_focus: str) -> list[str]:
    """The sensors worth a line: grey ones first, and the one in focus on top."""
    ordered = sorted(names, key=lambda name: (name == in_focus, colours[name] != theme.GREY))
    return ordered[-_MOST_LINES:]


def legend_entry(
    name: str, drawn: Sequence[str], colours: Colours, *, is_first_trace: bool = True
) -> dict[str, object]:
    """The legend properties of a sensor's trace. A coloured sensor is listed once, and its traces toggle together."""
    is_listed = is_first_trace and colours[name] != theme.GREY and name in drawn[-_MOST_IN_LEGEND:]
    return {"name": theme.text(name, 36), "legendgroup": name, "showlegend": is_listed}


def with_shading(figure: go.Figure, findings: Sequence[Finding], data_end: pd.Timestamp, zone: str) -> go.Figure:
    """The figure with the findings' periods shaded."""
    for finding in findings[:_MOST_SHADED]:
        # A sensor that is stuck or silent leaves a hole in its line, so the shading there says why.
        leaves_a_hole = finding.kind in {"stuck", "gap"} and finding.severity == "fault"
        label = KIND_WORDS[finding.kind] if leaves_a_hole else ""
        start, end = theme.wall_clock([finding.start, finding.end or data_end], zone)
        figure.add_shape(
            type="rect",
            x0=start,
            x1=end,
            y0=0,
            y1=1,
            yref="paper",
            layer="below",
            line_width=0,
            fillcolor=theme.faint(theme.STATUS[finding.severity], 0.12),
            label={"text": label, "textposition": "top center", "font_color": theme.INK},
        )
    return figure
