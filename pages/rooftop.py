"""Rooftop energy."""

from dash import Input, html
from dash.development.base_component import Component

from analytics.measurements import Quantity
from analytics.rooftop import read_power_curve
from analytics.samples import demos
from components.common import widgets
from components.rooftop.views import VIEWS
from pages.common.controls import channel_names
from pages.common.regions import Region, Shown
from pages.common.study_page import StudyPage
from workspace.catalogue import ROOFTOP

LOADED = Region("rooftop-loaded")
PAGE = StudyPage(
    study=ROOFTOP,
    views=VIEWS,
    name="Rooftop",
    order=4,
    needs="The estimate needs about a year of speed and direction from the roof, and ten years of reanalysis.",
    demo=demos.ROOF,
    leading=("facade", "case", "rated_w", "area"),
    from_data={"speed": channel_names(Quantity.SPEED), "direction": channel_names(Quantity.DIRECTION)},
    extra=lambda: html.Div([widgets.small_upload("Load a power curve", "rooftop-file", ".csv,.txt"), LOADED.layout()]),
)


@LOADED.shows(Input("rooftop-file", "contents"))
def load_power_curve(contents: str | None) -> Shown | Component | None:
    """The curve goes into its option, and so into the address."""
    if not contents:
        return None
    points = read_power_curve(widgets.uploaded_bytes(contents))
    text = " ".join(f"{speed:g}:{watts:g}" for speed, watts in points)
    return Shown(widgets.quiet(f"Read {len(points)} points."), [(PAGE.option_id("power_curve"), {"value": text})])
