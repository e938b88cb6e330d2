"""A part of a page that may take a while: it shows progress, can be cancelled, and reports its own problems.

A region calls a function that asks the workspace for a result. While the job runs, that raises ``Pending``. The region
then shows the job's progress, and calls the function again a moment later.
"""

import logging
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import dash_mantine_components as dmc
from dash import Input, NoUpdate, Output, State, callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from analytics.errors import InputError
from components.common import widgets
from workspace.jobs.runner import Cancelled, Pending
from workspace.state import current

#: A component's id, and properties to set on it.
Update = tuple[str | dict[str, str], dict[str, object]]

_POLL_MILLISECONDS = 400
#: So that the bar is seen to have started.
_LEAST_PROGRESS_PERCENT = 2
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Shown:
    """A region's content, and the updates to make to other components once it is there."""

    content: Component | None
    updates: Sequence[Update] = ()


Draw = TypeVar("Draw", bound=Callable[..., Shown | Component | None])


class _Outputs(NamedTuple):
    """The outputs of a region's callback, in their order. The defaults are those of a region at rest."""

    content: Component | NoUpdate | None
    css_class: str = ""
    hide_progress: bool = True
    hide_try_again: bool = True
    stop_polling: bool = True


def explain(error: Exception) -> Component:
    """Return a message for any failure. The traceback goes to the log, never to the browser."""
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


def new_revision(store_id: str) -> Update:
    """Return the update that gives a store a new value, so that every region that listens to it is drawn again."""
    return store_id, {"data": secrets.token_hex(4)}


@dataclass(frozen=True)
class Region:
    """A region, whose ``name`` is the id of its content. Put ``layout()`` on the page, and fill it with ``shows``."""

    name: str

    def _id(self, part: str) -> str:
        return f"{self.name}-{part}"

    def layout(self) -> Component:
        """Return the empty region, with its progress bar and its buttons hidden."""
        activity = html.Span(id=self._id("doing"), className="quiet", role="status")
        cancel = dmc.Button("Cancel", id=self._id("cancel"), variant="subtle", size="compact-sm")
        progress = [
            dmc.Group([activity, cancel], justify="space-between"),
            dmc.Progress(id=self._id("bar"), value=0, mb="md", **{"aria-label": "Progress"}),
        ]
        try_again = dmc.Button("Try again", id=self._id("again"), variant="light", size="compact-sm", mt="xs")
        return html.Div(
            [
                html.Div(progress, id=self._id("progress"), hidden=True),
                html.Div(id=self.name),
                html.Div(try_again, id=self._id("stopped"), hidden=True),
                dcc.Interval(id=self._id("poll"), interval=_POLL_MILLISECONDS, disabled=True, max_intervals=0),
                dcc.Store(id=self._id("job")),
            ]
        )

    def shows(self, *dependencies: Input | State) -> Callable[[Draw], Draw]:
        """Return a decorator that fills the region from a function of these inputs and states."""

        def register(draw: Draw) -> Draw:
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
            def update(_cancel_clicks: int, _again_clicks: int, polls: int | None, *values: Any) -> _Outputs:
                *arguments, job_key = values
                self._steer_jobs(job_key)
                return self._try_to_draw(lambda: draw(*arguments), polls or 0)

            return draw

        return register

    def _steer_jobs(self, job_key: str | None) -> None:
        """Cancel the region's job if the user asked for that. Anything else but a poll lets a failed job run again."""
        if ctx.triggered_id == self._id("cancel") and job_key:
            current().jobs.cancel(job_key)
        elif ctx.triggered_id != self._id("poll"):
            current().jobs.forget_failures()

    def _try_to_draw(self, draw: Callable[[], Shown | Component | None], polls: int) -> _Outputs:
        try:
            drawn = draw()
        except Pending as pending:
            self._show_progress(pending, polls)
            return _Outputs(no_update, css_class="waiting", hide_progress=False, stop_polling=False)
        except Cancelled:
            return _Outputs(widgets.alert("unknown", "Cancelled"), hide_try_again=False)
        except PreventUpdate:
            raise
        except Exception as error:
            would_fail_again = isinstance(error, InputError) and not error.may_pass
            return _Outputs(explain(error), hide_try_again=would_fail_again)

        if not isinstance(drawn, Shown):
            return _Outputs(drawn)
        for component_id, properties in drawn.updates:
            set_props(component_id, properties)
        return _Outputs(drawn.content)

    def _show_progress(self, pending: Pending, polls: int) -> None:
        set_props(self._id("job"), {"data": pending.key})
        set_props(self._id("doing"), {"children": f"{pending.doing}…"})
        set_props(self._id("bar"), {"value": max(100 * pending.done, _LEAST_PROGRESS_PERCENT)})
        # One more tick only: a steady beat would outrun a slow answer, and Dash drops answers that are overtaken.
        set_props(self._id("poll"), {"max_intervals": polls + 1})
