"""Where a finding stands, and the form for following it up."""

import dash_mantine_components as dmc
import pandas as pd
from dash import html
from dash.development.base_component import Component

from analytics import wording
from analytics.health.diagnosis.follow_up import FollowUpStatus
from components.common import widgets

_ACTIONS = {"acknowledged": "Acknowledge", "repaired": "Mark repaired", "dismissed": "Dismiss"}


def badge(standing: FollowUpStatus) -> Component:
    return html.Span(standing.state.capitalize(), className=f"badge badge-{standing.state}")


def history(standing: FollowUpStatus, zone: str) -> str:
    """Who did what, and when; empty if nobody has."""
    last = standing.follow_up
    if last is None:
        return ""
    done = (
        f"{last.state.capitalize()}{f' by {last.by}' if last.by else ''} on {wording.date(pd.Timestamp(last.at), zone)}"
    )
    return (f"{standing.why_new}. " if standing.why_new else "") + done + (f": {last.note}" if last.note else ".")


def action(label: str, state: str, finding: str, variant: str = "light") -> Component:
    return dmc.Button(label, id={"follow-up": state, "finding": finding}, variant=variant, size="sm")


def form(standing: FollowUpStatus, finding: str, zone: str) -> Component:
    note = dmc.TextInput(
        id={"follow-up-note": finding},
        placeholder="A note, such as the work order",
        flex=1,
        miw=220,
        **{"aria-label": "Note"},
    )
    again = action("Open again", "new", finding, "subtle") if standing.follow_up else None
    return dmc.Stack(
        [
            widgets.quiet([badge(standing), " ", history(standing, zone)]),
            widgets.row(note, *(action(label, state, finding) for state, label in _ACTIONS.items()), again),
        ],
        gap="xs",
    )
