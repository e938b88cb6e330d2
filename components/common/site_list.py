"""The morning view: one card for each site."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import html
from dash.development.base_component import Component

from analytics import wording
from components.common import widgets


def site_card(
    name: str,
    status: str,
    summary: str,
    *,
    findings: tuple[int, int],
    coverage: float | None,
    age: pd.Timedelta | None,
    links: Sequence[Any],
    credit: str,
) -> Component:
    """``findings`` counts the open ones, and the new ones among those."""
    still_open, new = findings
    facts = []
    if coverage is not None and age is not None:
        badge = html.Span(f"{new} new", className="badge badge-new") if new else None
        facts = [
            html.Div([html.B([str(still_open), " ", badge]), widgets.quiet("open findings")]),
            html.Div([html.B(f"{coverage:.0%}"), widgets.quiet("coverage")]),
            html.Div([html.B(wording.age(age)), widgets.quiet("since the last data")]),
        ]
    mark = widgets.status("unknown", "Checking") if status == "checking" else widgets.status(status)
    about = [dmc.Title(name, order=2), dmc.Text(summary, size="sm"), widgets.quiet(credit) if credit else None]
    parts = [
        mark,
        html.Div(about),
        html.Div(facts, className="facts"),
        dmc.Group(list(links), gap="xs", className="links"),
    ]
    return html.Section(parts, className="card site")
