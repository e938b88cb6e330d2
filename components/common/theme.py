"""Colours, the one Plotly template, and empty figures that are made from it.

A figure may be divided into *panels*, which lie above each other on one time axis, or into *cells*, which are small
plots in rows. Both are counted from 0, and an argument called ``place`` is that number.
"""

import html
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from analytics.clock import parse_zone
from analytics.measurements import Quantity

FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
#: The theme of the Mantine widgets.
MANTINE: dict[str, object] = {
    "primaryColor": "cyan",
    "primaryShade": {"light": 9, "dark": 8},
    "fontFamily": FONT,
    "defaultRadius": "md",
    "headings": {
        "fontWeight": "650",
        "sizes": {"h1": {"fontSize": "1.55rem"}, "h2": {"fontSize": "1.05rem"}, "h3": {"fontSize": "0.95rem"}},
    },
}

#: For telling series apart. After Okabe and Ito, with yellow and black swapped for tones that show on light and dark.
SERIES = ("#2b8cd0", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#7b6fd6", "#56c4e0", "#9a9433")
#: How many series can be drawn before a colour repeats.
COLOUR_COUNT = len(SERIES)
#: For series in the background.
GREY = "rgba(140, 148, 156, 0.55)"
#: For grid lines.
GRID = "rgba(140, 148, 156, 0.25)"
#: For guides and marks that belong to no series.
INK = "#868e96"
STATUS = {"fault": "#e03131", "watch": "#f0a020", "ok": "#2f9e6a", "unknown": INK}
#: Marker symbols, so that colour alone never tells a status.
STATUS_SYMBOL = {"fault": "x", "watch": "triangle-up"}
#: For ordered classes, from the lowest to the highest.
RAMP = ("#c6e3ee", "#86c3dc", "#459cc6", "#2270a8", "#3f3f8f")
#: ``RAMP`` as a continuous colour scale.
SCALE = [[index / (len(RAMP) - 1), colour] for index, colour in enumerate(RAMP)]
#: A colour scale that starts transparent, for densities.
SHADING = [[0, "rgba(69, 156, 198, 0)"], [1, "rgba(69, 156, 198, 0.95)"]]

#: The share of its height that a panel's plot fills. The rest is the gap to the next panel.
_PANEL_FILL = 0.9
# Room in pixels for what is drawn outside the plots: legend, labels and ticks.
_ROOM_ROUND_PANELS = 70
_ROOM_ROUND_CELLS = 30
_ROOM_BETWEEN_CELL_ROWS = 62

_AXIS = {"gridcolor": GRID, "zerolinecolor": GREY, "linecolor": GRID, "automargin": True, "title": {"standoff": 8}}
TEMPLATE = go.layout.Template(
    layout={
        "font": {"family": FONT, "size": 12, "color": "#343a40"},
        "colorway": SERIES,
        "paper_bgcolor": "white",
        "plot_bgcolor": "rgba(0, 0, 0, 0)",
        "margin": {"l": 8, "r": 34, "t": 32, "b": 8},
        "modebar": {"orientation": "v"},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {"namelength": -1},
        "polar": {
            "bgcolor": "rgba(0, 0, 0, 0)",
            "angularaxis": {"gridcolor": GRID, "linecolor": GRID, "direction": "clockwise", "rotation": 90},
            "radialaxis": {"gridcolor": GRID, "showline": False},
        },
    }
)


def figure(height: int, **layout: object) -> go.Figure:
    """Return an empty figure in the template, ``height`` pixels high."""
    return go.Figure(layout={"template": TEMPLATE, "height": height, **layout})


def _axis_suffix(place: int) -> str:
    """Return the ending of an axis's name. Plotly calls the first ``y``, and the next ones ``y2``, ``y3`` and so on."""
    return str(place + 1) if place > 0 else ""


def stacked(titles: Sequence[str], panel_height: int, *, fill: float = _PANEL_FILL) -> go.Figure:
    """Return an empty figure with a panel for each y axis title. Traces choose theirs with ``yaxis=panel(n)``.

    ``fill`` is the share of its height that a panel's plot takes; less leaves room for a heading over the next.
    """
    share = 1 / (max(len(titles), 1) - 1 + fill)  # The last panel needs no gap below it.
    y_axes = {}
    for index, title in enumerate(titles):
        top = 1 - index * share
        bottom = max(1 - (index + fill) * share, 0)
        y_axes[f"yaxis{_axis_suffix(index)}"] = {"title": title, "domain": [bottom, top]}
    time_axis = {"type": "date", "anchor": panel(len(titles) - 1)}
    return figure(_ROOM_ROUND_PANELS + panel_height * len(titles), xaxis=time_axis, **y_axes)


def panel(place: int) -> str:
    """Return the name by which a trace refers to a panel's y axis."""
    return f"y{_axis_suffix(place)}"


def x_axis(figure: go.Figure, place: int) -> go.layout.XAxis:
    """Return the x axis of a cell."""
    return figure.layout[f"xaxis{_axis_suffix(place)}"]


def y_axis(figure: go.Figure, place: int) -> go.layout.YAxis:
    """Return the y axis of a panel or a cell."""
    return figure.layout[f"yaxis{_axis_suffix(place)}"]


def cells(
    count: int,
    across: int,
    cell_height: int,
    *,
    gap: float = 0.05,
    margin: Mapping[str, float] | None = None,
    **layout: object,
) -> go.Figure:
    """Return an empty figure of ``count`` cells, ``across`` to a row and ``gap`` of the figure's width apart.

    Traces choose theirs with ``**cell(n)``, and ``label_cell`` names one.
    """
    rows = math.ceil(count / across)
    row_gap = _ROOM_BETWEEN_CELL_ROWS / cell_height / rows
    width = (1 + gap) / across - gap
    height = (1 + row_gap) / rows - row_gap
    axes = {}
    for index in range(count):
        row, column = divmod(index, across)
        left = column * (1 + gap) / across
        right = min(left + width, 1)
        top = 1 - row * (1 + row_gap) / rows
        bottom = max(top - height, 0)
        suffix = _axis_suffix(index)
        # The margins are fixed, because Plotly draws every axis again for each one that asks for room.
        axes[f"xaxis{suffix}"] = {"domain": [left, right], "anchor": f"y{suffix}", "automargin": False}
        axes[f"yaxis{suffix}"] = {"domain": [bottom, top], "anchor": f"x{suffix}", "automargin": False}
    margins = {"l": 62, "b": 44, **(margin or {})}
    return figure(_ROOM_ROUND_CELLS + rows * cell_height, margin=margins, **axes, **layout)


def cell(place: int) -> dict[str, str]:
    """Return the arguments that put a trace into a cell."""
    return {"xaxis": f"x{_axis_suffix(place)}", "yaxis": panel(place)}


def label_cell(place: int, label: str) -> dict[str, Any]:
    """Return an annotation that stands above a cell's left edge."""
    axis_names = cell(place)
    return {
        "text": label,
        "xref": f"{axis_names['xaxis']} domain",
        "yref": f"{axis_names['yaxis']} domain",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
        "showarrow": False,
    }


def quantity_title(quantity: Quantity) -> str:
    """Return an axis title with the quantity's unit, such as ``Speed (m/s)``."""
    words = quantity.replace("_", " ").capitalize()
    return quantity.labelled(words).removesuffix(" (fraction)")


def colour_bar(title: str) -> dict[str, Any]:
    """Return the settings of a slim colour bar with its title beside it."""
    return {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0}


def lines(x: ArrayLike, y: ArrayLike) -> dict[str, np.ndarray]:
    """Return many lines, given one to a row, as the ``x`` and ``y`` of a single trace, which draws much faster."""
    x_rows, y_rows = np.broadcast_arrays(np.asarray(x, dtype=np.float32), np.asarray(y, dtype=np.float32))
    return {"x": _joined_with_breaks(x_rows), "y": _joined_with_breaks(y_rows)}


def _joined_with_breaks(rows: np.ndarray) -> np.ndarray:
    """Return the rows end to end, each followed by a NaN, at which Plotly breaks the line."""
    return np.pad(rows, ((0, 0), (0, 1)), constant_values=np.nan).ravel()


def faint(colour: str, opacity: float = 0.2) -> str:
    """Return a translucent form of a colour that is written as ``#rrggbb``."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"


def text(name: str, most: int = 200) -> str:
    """Return a user's text made safe for a figure, and shortened in the middle to ``most`` letters.

    Plotly would otherwise read tags, links and ``%{...}`` placeholders in it.
    """
    shortened = name
    if len(name) > most:
        half = most // 2
        shortened = f"{name[:half]}…{name[-(half - 1) :]}"
    return html.escape(shortened, quote=False).replace("%{", "%&#123;")


def sensor_colours(names: Sequence[str], highlighted: Sequence[str]) -> dict[str, str]:
    """Return each sensor's colour. It follows from the position in ``names``, so it is the same on every page.

    With more sensors than colours, only the highlighted ones get a colour and the rest are grey. If two of those would
    share a colour, the later one takes the next that is free.
    """
    if len(names) <= COLOUR_COUNT:
        return dict(zip(names, SERIES, strict=False))
    colours: dict[str, str] = {}
    for name in list(dict.fromkeys(highlighted))[:COLOUR_COUNT]:
        preferred = names.index(name) % COLOUR_COUNT
        candidates = SERIES[preferred:] + SERIES[:preferred]
        colours[name] = next(colour for colour in candidates if colour not in colours.values())
    return dict.fromkeys(names, GREY) | colours


def wall_clock(time: pd.DatetimeIndex | Sequence[pd.Timestamp], zone: str) -> np.ndarray:
    """Return times for a date axis, as milliseconds on the site's clock. They take a fifth of the room of text."""
    local = pd.DatetimeIndex(time).tz_convert(parse_zone(zone)).tz_localize(None)
    return local.as_unit("ms").asi8.astype(float)
