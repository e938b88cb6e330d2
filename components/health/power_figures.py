"""Figures of a turbine's power: against the wind's speed, and against the vane's angle."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from analytics.health.impact.power_curves import Curve
from analytics.health.witnesses.power.static_yaw import YawCurve
from components.common import theme

HEALTHY = "While healthy"
DURING = "During the finding"
AS_MEASURED = "As measured"
CORRECTED = "Corrected"

_LINES: dict[str, dict[str, object]] = {
    HEALTHY: {"color": theme.GREY, "width": 5},
    DURING: {"color": theme.STATUS["fault"]},
    AS_MEASURED: {"color": theme.STATUS["fault"], "dash": "dash"},
    CORRECTED: {"color": theme.SERIES[0]},
}
#: Below this share of the highest power, a few kW would be many percent, so the difference is not drawn.
_LEAST_POWER_SHARE = 0.1
_LEAST_REACH_PERCENT = 10  # To each side of zero, so that curves that agree look flat.
_HEIGHT = 420


def power_curves(curves: Mapping[str, Curve]) -> go.Figure:
    """The curves, by the names above. A few percent hardly show, so a lower panel has each against ``HEALTHY``."""
    figure = theme.figure(_HEIGHT, xaxis={"title": "Wind speed (m/s)"}, yaxis={"title": "Median power (kW)"})
    for name, curve in curves.items():
        hover = "%{x:.1f} m/s: %{y:,.0f} kW"
        figure.add_scatter(x=curve.speeds, y=curve.power, hovertemplate=hover, **_style(name))
    if HEALTHY in curves and len(curves) > 1:
        _add_differences(figure, curves)
    return figure


def _add_differences(figure: go.Figure, curves: Mapping[str, Curve]) -> None:
    healthy = curves[HEALTHY]
    reach = float(_LEAST_REACH_PERCENT)
    for name, curve in curves.items():
        expected = np.interp(curve.speeds, healthy.speeds, healthy.power, left=np.nan, right=np.nan)
        shown = expected > max(_LEAST_POWER_SHARE * healthy.power.max(), 0)
        percent = 100 * (curve.power[shown] / expected[shown] - 1)
        reach = max(reach, 1.15 * np.abs(percent).max(initial=0))
        hover = "%{x:.1f} m/s: %{y:+.1f}%"
        figure.add_scatter(
            x=curve.speeds[shown], y=percent, yaxis="y2", showlegend=False, hovertemplate=hover, **_style(name)
        )
    figure.update_layout(
        xaxis={"anchor": "y2"},
        yaxis={"domain": [0.42, 1]},
        yaxis2={"domain": [0, 0.36], "title": "Against healthy", "ticksuffix": "%", "range": [-reach, reach]},
    )


def _style(name: str) -> dict[str, object]:
    return {"name": name, "legendgroup": name, "mode": "lines", "line": _LINES[name]}


def power_by_vane_angle(curves: Mapping[str, YawCurve]) -> go.Figure:
    """The power at a given wind speed against the vane's angle to the nacelle, by the names above."""
    figure = theme.figure(
        _HEIGHT,
        xaxis={"title": "Vane's angle to the nacelle", "ticksuffix": "°"},
        yaxis={"title": "Power against the period's usual", "ticksuffix": "%"},
        showlegend=True,
    )
    for name, curve in curves.items():
        hover = "%{x:+.0f}°: %{y:+.1f}%"
        figure.add_scatter(x=curve.angles, y=curve.power_percent, hovertemplate=hover, **_style(name))
    reach = 1.15 * max(_LEAST_REACH_PERCENT / 2, *(np.abs(curve.power_percent).max() for curve in curves.values()))
    return figure.update_layout(yaxis_range=[-reach, reach])
