"""The small pieces that every page is built from."""

import base64
import re
from collections.abc import Iterable, Sequence
from typing import Any

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import dcc, html
from dash.development.base_component import Component

from analytics.errors import InputError

STATUS_WORDS = {"fault": "Fault", "watch": "Watch", "ok": "OK", "unknown": "Unknown"}
_ALERT_COLOURS = {"fault": "red", "watch": "orange", "ok": "teal", "unknown": "gray"}


def icon(name: str) -> Component:
    return html.Span(className=f"glyph icon-{name}")


def status(state: str, word: str | None = None) -> Component:
    return html.Span(word or STATUS_WORDS[state], className=f"status status-{state}")


def quiet(children: Any) -> Component:
    return html.Div(children, className="quiet")


def guidance(text: str, pointer_hint: str = "") -> Component:
    """A line on how to read a chart or table. The hint says what the mouse can do there, so a report leaves it out."""
    hint = html.Span(f" {pointer_hint}", className="pointer-hint") if pointer_hint else None
    return quiet([text, hint])


def title(text: str, below: str = "") -> Component:
    return html.Div([dmc.Title(text, order=1), quiet(below)])


def card(heading: str | None, *children: Any, aside: Any = None, **properties: Any) -> Component:
    top = dmc.Group([dmc.Title(heading, order=2), aside], justify="space-between") if heading else None
    return html.Section(dmc.Stack([top, *children], gap="xs"), className="card", **properties)


def stack(*children: Any) -> Component:
    return dmc.Stack([child for child in children if child is not None], gap="md")


def row(*children: Any) -> Component:
    return dmc.Group([child for child in children if child is not None], gap="sm")


def columns(*children: Any, least_width: int = 460) -> Component:
    """Side by side where there is room, else above each other."""
    return html.Div(list(children), className="columns", style={"--least": f"{least_width}px"})


def fields(*controls: Any) -> Component:
    return html.Div(list(controls), className="fields")


def bullets(texts: Iterable[str], most: int = 12) -> Component:
    items = [html.Li(text) for text in texts]
    rest = html.Details([html.Summary(f"{len(items) - most} more"), html.Ul(items[most:], className="notes")])
    return html.Div([html.Ul(items[:most], className="notes"), rest if len(items) > most else None])


def alert(state: str, heading: str, *children: Any) -> Component:
    return dmc.Alert(list(children), title=heading, color=_ALERT_COLOURS[state], icon=icon(state))


def cautions(warnings: Sequence[str]) -> Component | None:
    return alert("watch", "Take care with this result", bullets(warnings)) if warnings else None


def nothing_to_draw(needs: str) -> Component:
    return html.Div(alert("unknown", "Nothing to draw", f"This view needs {needs}."), className="nothing-to-draw")


def key_figures(*items: tuple[str, str]) -> Component:
    """Each is a value and what it is."""
    return html.Div([html.Div([html.B(value), quiet(meaning)]) for value, meaning in items], className="figures")


def problem(error: InputError, state: str = "fault") -> Component:
    return alert(state, f"{error.file}: {error.cause}" if error.file else error.cause, error.remedy)


def link_button(label: str, href: str, *, variant: str = "filled") -> Component:
    colours = {"filled": "white", "light": "var(--mantine-primary-color-light-color)"}
    return dmc.Anchor(
        label,
        href=href,
        underline="never",
        fw=600,
        fz="sm",
        px="md",
        py=7,
        bdrs="md",
        c=colours[variant],
        bg=f"var(--mantine-primary-color-{variant})",
    )


def download_link(label: str, href: str, name: str = "", *, is_main: bool = False) -> Component:
    look = "download main" if is_main else "download"
    return html.A([icon("download"), " ", label], href=href, download=name, className=look)


def file_name(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text.casefold()).strip("-")[:80] or "anemoscope"


def chart(
    heading: str,
    figure: go.Figure,
    how_to_read: str,
    *,
    pointer_hint: str = "",
    tools: Sequence[str] = (),
    **properties: Any,
) -> Component:
    """A figure with its one line of guidance, and a button to save it as an image."""
    config: Any = {
        "displaylogo": False,
        "showTips": False,
        "modeBarButtons": [
            [*tools, "resetScale2d", "toImage"] if "polar" not in figure.layout.to_plotly_json() else ["toImage"]
        ],
        "toImageButtonOptions": {"filename": file_name(heading or "chart"), "scale": 2},
    }
    graph = dcc.Graph(figure=figure.to_dict(), config=config, style={"height": figure.layout.height}, **properties)
    top = dmc.Title(heading, order=3) if heading else None
    return html.Div([top, guidance(how_to_read, pointer_hint), graph], className="chart")


def small_upload(label: str, identity: str, accept: str) -> Component:
    """For a side file, such as a power curve. It passes through a callback, which files of real size cannot."""
    button = dmc.Button(label, leftSection=icon("upload"), variant="light", size="compact-sm")
    return dcc.Upload(button, id=identity, accept=accept, max_size=20 * 2**20, style={"display": "inline-block"})


def uploaded_bytes(contents: str) -> bytes:
    return base64.b64decode(contents.partition(",")[2])


def tabs(labels: dict[str, str], value: str, **properties: Any) -> Component:
    """Only the strip: the page draws the chosen tab's content, and no other."""
    return dmc.Tabs(tab_list(labels), value=value if value in labels else next(iter(labels)), **properties)


def tab_list(labels: dict[str, str]) -> Component:
    return dmc.TabsList([dmc.TabsTab(label, value=key) for key, label in labels.items()])
