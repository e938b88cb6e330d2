"""A part of a page that may take a while: it shows progress, can be cancelled, and reports its own problems."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from analytics.errors import InputError
from components.common import widgets
from workspace.jobs.runner import Cancelled, Pending
from workspace.state import current

_POLL_MILLISECONDS = 400
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Shown:
    """A region's content, and properties to set on other components once it is there."""

    content: Any
    elsewhere: list[tuple[Any, dict[str, Any]]] = field(default_factory=list)


def explain(error: Exception) -> Component:
    """Any failure as a message. The traceback goes to the log, never to the browser."""
    if isinstance(error, InputError):
        return widgets.problem(error)
    _log.error("A request failed", exc_info=error)
    if isinstance(error, OSError):
        return widgets.alert(
            "fault", f"The server could not read or write its data ({error.strerror}).", "Tell its administrator."
        )
    return widgets.alert(
        "fault", "Something went wrong on the server.", "Your data is unchanged. The server's log has the details."
    )


@dataclass(frozen=True)
class Region:
    name: str

    def _id(self, part: str) -> str:
        return f"{self.name}-{part}"

    def layout(self) -> Component:
        cancel = dmc.Button("Cancel", id=self._id("cancel"), variant="subtle", size="compact-sm")
        again = dmc.Button("Try again", id=self._id("again"), variant="light", size="compact-sm", mt="xs")
        progress = [
            dmc.Group(
                [html.Span(id=self._id("doing"), className="quiet", role="status"), cancel], justify="space-between"
            ),
            dmc.Progress(id=self._id("bar"), value=0, mb="md", **{"aria-label": "Progress"}),
        ]
        return html.Div(
            [
                html.Div(progress, id=self._id("progress"), hidden=True),
                html.Div(id=self.name),
                html.Div(again, id=self._id("stopped"), hidden=True),
                dcc.Interval(id=self._id("poll"), interval=_POLL_MILLISECONDS, disabled=True, max_intervals=0),
                dcc.Store(id=self._id("job")),
            ]
        )

    def shows(self, *dependencies: Input | State) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
        """Fill the region from a function of these inputs. It is called again for as long as it raises ``Pending``."""

        def register(draw: Callable[..., Any]) -> Callable[..., Any]:
            @callback(
                Output(self.name, "children"),
                Output(self.name, "className"),
                Output(self._id("progress"), "hidden"),
                Output(self._id("stopped"), "hidden"),
                Output(self._id("poll"), "disabled"),
                Input(self._id("cancel"), "n_clicks"),
                Input(self._id("again"), "n_clicks"),
                Input(self._id("poll"), "n_intervals"),
                *dependencies,
                State(self._id("job"), "data"),
            )
            def update(_cancel: int, _again: int, polls: int | None, *values: Any) -> tuple[Any, ...]:
                *arguments, job = values
                if ctx.triggered_id == self._id("cancel") and job:
                    current().jobs.cancel(job)
                elif ctx.triggered_id != self._id("poll"):
                    current().jobs.forget_failures()
                try:
                    drawn = draw(*arguments)
                except Pending as pending:
                    self._report(pending, polls or 0)
                    return no_update, "waiting", False, True, False
                except Cancelled:
                    return widgets.alert("unknown", "Cancelled"), "", True, False, True
                except PreventUpdate:
                    raise
                except Exception as error:
                    return explain(error), "", True, isinstance(error, InputError) and not error.may_pass, True
                shown = drawn if isinstance(drawn, Shown) else Shown(drawn)
                for component, properties in shown.elsewhere:
                    set_props(component, properties)
                return shown.content, "", True, True, True

            return draw

        return register

    def _report(self, pending: Pending, polls: int) -> None:
        set_props(self._id("job"), {"data": pending.key})
        set_props(self._id("doing"), {"children": f"{pending.doing}…"})
        set_props(self._id("bar"), {"value": max(100 * pending.done, 2)})
        # One more tick only: a steady beat would outrun a slow answer, and Dash drops answers that are overtaken.
        set_props(self._id("poll"), {"max_intervals": polls + 1})
