"""Anemometer health."""

from analytics.health import corrected
from analytics.samples import demos
from components.health_evidence import VIEWS
from pages.study import StudyPage
from workspace.catalogue import HEALTH

PAGE = StudyPage(
    study=HEALTH,
    views=VIEWS,
    name="Health",
    order=2,
    needs="The health check needs speed or direction from three or more sensors. A reference and a layout help.",
    demo=demos.LA_HAUTE_BORNE,
    files={"corrected.csv": lambda selection, result, _: corrected(selection.measurements(), result.findings)},
)
