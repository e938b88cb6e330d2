"""A site's report: one HTML file that needs no network, and its tables as a workbook."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any

import xlsxwriter
from dash import html
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from components.common import tables, widgets
from components.common.views import Context
from components.events import views as event_views
from components.field import views as field_views
from components.health import verdict as health_verdict
from components.health import views as health_views
from components.profiles import views as profile_views
from components.report.static_html import Rendering
from components.rooftop import views as rooftop_views

VIEWS = {
    "health": health_views.VIEWS,
    "profiles": profile_views.VIEWS,
    "rooftop": rooftop_views.VIEWS,
    "events": event_views.VIEWS,
    "field": field_views.VIEWS,
}
_DRAW = """
const figures = JSON.parse(document.getElementById("figures").textContent);
Promise.all([...document.querySelectorAll(".plot")].map((plot, place) => {
  const { data, layout } = figures[place];
  layout.template.layout.font.size = 10;
  return Plotly.newPlot(plot, data, { ...layout, width: 700 }, { displayModeBar: false, showTips: false });
})).then(() => document.body.classList.add("drawn"));
"""
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


@dataclass(frozen=True)
class Report:
    context: Context
    covers: str
    """The period, and when and by which version it was made."""
    results: Mapping[str, Any]
    left_out: Mapping[str, str]
    """Why each other study is not in it."""
    inputs: Sequence[tuple[str, str]]

    def _verdicts(self) -> list[Any]:
        lines = [
            {
                "Study": views.title,
                "Verdict": self.results[key].headline if key in self.results else f"Left out. {self.left_out[key]}",
            }
            for key, views in VIEWS.items()
        ]
        health = self.results.get("health")
        actions = (
            [html.H2("Findings and what to do"), health_verdict.findings_table(health, self.context)] if health else []
        )
        return [html.H2("Verdicts"), tables.table(lines, "Verdicts"), *(actions if health and health.findings else [])]

    def _study(self, key: str, rendering: Rendering) -> str:
        views, result = VIEWS[key], self.results[key]
        parts = [rendering.html([html.H2(views.title), html.P(result.headline, className="headline")])]
        parts.append(rendering.html(views.answer(result, self.context)))
        offered = views.tabs_for(result)
        for tab, picked in views.in_report(result):
            if tab in offered:
                rendering.heading = offered[tab].label
                drawn = offered[tab].draw(result, Context(self.context.site_name, self.context.follow_ups, picked))
                parts.append(rendering.html([html.H3(rendering.heading), drawn]))
        parts.append(rendering.html([html.H3("Notes"), widgets.bullets(result.notes, 200)]))
        return f'<section class="study">{"".join(parts)}</section>'

    @cached_property
    def _rendered(self) -> tuple[str, Rendering]:
        rendering = Rendering()
        top = [html.H1(f"{self.context.site_name}: wind report"), widgets.quiet(self.covers)]
        parts = [rendering.html([*top, *self._verdicts()]), *(self._study(key, rendering) for key in self.results)]
        rows = [{"Item": name, "As used": value} for name, value in self.inputs]
        inputs = html.Section([html.H2("Inputs and options"), tables.table(rows, "Inputs")], className="study inputs")
        return "".join([*parts, rendering.html(inputs)]), rendering

    def html(self) -> bytes:
        body, rendering = self._rendered
        figures = to_json_plotly(rendering.figures).replace("<", "\\u003c")
        return (
            f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"><link rel="icon" href="data:,">'
            f"<title>{escape(self.context.site_name)}: wind report</title>"
            f"<style>{Path(__file__).with_name('report.css').read_text(encoding='utf-8')}</style></head>"
            f'<body>{body}<script type="application/json" id="figures">{figures}</script>'
            f"<script>{get_plotlyjs()}</script><script>{_DRAW}</script></body></html>"
        ).encode(errors="replace")

    def workbook(self) -> bytes:
        """A sheet for each table. Text is written as text, so nothing in it can run."""
        content, taken = io.BytesIO(), set()
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            bold, wrapped = (
                book.add_format({"bold": True, "text_wrap": True}),
                book.add_format({"text_wrap": True, "valign": "top"}),
            )
            for heading, rows in (table for table in self._rendered[1].tables if table[1]):
                stem = re.sub(r"[^\w ,()-]", "", heading).split(",")[0][:27] or "Table"
                name = next(
                    n for count in range(1, 999) if (n := stem + f" {count}" * (count > 1)).lower() not in taken
                )
                taken.add(name.lower())
                sheet = book.add_worksheet(name)
                sheet.freeze_panes(1, 0)
                for column, title in enumerate(rows[0]):
                    cells = [row[title] for row in rows]
                    sheet.write_string(0, column, title, bold)
                    sheet.set_column(
                        column, column, min(max([14, *(len(c) for c in cells if isinstance(c, str))]), 70), wrapped
                    )
                    for place, cell in enumerate(cells, 1):
                        if cell is not None:
                            (sheet.write_string if isinstance(cell, str) else sheet.write_number)(place, column, cell)
        return content.getvalue()
