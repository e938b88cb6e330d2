"""Figures that set the held-out predictions of speed and direction beside the measurements."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go
import scipy

from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.maths.roses import Rose, wind_rose
from analytics.maths.skill import Skill
from analytics.rooftop import RooftopResult
from analytics.rooftop.energy.validation import confusion_matrix
from analytics.rooftop.energy.weibull import Weibull
from analytics.rooftop.options import METHODS
from analytics.rooftop.sectors import SECTORS
from components.common import theme, wind_figures
from components.rooftop.energy_figures import speed_class_floors

#: The name on the page of each series of speeds.
SERIES_LABELS = {"measured": "Measured", "reference": "Reference", **METHODS, "linear": "Linear regression"}
_SERIES_COLOURS = dict(zip(SERIES_LABELS, (theme.INK, theme.SERIES[7], *theme.SERIES[:5]), strict=True))


def taylor(skills: Mapping[str, Skill]) -> go.Figure:
    """Return a Taylor diagram of the calibrations.

    The reference itself is left out, since its far larger deviation would squeeze the rest into a corner.
    """
    skills_by_label = {SERIES_LABELS[series]: skill for series, skill in skills.items() if series != "reference"}
    colours_by_label = {SERIES_LABELS[series]: colour for series, colour in _SERIES_COLOURS.items()}
    figure = wind_figures.taylor(skills_by_label, colours_by_label)
    for label in skills_by_label:
        # A trace without points, for its entry in the legend.
        figure.add_scatter(x=[None], y=[None], mode="markers", marker_color=colours_by_label[label], name=label)
    figure.update_traces(showlegend=False, selector=lambda trace: trace.name is None)
    return figure.update_layout(
        showlegend=True,
        legend={"orientation": "v", "x": 1, "yanchor": "top"},
        xaxis_title="Deviation ÷ the measured one",
    )


def weibulls(fits: Mapping[str, Weibull], measured_speed: Floats) -> go.Figure:
    """Return the density of each series' fit, over a little more than the range of the measured speeds."""
    top_speed = 1.2 * np.quantile(measured_speed, 0.999)
    # Zero is left out, because a shape under 1 has an infinite density there.
    speeds = np.linspace(0, top_speed, 121)[1:]
    figure = theme.figure(360, xaxis={"title": "Speed (m/s)"}, yaxis={"title": "Density (per m/s)"})
    for series, fit in fits.items():
        if np.isfinite(fit.shape):
            density = scipy.stats.weibull_min.pdf(speeds, fit.shape, scale=fit.scale)
            line = {"color": _SERIES_COLOURS[series], "width": 4 if series == "measured" else 1.5}
            figure.add_scatter(x=speeds, y=density, name=SERIES_LABELS[series], line=line)
    return figure


def confusion(result: RooftopResult) -> go.Figure:
    """Return a heat map of the held-out hours, by measured sector and likeliest predicted sector."""
    axis = {"showgrid": False, "constrain": "domain", "dtick": 2}
    figure = theme.figure(
        400,
        xaxis={"title": "Likeliest predicted sector", **axis},
        yaxis={"title": "Measured sector", "scaleanchor": "x", "autorange": "reversed", **axis},
        margin={"t": 8},
    )
    return figure.add_heatmap(
        z=confusion_matrix(result.model, result.method),
        x=circular.COMPASS_POINTS,
        y=circular.COMPASS_POINTS,
        colorscale=theme.SHADING,
        colorbar=theme.colour_bar("Hours"),
        hovertemplate="Measured %{y}, predicted %{x}: %{z:,} h<extra></extra>",
    )


def roses(result: RooftopResult) -> go.Figure:
    """Return the measured wind rose beside the one that was predicted for the same hours."""
    model = result.model
    floors = speed_class_floors(result)
    measured = wind_rose(model.measured_speed, model.measured_direction, sectors=SECTORS, class_floors=floors)
    return wind_figures.roses({"Measured": measured, "Predicted": _predicted_rose(result, floors)})


def _predicted_rose(result: RooftopResult, floors: list[float]) -> Rose:
    """Return the rose in which each held-out hour is shared out over the sectors by their probabilities."""
    model = result.model
    is_in_measured_rose = np.isfinite(model.measured_direction) | (model.measured_speed < floors[0])
    hours = is_in_measured_rose.sum()
    speed = model.held_out.speeds[result.method][is_in_measured_rose]
    probabilities = model.held_out.sector_probabilities[result.method][is_in_measured_rose]

    # Class 0 holds the calms.
    speed_class = np.searchsorted(floors, speed, side="right")
    shares = probabilities.T @ np.eye(len(floors) + 1)[speed_class] / hours
    calm_share = float(shares[:, 0].sum())
    return Rose(shares[:, 1:], calm_share, tuple(floors), int(hours))
