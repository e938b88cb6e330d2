"""The card that shows one site on the home page."""

from collections.abc import Sequence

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
    open_findings: int,
    new_findings: int,
    cause: str,
    yearly_loss: tuple[str, str] | None,
    coverage: float | None,
    data_age: pd.Timedelta | None,
    links: Sequence[Component],
    credit: str,
) -> Component:
    """Return a card with a site's status, its key numbers and the links to its pages.

    ``new_findings`` counts those among the open findings that are new. ``coverage`` is a fraction, and ``data_age`` the
    time since the last row. Without these two, the card shows no numbers. ``cause`` is that of the finding in the
    summary, if any. ``yearly_loss`` is the energy being lost and its worth, both in words; the worth may be empty.
    """
    facts = []
    if coverage is not None and data_age is not None:
        badge = html.Span(f"{new_findings} new", className="badge badge-new") if new_findings else None
        facts = [
            html.Div([html.B([str(open_findings), " ", badge]), widgets.quiet("open findings")]),
            html.Div([html.B(f"{coverage:.0%}"), widgets.quiet("coverage")]),
            html.Div([html.B(wording.age(data_age)), widgets.quiet("since the last data")]),
        ]
    if yearly_loss:
        energy, worth = yearly_loss
        meaning = [widgets.quiet("lost a year"), widgets.quiet(worth)]
        facts.insert(0, html.Div([html.B(energy, className="loss"), *meaning]))
    cause_line = widgets.quiet(f"Cause: {cause.lower()}.") if cause else None
    status_mark = widgets.status("unknown", "Checking") if status == "checking" else widgets.status(status)
    credit_line = widgets.quiet(credit) if credit else None
    parts = [
        status_mark,
        html.Div([dmc.Title(name, order=2), dmc.Text(summary, size="sm"), cause_line, credit_line]),
        html.Div(facts, className="facts"),
        dmc.Group(list(links), gap="xs", className="links"),
    ]
    return html.Section(parts, className="card site")
