"""How far a finding has been dealt with, and the form for following it up."""

import dash_mantine_components as dmc
import pandas as pd
from dash import html
from dash.development.base_component import Component

from analytics import wording
from analytics.health import Finding, HealthResult
from analytics.health.diagnosis.follow_up import FollowUpStatus, ReopenedBecause, follow_up_status
from components.common import widgets
from components.common.views import Context

_ACTIONS = {"acknowledged": "Acknowledge", "repaired": "Mark repaired", "dismissed": "Dismiss"}
_WHY_REOPENED: dict[ReopenedBecause, str] = {
    "changed": "It has changed since it was {state}.",
    "happened again": "It has happened again since it was {state}.",
    "not repaired": "It is still there after the repair.",
}


def status_of(result: HealthResult, finding: Finding, context: Context) -> FollowUpStatus:
    """A finding's status, by the follow-ups of the site on show."""
    _, data_end = result.span
    return follow_up_status(finding, data_end, context.follow_ups)


def badge(status: FollowUpStatus) -> Component:
    return html.Span(status.state.capitalize(), className=f"badge badge-{status.state}")


def history(status: FollowUpStatus, zone: str) -> str:
    """Who did what and when, and why the finding is new again if it is; empty if nobody has done anything."""
    sentences = _history(status, zone)
    has_note = status.follow_up is not None and bool(status.follow_up.note)
    return f"{sentences}." if sentences and not has_note else sentences


def in_a_table(status: FollowUpStatus, zone: str) -> str:
    """The state and the history, for a cell, so without a full stop at the end."""
    if status.follow_up is None:
        return "New"
    sentences = _history(status, zone).removesuffix(".")
    return f"New. {sentences}" if status.state == "new" else sentences


def _history(status: FollowUpStatus, zone: str) -> str:
    latest = status.follow_up
    if latest is None:
        return ""
    by_whom = f" by {latest.by}" if latest.by else ""
    note = f": {latest.note}" if latest.note else ""
    done = f"{latest.state.capitalize()}{by_whom} on {wording.date(pd.Timestamp(latest.at), zone)}{note}"
    if status.reopened_because is None:
        return done
    return f"{_WHY_REOPENED[status.reopened_because].format(state=latest.state)} {done}"


def action(label: str, state: str, finding_key: str, variant: str = "light") -> Component:
    """A button that gives a finding this state."""
    return dmc.Button(label, id={"follow-up": state, "finding": finding_key}, variant=variant, size="sm")


def form(status: FollowUpStatus, finding_key: str, zone: str) -> Component:
    """The history of a finding, a field for a note, and a button for each state."""
    note = dmc.TextInput(
        id={"follow-up-note": finding_key},
        placeholder="A note, such as the work order",
        flex=1,
        miw=220,
        **{"aria-label": "Note"},
    )
    buttons = [action(label, state, finding_key) for state, label in _ACTIONS.items()]
    if status.follow_up:
        buttons.append(action("Open again", "new", finding_key, "subtle"))
    return dmc.Stack(
        [widgets.quiet([badge(status), " ", history(status, zone)]), widgets.row(note, *buttons)], gap="xs"
    )
