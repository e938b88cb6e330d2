"""Figures of the wind field: one turbine's series, and the speed deficits."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.field import FieldResult
from analytics.field.model.virtual_sensors import BAND_95
from analytics.field.readings import SECTORS
from analytics.maths.arrays import Floats
from components.common import theme, wind_figures
from components.common.wind_figures import Zoom

ESTIMATED_COLOUR = theme.SERIES[4]
#: The lines of a turbine's series: column, label, colour, and whether it shows before a click on the legend.
_LINES = (
    ("estimated", "Estimated without it", ESTIMATED_COLOUR, True),
    ("measured", "Measured", theme.SERIES[0], True),
    ("rejected", "Left out", theme.INK, True),
    ("own_filter", "Own filter", theme.SERIES[2], "legendonly"),
)
#: With more rows in view than this, the 95% band would be a smear, and is not drawn.
_MOST_BAND_ROWS = 1200
#: In percent. The colours span at least this, so that a farm without wakes does not show its noise as dark patches.
_LEAST_DEFICIT_SCALE = 5


def turbine_series(result: FieldResult, name: str, zoom: Zoom = None) -> go.Figure:
    """Draw a turbine's readings against its virtual sensor, with a panel for each quantity."""
    table = result.virtual(name)
    zone = result.options.timezone
    figure = theme.stacked([theme.quantity_title(quantity) for quantity in result.estimated], 220)
    for panel, quantity in enumerate(result.estimated):
        columns = table[quantity.value]
        axis = theme.panel(panel)
        theme.y_axis(figure, panel).update(fixedrange=True)
        if quantity.is_circular:
            theme.y_axis(figure, panel).update(range=[-8, 368], dtick=90)
        else:
            figure.add_traces(_speed_band(columns, zone, zoom, axis))
        for column, label, colour, visible in _LINES:
            line = wind_figures.thinned(
                columns.index,
                columns[column].to_numpy(),
                zone,
                zoom,
                colour,
                is_circular=quantity.is_circular,
                name=label,
                legendgroup=column,
                showlegend=panel == 0,
                visible=visible,
                yaxis=axis,
            )
            figure.add_trace(line)
    return wind_figures.zoomed(figure, zoom, zone).update_layout(legend={"tracegroupgap": 0, "itemsizing": "constant"})


def _speed_band(columns: pd.DataFrame, zone: str, zoom: Zoom, axis: str) -> list[go.Scatter]:
    """Return the estimate's 95% band as one trace, or none if the view is not close enough to see it."""
    in_view = columns.dropna(subset="estimated")
    if zoom is not None:
        start, end = zoom
        in_view = in_view[(in_view.index >= start) & (in_view.index <= end)]
    if not 0 < len(in_view) <= _MOST_BAND_ROWS:
        return []
    time = theme.wall_clock(in_view.index, zone)
    half_width = BAND_95 * in_view["deviation"]
    upper = in_view["estimated"] + half_width
    lower = np.maximum(in_view["estimated"] - half_width, 0)
    band = go.Scatter(
        x=np.r_[time, time[::-1]],
        y=np.r_[upper, lower[::-1]].astype(np.float32),
        name="95% band",
        yaxis=axis,
        fill="toself",
        fillcolor=theme.faint(ESTIMATED_COLOUR, 0.15),
        mode="none",
        hoverinfo="skip",
    )
    return [band]


def speed_deficits(deficits: Floats, names: tuple[str, ...]) -> go.Figure:
    """Draw ``deficits[turbine, sector]`` in percent, for the turbines that have any."""
    turbines = np.flatnonzero(np.isfinite(deficits).any(axis=1))
    row_height = 14 if len(turbines) < 80 else 6
    figure = theme.figure(
        max(110 + row_height * len(turbines), 280),
        xaxis={"title": "Wind from (°)", "dtick": 45, "showgrid": False, "zeroline": False},
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False},
        margin={"t": 8},
    )
    return figure.add_heatmap(
        z=deficits[turbines].astype(np.float32),
        x=np.arange(SECTORS) * 360 / SECTORS,
        y=[theme.text(names[turbine], 24) for turbine in turbines],
        zmin=0,
        zmax=max(float(np.nanmax(deficits)), _LEAST_DEFICIT_SCALE),
        colorscale=theme.SCALE,
        colorbar=theme.colour_bar("Deficit (%)"),
        hovertemplate="%{y}, wind from %{x}°: %{z:.1f}%<extra></extra>",
    )
