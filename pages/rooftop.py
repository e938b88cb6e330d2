"""The page of rooftop energy, which also reads a turbine's power curve from a file."""

from dash import Input, html
from dash.development.base_component import Component

from analytics.measurements import Quantity
from analytics.rooftop import read_power_curve
from analytics.samples import demos
from components.common import widgets
from components.rooftop.views import VIEWS
from pages.common.option_controls import channel_names
from pages.common.regions import Region, Shown
from pages.common.study_page.definition import StudyPage
from workspace.catalogue import ROOFTOP

_LOADED_FILE = Region("rooftop-loaded")


def _power_curve_upload() -> Component:
    return html.Div([widgets.small_upload("Load a power curve", "rooftop-file", ".csv,.txt"), _LOADED_FILE.layout()])


PAGE = StudyPage(
    study=ROOFTOP,
    views=VIEWS,
    name="Rooftop",
    order=4,
    needs="The estimate needs about a year of speed and direction from the roof, and ten years of reanalysis.",
    demo=demos.ROOF,
    leading_options=("facade", "case", "rated_w", "area"),
    choices_from_data={"speed": channel_names(Quantity.SPEED), "direction": channel_names(Quantity.DIRECTION)},
    extra_controls=_power_curve_upload,
)


@_LOADED_FILE.shows(Input("rooftop-file", "contents"))
def load_power_curve(contents: str | None) -> Shown | None:
    """Write an uploaded power curve into its option, and so into the address."""
    if not contents:
        return None
    points = read_power_curve(widgets.uploaded_bytes(contents))
    option_text = " ".join(f"{speed:g}:{watts:g}" for speed, watts in points)
    confirmation = widgets.quiet(f"Read {len(points)} points.")
    return Shown(confirmation, [(PAGE.option_id("power_curve"), {"value": option_text})])
