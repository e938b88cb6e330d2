"""Which turbine or instrument each column belongs to."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from analytics.io.columns.column import Column
from analytics.io.columns.vocabulary import WIND_ROLES
from analytics.io.options import U, V
from analytics.measurements import Quantity

_SPEED_ROLES = {Quantity.SPEED, U, V}
# Besides those in m/s, these quantities describe an anemometer's reading.
_ABOUT_SPEED = {Quantity.TURBULENCE_INTENSITY, Quantity.AVAILABILITY, Quantity.SIGNAL_QUALITY}
_LETTER_THEN_DIGIT = re.compile(r"[^\W\d].*\d")
# More labelled pairs of speed and direction than this are a farm, even at different heights.
_MAX_PAIRS_ON_A_MAST = 5


def turbine_labels(columns: Sequence[Column]) -> dict[str, str]:
    """Return the labels that name a turbine, and not an instrument or a logger's channel, by their casefolded form."""
    by_label: dict[str, list[Column]] = defaultdict(list)
    for column in columns:
        if column.label and column.role in WIND_ROLES:
            by_label[column.label.casefold()].append(column)

    # A label with two speeds or two directions is a mast or a lidar.
    candidates = {label: group for label, group in by_label.items() if _has_each_role_once(group)}
    turbines = [label for label, group in candidates.items() if _looks_like_turbine_id(label, group)]
    pairs = {label: group for label, group in candidates.items() if _has_speed_and_more(group)}
    if _are_a_farm(pairs, label_count=len(by_label)):
        turbines += list(pairs)
    return {label: by_label[label][0].label for label in turbines}


def _has_each_role_once(columns: Sequence[Column]) -> bool:
    return len({column.role for column in columns}) == len(columns)


def _looks_like_turbine_id(label: str, columns: Sequence[Column]) -> bool:
    return bool(_LETTER_THEN_DIGIT.search(label)) and all(column.height_m is None for column in columns)


def _has_speed_and_more(columns: Sequence[Column]) -> bool:
    return len(columns) > 1 and any(column.role in _SPEED_ROLES for column in columns)


def _are_a_farm(pairs: Mapping[str, Sequence[Column]], label_count: int) -> bool:
    """Return whether labels that each have a speed and a direction are turbines, however they are spelled."""
    if len(pairs) < 2:
        return False
    # In "ws1, ws2, ws3, wd1, wd2" the numbers count a mast's cups and vanes, and pair up only by chance.
    if all(label.isdecimal() for label in pairs) and len(pairs) < label_count:
        return False
    heights = {column.height_m for columns in pairs.values() for column in columns}
    return len(heights) == 1 or len(pairs) > _MAX_PAIRS_ON_A_MAST


def sensor_name(column: Column, columns: Sequence[Column]) -> str:
    """Return a column's sensor: its turbine or, for a statistic, the name of the column with its mean."""
    if column.sensor:
        return column.sensor
    mean_column = _mean_column(column, columns)
    if mean_column is None:
        return column.name
    return mean_column.sensor or mean_column.name


def _mean_column(column: Column, columns: Sequence[Column]) -> Column | None:
    """Return the mean speed or direction that a column such as a standard deviation goes with."""
    if column.role in WIND_ROLES or not column.holds_values:
        return None
    if column.role == Quantity.DIRECTION_STD:
        mean_role = Quantity.DIRECTION
    elif column.quantity.unit == "m/s" or column.role in _ABOUT_SPEED:
        mean_role = Quantity.SPEED
    else:
        return None
    at_same_height = [other for other in columns if other.role == mean_role and other.height_m == column.height_m]
    for other in at_same_height:
        if other.label.casefold() == column.label.casefold() and other.boom == column.boom:
            return other
    return at_same_height[0] if len(at_same_height) == 1 else None
