"""Wind field."""

from analytics.samples import demos
from components.field.views import VIEWS
from pages.common.study_page import StudyPage
from workspace.catalogue import FIELD

PAGE = StudyPage(
    study=FIELD,
    views=VIEWS,
    name="Wind field",
    order=6,
    needs="The field needs speed or direction from two or more turbines, and a layout with their positions.",
    demo=demos.FARM,
    leading=("exclude",),
    from_data={"exclude": lambda channels: list(dict.fromkeys(c.sensor for c in channels if c.quantity.is_wind))},
    files={"repaired.csv": lambda _, result, query: result.repaired(query.get("turbine"))},
)
