"""Pairs the wind's components: u towards the east with v towards the north."""

import re
from collections.abc import Sequence

from analytics.io.columns.column import Column
from analytics.io.options import U, V

_OTHER_COMPONENT = {U: V, V: U}


def partner(component: Column, columns: Sequence[Column]) -> Column | None:
    """Return the other component of the same sensor and height, if there is one."""
    for column in columns:
        if (
            column.role == _OTHER_COMPONENT[component.role]
            and column.height_m == component.height_m
            and column.label.casefold() == component.label.casefold()
            and column.sensor == component.sensor
        ):
            return column
    return None


def unpaired(columns: Sequence[Column]) -> list[Column]:
    """Return the components that lack their partner."""
    return [column for column in columns if column.is_component and partner(column, columns) is None]


def missing_partner_phrase(component: Column) -> str:
    """Return a phrase such as ``v100 is missing for u100``."""
    other = _OTHER_COMPONENT[component.role]
    missing_name = re.sub(rf"(?i)(?<![a-z]){component.role}(?![a-z])", other, component.name, count=1)
    if missing_name == component.name:
        missing_name = other
    return f"{missing_name} is missing for {component.name}"
