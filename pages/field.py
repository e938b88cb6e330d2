"""The wind field's page."""

from collections.abc import Sequence

import pandas as pd

from analytics.field import FieldResult
from analytics.measurements import Channel
from analytics.samples import demos
from components.field.views import VIEWS
from pages.common.address import Query
from pages.common.study_page.definition import StudyPage
from workspace.catalogue import FIELD
from workspace.operations.studies import Selection


def _turbine_names(channels: Sequence[Channel]) -> list[str]:
    return list(dict.fromkeys(channel.sensor for channel in channels if channel.quantity.is_wind))


def _repaired_series(_selection: Selection, result: FieldResult, query: Query) -> pd.DataFrame:
    """Return the repaired series of the turbine that the address names, or else of all."""
    return result.repaired(query.get("turbine"))


PAGE = StudyPage(
    study=FIELD,
    views=VIEWS,
    name="Wind field",
    order=6,
    needs="The field needs speed or direction from two or more turbines, and a layout with their positions.",
    demo=demos.FARM,
    leading_options=("exclude",),
    choices_from_data={"exclude": _turbine_names},
    files={"repaired.csv": _repaired_series},
)
