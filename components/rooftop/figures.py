"""Figures of the rooftop study."""

import calendar

import numpy as np
import plotly.graph_objects as go
import scipy

from analytics.maths import circular
from analytics.maths.roses import Rose, wind_rose
from analytics.rooftop import RooftopResult
from analytics.rooftop.directions import CLASSES
from analytics.rooftop.facade import SWEPT_BEARINGS
from analytics.rooftop.options import METHODS
from components.common import theme, wind_figures

SERIES = {"measured": "Measured", "reference": "Reference", **METHODS, "linear": "Linear regression"}
COLOURS = dict(zip(SERIES, (theme.INK, theme.SERIES[7], *theme.SERIES[:5]), strict=True))
_ROOF_CLASSES = np.array([0.1, 1, 2, 3, 4])


def _classes(result: RooftopResult) -> list[float]:
    return [0.1, *(_ROOF_CLASSES[1:] * max(round(result.trained.speed.mean() / 2.2), 1)).tolist()]


def building(result: RooftopResult) -> go.Figure:
    """The building in the middle of the measured rose, with the range that its facade takes."""
    rose = wind_rose(result.trained.speed, result.trained.direction, class_floors=_classes(result))
    figure = wind_figures.roses({"Measured on the roof": rose})
    reach, facade, absorption = 105 * rose.shares.sum(axis=1).max(), result.facade, result.options.absorption
    arc = facade + np.linspace(-absorption, absorption, 41)
    quiet = {"mode": "lines", "hoverinfo": "skip"}
    figure.add_scatterpolar(
        r=np.r_[0, np.full(41, reach), 0],
        theta=np.r_[arc[0], arc, arc[-1]],
        fill="toself",
        fillcolor=theme.faint(theme.SERIES[1], 0.16),
        line={"color": theme.SERIES[1], "width": 1},
        name="In range",
        **quiet,
    )
    corners = facade + np.array([-58, 58, 122, 238, -58])
    walls = np.full(5, 0.24 * reach)
    figure.add_scatterpolar(
        r=walls,
        theta=corners,
        fill="toself",
        fillcolor="#adb5bd",
        line={"color": "#495057", "width": 1},
        showlegend=False,
        **quiet,
    )
    figure.update_layout(height=430)
    return figure.add_scatterpolar(
        r=walls[:2], theta=corners[:2], line={"color": theme.SERIES[4], "width": 5}, name="Facade", **quiet
    )


def sweep(result: RooftopResult) -> go.Figure:
    yields = result.chosen.sweep()
    # The sweep is by the directional calibration; this puts it through the headline figure.
    own = np.interp(result.facade, SWEPT_BEARINGS, yields, period=360)
    yields = yields * (result.scenario.aep_kwh / own if own > 0 else 1)
    figure = theme.figure(
        430,
        xaxis={"title": "Facade faces (°)", "range": [0, 360], "dtick": 45},
        yaxis={"title": "Energy (kWh a year)", "rangemode": "tozero"},
    )
    hover = "%{x}°: %{y:.1f} kWh<extra></extra>"
    figure.add_scatter(
        x=np.r_[SWEPT_BEARINGS, 360], y=np.r_[yields, yields[0]], mode="lines", showlegend=False, hovertemplate=hover
    )
    marker = {"size": 13, "color": theme.SERIES[4]}
    return figure.add_scatter(
        x=[result.facade],
        y=[result.scenario.aep_kwh],
        mode="markers",
        marker=marker,
        name="This facade",
        hovertemplate=hover,
    ).update_layout(showlegend=True)


def years(result: RooftopResult) -> go.Figure:
    figure = theme.figure(320, xaxis={"type": "category"}, yaxis={"title": "Energy (kWh)"})
    names = [str(year) for year in result.by_year]
    figure.add_bar(
        x=names,
        y=list(result.by_year.values()),
        marker_color=theme.RAMP[2],
        showlegend=False,
        hovertemplate="%{x}: %{y:.1f} kWh<extra></extra>",
    )
    for name, level, dash in (
        ("P50", result.scenario.aep_kwh, "solid"),
        ("P90 of one year", result.p90_one_year_kwh, "dash"),
    ):
        if np.isfinite(level):
            line = {"color": theme.SERIES[4], "dash": dash}
            figure.add_scatter(x=names, y=[level] * len(names), mode="lines", line=line, name=name)
    return figure


def months(result: RooftopResult) -> go.Figure:
    return theme.figure(320, yaxis={"title": "Energy (kWh)"}).add_bar(
        x=list(calendar.month_abbr)[1:],
        y=result.by_month,
        marker_color=theme.RAMP[2],
        hovertemplate="%{x}: %{y:.1f} kWh<extra></extra>",
    )


def power_curves(result: RooftopResult) -> go.Figure:
    figure = theme.figure(320, xaxis={"title": "Speed at the edge (m/s)"}, yaxis={"title": "Power (W)"})
    speeds, chosen = np.linspace(0, 27, 271), result.chosen
    for turbine in chosen.turbines:
        if turbine == chosen.turbine or turbine.rated_w == result.options.rated_w * result.options.area:
            width = 3.5 if turbine == chosen.turbine else 1.2
            figure.add_scatter(x=speeds, y=turbine.watts(speeds), name=turbine.case, line_width=width)
    return figure


def taylor(result: RooftopResult, *, in_range: bool) -> go.Figure:
    """Without the reference itself, whose far larger deviation would squeeze the rest into a corner."""
    skills = {SERIES[k]: skill for k, skill in result.speed_skills(in_range=in_range).items() if k != "reference"}
    colours = {SERIES[key]: colour for key, colour in COLOURS.items()}
    figure = wind_figures.taylor(skills, colours)
    for name in skills:
        figure.add_scatter(x=[None], y=[None], mode="markers", marker_color=colours[name], name=name)
    figure.update_traces(showlegend=False, selector=lambda trace: trace.name is None)
    return figure.update_layout(
        showlegend=True,
        legend={"orientation": "v", "x": 1, "yanchor": "top"},
        xaxis_title="Deviation ÷ the measured one",
    )


def weibulls(result: RooftopResult, *, in_range: bool) -> go.Figure:
    fits = result.weibulls(in_range=in_range)
    speeds = np.linspace(0, 1.2 * np.quantile(result.trained.speed, 0.999), 121)[1:]
    figure = theme.figure(360, xaxis={"title": "Speed (m/s)"}, yaxis={"title": "Density (per m/s)"})
    for name, (shape, scale) in fits.items():
        if np.isfinite(shape):
            line = {"color": COLOURS[name], "width": 4 if name == "measured" else 1.5}
            figure.add_scatter(
                x=speeds, y=scipy.stats.weibull_min.pdf(speeds, shape, scale=scale), name=SERIES[name], line=line
            )
    return figure


def confusion(result: RooftopResult) -> go.Figure:
    axis = {"showgrid": False, "constrain": "domain", "dtick": 2}
    figure = theme.figure(
        400,
        xaxis={"title": "Likeliest predicted sector", **axis},
        yaxis={"title": "Measured sector", "scaleanchor": "x", "autorange": "reversed", **axis},
        margin={"t": 8},
    )
    return figure.add_heatmap(
        z=result.confusion(),
        x=circular.COMPASS_POINTS,
        y=circular.COMPASS_POINTS,
        colorscale=theme.SHADING,
        colorbar=theme.colour_bar("Hours"),
        hovertemplate="Measured %{y}, predicted %{x}: %{z:,} h<extra></extra>",
    )


def roses(result: RooftopResult) -> go.Figure:
    trained, floors = result.trained, _classes(result)
    known = np.isfinite(trained.direction) | (trained.speed < floors[0])
    bands = np.searchsorted(floors, trained.held_out.speeds[result.method][known], side="right")
    shares = trained.held_out.sectors[result.method][known].T @ np.eye(len(floors) + 1)[bands] / known.sum()
    predicted = Rose(shares[:, 1:], float(shares[:, 0].sum()), tuple(floors), int(known.sum()))
    measured = wind_rose(trained.speed, trained.direction, sectors=CLASSES, class_floors=floors)
    return wind_figures.roses({"Measured": measured, "Predicted": predicted})
