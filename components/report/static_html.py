"""A study's views as plain HTML, for a file that needs no server. Controls and links are left out."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from dash.development.base_component import Component

_LAYOUT = {"Stack": "stack", "Group": "row", "Text": "text"}
_LEFT_OUT = {"A", "Anchor", "Button", "TextInput", "Store"}
_STATUSES = {"Fault": "fault", "Watch": "watch", "OK": "ok", "Unknown": "unknown"}
_ON_PAPER = 0.84  # Of a figure's height, in step with its smaller type.
_UNBROKEN_ROWS = 14
_ALERTS = {"red": "fault", "orange": "watch", "teal": "ok"}


@dataclass
class Rendering:
    """Gathers the figures and tables of all that it renders."""

    figures: list[dict[str, Any]] = field(default_factory=list)
    tables: list[tuple[str, list[dict[str, Any]]]] = field(default_factory=list)
    heading: str = ""
    """The latest, which names the next table."""

    def html(self, node: Any) -> str:
        if node is None:
            return ""
        if isinstance(node, list | tuple):
            return "".join(map(self.html, node))
        if not isinstance(node, Component):
            return escape(str(node))
        kind, own = type(node).__name__, node.to_plotly_json()["props"]
        if kind in _LEFT_OUT or own.get("className") in {"nothing-to-draw", "pointer-hint"}:
            return ""
        if kind == "Graph":
            return self._figure(own["figure"])
        if kind == "AgGrid":
            return "".join(self._table(own["columnDefs"], own["rowData"]))
        children, look = own.get("children"), own.get("className", "")
        if kind == "H2":
            self.heading = str(children)
        if kind == "Title":
            self.heading = str(children)
            return f"<h{own['order'] + 1}>{self.html(children)}</h{own['order'] + 1}>"
        if kind == "Alert":
            look = f"alert {_ALERTS.get(own['color'], '')}"
            return f'<div class="{look}"><b>{escape(own["title"])}</b><div>{self.html(children)}</div></div>'
        tag = "div" if kind in _LAYOUT or kind == "Details" else kind.lower()
        if node._namespace != "dash_html_components" and kind not in _LAYOUT:
            raise TypeError(f"A {kind} cannot be put in a report")
        return f'<{tag} class="{escape(_LAYOUT.get(kind, look))}">{self.html(children)}</{tag}>'

    def _figure(self, figure: dict[str, Any]) -> str:
        layout = {key: value for key, value in figure["layout"].items() if key not in {"sliders", "updatemenus"}}
        layout["height"] = round(_ON_PAPER * layout["height"])
        self.figures.append({"data": figure["data"], "layout": layout})
        return f'<div class="plot" style="height: {layout["height"]}px"></div>'

    def _table(self, columns: list[dict[str, Any]], rows: list[dict[str, Any]]) -> Iterator[str]:
        below = {c["field"]: c["cellRendererParams"]["below"] for c in columns if "cellRendererParams" in c}
        keys = [key for c in columns for key in filter(None, (c["field"], below.get(c["field"])))]
        self.tables.append((self.heading, [{key: row.get(key) for key in keys} for row in rows]))
        forms = [column.get("context", {}).get("form") for column in columns]
        yield f'<table class="{"unbroken" if len(rows) <= _UNBROKEN_ROWS and not below else ""}"><thead><tr>'
        for column, form in zip(columns, forms, strict=True):
            yield f'<th class="{"number" if form else ""}">{escape(column["field"])}</th>'
        yield "</tr></thead><tbody>"
        for row in rows:
            yield "<tr>"
            for column, form in zip(columns, forms, strict=True):
                value = row.get(column["field"])
                status = _STATUSES.get(str(value), "") if "cellClassRules" in column else ""
                text = "" if value is None else format(value, form) if form else str(value)
                look = "number" if form else f"status-{status}" if status else "short" if len(text) < 18 else ""
                under = escape(row[below[column["field"]]]) if column["field"] in below else ""
                yield f'<td class="{look}">{escape(text)}{under and f"<div class=quiet>{under}</div>"}</td>'
            yield "</tr>"
        yield "</tbody></table>"
