"""Figures of the wind that a facade takes, and of the energy that it yields."""

import calendar

import numpy as np
import plotly.graph_objects as go

from analytics.maths.roses import wind_rose
from analytics.rooftop import RooftopResult
from analytics.rooftop.energy.installation import headline_turbine, scenario_turbines
from analytics.rooftop.energy.sweep import SWEPT_BEARINGS, sweep_bearings
from components.common import theme, wind_figures

_RANGE_COLOUR = theme.SERIES[1]
_HIGHLIGHT_COLOUR = theme.SERIES[4]
_BAR_COLOUR = theme.RAMP[2]
_BAR_HOVER = "%{x}: %{y:.1f} kWh<extra></extra>"
_OUTLINE = {"mode": "lines", "hoverinfo": "skip"}

# In m/s. A roof's wind is light, so a rose's classes are 1 m/s wide, and wider by 1 for each 2.2 m/s of mean speed.
_CALM_BELOW = 0.1
_MEAN_SPEED_PER_CLASS_WIDTH = 2.2
# The building is a rectangle. These are the bearings of its corners from the facade's, with the facade's two first.
_CORNER_BEARINGS = np.array([-58, 58, 122, 238, -58])
_BUILDING_SHARE_OF_RADIUS = 0.24
_ARC_POINTS = 41


def speed_class_floors(result: RooftopResult) -> list[float]:
    """Return the lowest speed of each class of a rose for this roof, in m/s."""
    width = max(round(result.model.measured_speed.mean() / _MEAN_SPEED_PER_CLASS_WIDTH), 1)
    return [_CALM_BELOW, *(float(width * multiple) for multiple in (1, 2, 3, 4))]


def building(result: RooftopResult) -> go.Figure:
    """Return the measured rose with the building in its middle, and the range that the facade takes."""
    model = result.model
    rose = wind_rose(model.measured_speed, model.measured_direction, class_floors=speed_class_floors(result))
    figure = wind_figures.roses({"Measured on the roof": rose})
    # The rose is drawn in percent, and the range reaches a little past its longest petal.
    radius = 105 * rose.shares.sum(axis=1).max()

    absorption = result.options.absorption
    arc = result.facade + np.linspace(-absorption, absorption, _ARC_POINTS)
    figure.add_scatterpolar(
        r=np.r_[0, np.full(_ARC_POINTS, radius), 0],
        theta=np.r_[arc[0], arc, arc[-1]],
        fill="toself",
        fillcolor=theme.faint(_RANGE_COLOUR, 0.16),
        line={"color": _RANGE_COLOUR, "width": 1},
        name="In range",
        **_OUTLINE,
    )

    corner_bearings = result.facade + _CORNER_BEARINGS
    corner_radii = np.full(len(corner_bearings), _BUILDING_SHARE_OF_RADIUS * radius)
    figure.add_scatterpolar(
        r=corner_radii,
        theta=corner_bearings,
        fill="toself",
        fillcolor="#adb5bd",
        line={"color": "#495057", "width": 1},
        showlegend=False,
        **_OUTLINE,
    )
    figure.add_scatterpolar(
        r=corner_radii[:2],
        theta=corner_bearings[:2],
        line={"color": _HIGHLIGHT_COLOUR, "width": 5},
        name="Facade",
        **_OUTLINE,
    )
    return figure.update_layout(height=430)


def every_facade(result: RooftopResult) -> go.Figure:
    """Return the yearly energy against the facade's bearing, with this facade marked."""
    energy = sweep_bearings(result.model, result.options, result.assessment.headline_factor)
    # The sweep is always by the directional calibration. Scaling makes the curve pass through the headline's figure.
    at_this_facade = np.interp(result.facade, SWEPT_BEARINGS, energy, period=360)
    if at_this_facade > 0:
        energy = energy * (result.scenario.aep_kwh / at_this_facade)

    figure = theme.figure(
        430,
        xaxis={"title": "Facade faces (°)", "range": [0, 360], "dtick": 45},
        yaxis={"title": "Energy (kWh a year)", "rangemode": "tozero"},
    )
    hover = "%{x}°: %{y:.1f} kWh<extra></extra>"
    figure.add_scatter(
        x=np.r_[SWEPT_BEARINGS, 360], y=np.r_[energy, energy[0]], mode="lines", showlegend=False, hovertemplate=hover
    )
    figure.add_scatter(
        x=[result.facade],
        y=[result.scenario.aep_kwh],
        mode="markers",
        marker={"size": 13, "color": _HIGHLIGHT_COLOUR},
        name="This facade",
        hovertemplate=hover,
    )
    return figure.update_layout(showlegend=True)


def years(result: RooftopResult) -> go.Figure:
    """Return a bar for each whole year's energy, with lines at the P50 and at the P90 of one year."""
    figure = theme.figure(320, xaxis={"type": "category"}, yaxis={"title": "Energy (kWh)"})
    labels = [str(year) for year in result.by_year]
    figure.add_bar(
        x=labels, y=list(result.by_year.values()), marker_color=_BAR_COLOUR, showlegend=False, hovertemplate=_BAR_HOVER
    )
    levels = (
        ("P50", result.scenario.aep_kwh, "solid"),
        ("P90 of one year", result.p90_one_year_kwh, "dash"),
    )
    for name, energy, dash in levels:
        if np.isfinite(energy):
            line = {"color": _HIGHLIGHT_COLOUR, "dash": dash}
            figure.add_scatter(x=labels, y=[energy] * len(labels), mode="lines", line=line, name=name)
    return figure


def months(result: RooftopResult) -> go.Figure:
    """Return a bar for each month's energy in a mean year."""
    figure = theme.figure(320, yaxis={"title": "Energy (kWh)"})
    labels = list(calendar.month_abbr)[1:]
    return figure.add_bar(x=labels, y=result.by_month, marker_color=_BAR_COLOUR, hovertemplate=_BAR_HOVER)


def power_curves(result: RooftopResult) -> go.Figure:
    """Return the power curves of the turbines with the options' rating, and the headline's drawn thicker."""
    options = result.options
    figure = theme.figure(320, xaxis={"title": "Speed at the edge (m/s)"}, yaxis={"title": "Power (W)"})
    speeds = np.linspace(0, 27, 271)
    for turbine in scenario_turbines(options):
        is_headline = turbine == headline_turbine(options)
        if is_headline or turbine.rated_w == options.rated_w * options.area:
            width = 3.5 if is_headline else 1.2
            figure.add_scatter(x=speeds, y=turbine.watts(speeds), name=turbine.case, line_width=width)
    return figure
