"""The small pieces that every page is built from.

A ``state`` is one of the keys of ``STATUS_WORDS``. Further ``properties``, such as an id, go to the Dash component.
"""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import dcc, html
from dash.development.base_component import Component

from analytics.errors import InputError

#: What a widget can hold. None draws nothing, so an optional part needs no special case.
Child = Component | str | None

STATUS_WORDS = {"fault": "Fault", "watch": "Watch", "ok": "OK", "unknown": "Unknown"}
#: Mantine's colour for an alert in each state.
ALERT_COLOURS = {"fault": "red", "watch": "orange", "ok": "teal", "unknown": "gray"}

_LONGEST_FILE_NAME = 80
_LARGEST_SMALL_UPLOAD_BYTES = 20 * 2**20


# Text


def icon(name: str) -> Component:
    """Return one of the icons that assets/icons.css lists, in the colour of the text around it."""
    return html.Span(className=f"glyph icon-{name}")


def status(state: str, word: str | None = None) -> Component:
    """Return a state's word, or another one, with that state's colour and icon."""
    return html.Span(word or STATUS_WORDS[state], className=f"status status-{state}")


def quiet(children: Child | Sequence[Child]) -> Component:
    """Return a line of small grey text."""
    return html.Div(children, className="quiet")


def guidance(text: str, pointer_hint: str = "") -> Component:
    """Return a line on how to read a chart or table. The hint says what the mouse can do, so a report leaves it out."""
    hint = html.Span(f" {pointer_hint}", className="pointer-hint") if pointer_hint else None
    return quiet([text, hint])


def title(text: str, below: str = "") -> Component:
    """Return a page's main heading, with a quiet line below it."""
    return html.Div([dmc.Title(text, order=1), quiet(below)])


def bullets(texts: Iterable[str], most: int = 12) -> Component:
    """Return a list that shows the first ``most`` texts, and the rest on a click."""
    items = [html.Li(text) for text in texts]
    folded = None
    if len(items) > most:
        folded = html.Details([html.Summary(f"{len(items) - most} more"), html.Ul(items[most:], className="notes")])
    return html.Div([html.Ul(items[:most], className="notes"), folded])


def key_figures(*items: tuple[str, str]) -> Component:
    """Return a row of large numbers. Each item is a value, and the words that say what it is."""
    return html.Div([html.Div([html.B(value), quiet(meaning)]) for value, meaning in items], className="figures")


# Arrangement


def card(heading: str | None, *children: Child, aside: Child = None, **properties: Any) -> Component:
    """Return a box with a border. ``aside`` stands to the right of the heading, and is left out if there is none."""
    top = dmc.Group([dmc.Title(heading, order=2), aside], justify="space-between") if heading else None
    return html.Section(dmc.Stack([top, *children], gap="xs"), className="card", **properties)


def stack(*children: Child) -> Component:
    """Return the children above each other."""
    return dmc.Stack([child for child in children if child is not None], gap="md")


def row(*children: Child) -> Component:
    """Return the children beside each other, each as wide as it needs."""
    return dmc.Group([child for child in children if child is not None], gap="sm")


def columns(*children: Child, least_width: int = 460) -> Component:
    """Return the children in equal columns, or above each other where a column would get under ``least_width`` px."""
    return html.Div(list(children), className="columns", style={"--least": f"{least_width}px"})


def fields(*controls: Child) -> Component:
    """Return a form's controls in a grid."""
    return html.Div(list(controls), className="fields")


def tabs(labels: dict[str, str], value: str, **properties: object) -> Component:
    """Return a strip of tabs, open at ``value`` or else at the first. The page draws the open tab's content itself."""
    open_tab = value if value in labels else next(iter(labels))
    return dmc.Tabs(tab_list(labels), value=open_tab, **properties)


def tab_list(labels: dict[str, str]) -> Component:
    """Return the children of a strip of tabs, from each tab's label by its key."""
    return dmc.TabsList([dmc.TabsTab(label, value=key) for key, label in labels.items()])


# Messages


def alert(state: str, heading: str, *children: Child) -> Component:
    """Return a message in a box of the state's colour."""
    return dmc.Alert(list(children), title=heading, color=ALERT_COLOURS[state], icon=icon(state))


def cautions(warnings: Sequence[str]) -> Component | None:
    """Return a result's warnings as one alert, or None if it has none."""
    if not warnings:
        return None
    return alert("watch", "Take care with this result", bullets(warnings))


def nothing_to_draw(needs: str) -> Component:
    """Return a message in place of a chart, which says what the chart needs. A report leaves it out."""
    return html.Div(alert("unknown", "Nothing to draw", f"This view needs {needs}."), className="nothing-to-draw")


def problem(error: InputError, state: str = "fault") -> Component:
    """Return an alert with the cause and the remedy of a problem with the user's input."""
    cause = f"{error.file}: {error.cause}" if error.file else error.cause
    return alert(state, cause, error.remedy)


# Links and controls


def choices(labels: Mapping[str, str]) -> list[dict[str, str]]:
    """Return the entries of a drop-down list, from each entry's label by its value."""
    return [{"value": value, "label": label} for value, label in labels.items()]


def link_button(label: str, href: str, *, variant: str = "filled") -> Component:
    """Return a link to another page that looks like a button. ``variant`` is ``filled`` or ``light``."""
    text_colours = {"filled": "white", "light": "var(--mantine-primary-color-light-color)"}
    return dmc.Anchor(
        label,
        href=href,
        underline="never",
        fw=600,
        fz="sm",
        px="md",
        py=7,
        bdrs="md",
        c=text_colours[variant],
        bg=f"var(--mantine-primary-color-{variant})",
    )


def download_link(label: str, href: str, name: str = "", *, is_main: bool = False) -> Component:
    """Return a link that saves a file, under ``name`` or else the server's name for it. A main one is a button."""
    css_class = "download main" if is_main else "download"
    return html.A([icon("download"), " ", label], href=href, download=name, className=css_class)


def file_name(text: str) -> str:
    """Return the text as the stem of a file's name: lower-case words with hyphens between them."""
    hyphenated = re.sub(r"[\W_]+", "-", text.casefold()).strip("-")
    return hyphenated[:_LONGEST_FILE_NAME] or "anemoscope"


def small_upload(label: str, identity: str, accept: str) -> Component:
    """Return a button that uploads a side file, such as a power curve, with one of the endings in ``accept``.

    The file passes through a callback. Measurements are too large for that, and go through assets/upload.js.
    """
    button = dmc.Button(label, leftSection=icon("upload"), variant="light", size="compact-sm")
    return dcc.Upload(
        button, id=identity, accept=accept, max_size=_LARGEST_SMALL_UPLOAD_BYTES, style={"display": "inline-block"}
    )


def uploaded_bytes(contents: str) -> bytes:
    """Return the file that a ``small_upload`` reports as a data URL."""
    _media_type, _comma, encoded = contents.partition(",")
    return base64.b64decode(encoded)


# Charts


def chart(
    heading: str,
    figure: go.Figure,
    how_to_read: str,
    *,
    pointer_hint: str = "",
    tools: Sequence[str] = (),
    **properties: Any,
) -> Component:
    """Return a figure with its heading, its one line of guidance, and a button to save it as an image.

    ``tools`` names further buttons of Plotly's, such as ``select2d``. A polar chart gets none.
    """
    is_polar = "polar" in figure.layout.to_plotly_json()
    buttons = ["toImage"] if is_polar else [*tools, "resetScale2d", "toImage"]
    config: dcc.Graph.Config = {
        "displaylogo": False,
        "showTips": False,
        "modeBarButtons": [buttons],
        "toImageButtonOptions": {"filename": file_name(heading or "chart"), "scale": 2},
    }
    graph = dcc.Graph(figure=figure.to_dict(), config=config, style={"height": figure.layout.height}, **properties)
    top = dmc.Title(heading, order=3) if heading else None
    return html.Div([top, guidance(how_to_read, pointer_hint), graph], className="chart")
