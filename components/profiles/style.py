"""Colours and titles that the figures of the profile study share. A colour means one named shape in all of them."""

from components.common import theme

SHAPE_COLOURS = {
    "well mixed": theme.SERIES[6],
    "moderate shear": theme.SERIES[0],
    "strong shear": theme.SERIES[5],
    "low-level jet": theme.SERIES[1],
    "inverted": theme.SERIES[4],
    "mid-level dip": theme.SERIES[2],
}
LAW_NAMES = {"power_law": "Power law", "log_law": "Log law", "deaves_harris": "Deaves-Harris"}
HEIGHT_TITLE = "Height (m)"
SPEED_TITLE = "Speed (m/s)"
#: In a grid of small plots, this keeps the legend clear of the labels of the first row.
LEGEND_ABOVE_CELLS = {"y": 1, "yref": "container", "yanchor": "top"}
