"""Colours and the one Plotly template."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.clock import parse_zone
from analytics.measurements import Quantity

FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
MANTINE: dict[str, Any] = {
    "primaryColor": "cyan",
    "primaryShade": {"light": 9, "dark": 8},
    "fontFamily": FONT,
    "defaultRadius": "md",
    "headings": {
        "fontWeight": "650",
        "sizes": {"h1": {"fontSize": "1.55rem"}, "h2": {"fontSize": "1.05rem"}, "h3": {"fontSize": "0.95rem"}},
    },
}

# After Okabe and Ito, with the yellow and black swapped for tones that show on light and on dark.
SERIES = ("#2b8cd0", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#7b6fd6", "#56c4e0", "#9a9433")
GREY = "rgba(140, 148, 156, 0.55)"
GRID = "rgba(140, 148, 156, 0.25)"
INK = "#868e96"
STATUS = {"fault": "#e03131", "watch": "#f0a020", "ok": "#2f9e6a", "unknown": INK}
STATUS_SYMBOL = {"fault": "x", "watch": "triangle-up"}
RAMP = ("#c6e3ee", "#86c3dc", "#459cc6", "#2270a8", "#3f3f8f")
SHADING = [[0, "rgba(69, 156, 198, 0)"], [1, "rgba(69, 156, 198, 0.95)"]]
SCALE = [[place / 4, colour] for place, colour in enumerate(RAMP)]
ROUND = len(SERIES)

_AXIS = {"gridcolor": GRID, "zerolinecolor": GREY, "linecolor": GRID, "automargin": True, "title": {"standoff": 8}}
_IN_A_CELL = {"automargin": False}  # For each axis that asks for room, Plotly draws them all again.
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


def figure(height: int, **layout: Any) -> go.Figure:
    return go.Figure(layout={"template": TEMPLATE, "height": height, **layout})


def stacked(titles: Sequence[str], panel_height: int) -> go.Figure:
    """Panels above each other on one time axis. Traces choose theirs with ``yaxis=panel(n)``."""
    share = 1 / max(len(titles), 1)
    axes = {
        f"yaxis{_number(place)}": {"title": title, "domain": [max(1 - (place + 0.9) * share, 0), 1 - place * share]}
        for place, title in enumerate(titles)
    }
    return figure(70 + panel_height * len(titles), xaxis={"type": "date", "anchor": panel(len(titles) - 1)}, **axes)


def x_axis(figure: go.Figure, place: int) -> go.layout.XAxis:
    return figure.layout[f"xaxis{_number(place)}"]


def y_axis(figure: go.Figure, place: int) -> go.layout.YAxis:
    return figure.layout[f"yaxis{_number(place)}"]


def _number(place: int) -> str:
    return str(place + 1) if place > 0 else ""


def panel(place: int) -> str:
    return f"y{_number(place)}"


def cells(count: int, across: int, cell_height: int, *, gap: float = 0.05, **layout: Any) -> go.Figure:
    """Small plots in rows. Traces choose theirs with ``**cell(n)``, and ``label_cell`` names one."""
    rows = -(-count // across)
    gap_down = 62 / cell_height / rows
    axes = {}
    for place in range(count):
        row, column = divmod(place, across)
        own = cell(place)
        left, top = column * (1 + gap) / across, 1 - row * (1 + gap_down) / rows
        wide, high = (1 + gap) / across - gap, (1 + gap_down) / rows - gap_down
        axes[f"xaxis{_number(place)}"] = {"domain": [left, min(left + wide, 1)], "anchor": own["yaxis"], **_IN_A_CELL}
        axes[f"yaxis{_number(place)}"] = {"domain": [max(top - high, 0), top], "anchor": own["xaxis"], **_IN_A_CELL}
    margin = {"l": 62, "b": 44, **layout.pop("margin", {})}
    return figure(30 + rows * cell_height, margin=margin, **axes, **layout)


def cell(place: int) -> dict[str, str]:
    return {"xaxis": f"x{_number(place)}", "yaxis": panel(place)}


def label_cell(place: int, label: str) -> dict[str, Any]:
    """An annotation above a cell."""
    own = cell(place)
    return {
        "text": label,
        "xref": f"{own['xaxis']} domain",
        "yref": f"{own['yaxis']} domain",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
        "showarrow": False,
    }


def quantity_title(quantity: Quantity) -> str:
    return quantity.labelled(quantity.replace("_", " ").capitalize()).removesuffix(" (fraction)")


def colour_bar(title: str) -> dict[str, Any]:
    return {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0}


def lines(x: Any, y: Any) -> dict[str, np.ndarray]:
    """Many lines, one to a row, as the x and y of a single trace."""
    both = np.broadcast_arrays(np.asarray(x, dtype=np.float32), np.asarray(y, dtype=np.float32))
    return {
        name: np.pad(values, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
        for name, values in zip("xy", both, strict=True)
    }


def faint(colour: str, opacity: float = 0.2) -> str:
    return f"rgba({', '.join(str(part) for part in bytes.fromhex(colour[1:]))}, {opacity})"


def text(name: str, most: int = 200) -> str:
    """A user's text for a figure, where Plotly would read tags and links in it."""
    short = name if len(name) <= most else f"{name[: most // 2]}…{name[-(most // 2 - 1) :]}"
    return html.escape(short, quote=False).replace("%{", "%&#123;")


def sensor_colours(names: Sequence[str], highlighted: Sequence[str]) -> dict[str, str]:
    """By place among the site's sensors, so that each keeps its colour on every page.

    With more sensors than colours, only the highlighted have one. One whose own is taken gets the next.
    """
    if len(names) <= ROUND:
        return dict(zip(names, SERIES, strict=False))
    own: dict[str, str] = {}
    for name in list(dict.fromkeys(highlighted))[:ROUND]:
        place = names.index(name) % ROUND
        own[name] = next(colour for colour in SERIES[place:] + SERIES[:place] if colour not in own.values())
    return dict.fromkeys(names, GREY) | own


def wall_clock(time: pd.DatetimeIndex | Sequence[pd.Timestamp], zone: str) -> np.ndarray:
    """Times for a date axis, as milliseconds on the site's clock: a fifth of the size of text."""
    local = pd.DatetimeIndex(time).tz_convert(parse_zone(zone)).tz_localize(None)
    return local.as_unit("ms").asi8.astype(float)
