"""The northing table as the page and the command hand it out, which they refuse to do where north is not known."""

import pandas as pd

from analytics.errors import InputError
from analytics.health import HealthResult


def known_northing(result: HealthResult) -> pd.DataFrame:
    """Return the result's northing table. Raises ``InputError`` if it would have no rows."""
    table = result.northing_table()
    if table.empty:
        raise InputError(
            "True north is not known for this data.",
            "It takes wind directions, and either a layout of turbines that stand in each other's wakes or a "
            "reference with directions. Add one of those, or choose a longer period.",
        )
    return table
