"""What a site's report holds, and in which order: the verdicts, a section for each study, and the inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from components.common import tables, widgets
from components.common.views import Context, Result, Views
from components.events import views as event_views
from components.field import views as field_views
from components.health import views as health_views
from components.health.findings_table import findings_table, losses_table
from components.profiles import views as profile_views
from components.report.rendering import TEMPLATES, Rendering, render
from components.report.workbook import write_workbook
from components.rooftop import views as rooftop_views

#: Each study's views by the study's key, in the order of the first page's verdicts.
VIEWS: Mapping[str, Views[Any]] = {
    "health": health_views.VIEWS,
    "profiles": profile_views.VIEWS,
    "rooftop": rooftop_views.VIEWS,
    "events": event_views.VIEWS,
    "field": field_views.VIEWS,
}
#: After this many of a study's notes, a line counts the rest before they follow.
_NOTES_IN_ONE_LIST = 200


@dataclass(frozen=True)
class _StudySection:
    """One study's part of the report. The answer's heading is the study's title."""

    headline: str
    answer: Rendering
    subsections: Sequence[Rendering]


@dataclass(frozen=True)
class _Sections:
    """The whole report, as templates/report.html lays it out."""

    first_page: Sequence[Rendering]
    studies: Sequence[_StudySection]
    inputs: Rendering

    def in_reading_order(self) -> list[Rendering]:
        """Return every rendering in the template's order, on which the script that draws the figures relies."""
        renderings = list(self.first_page)
        for study in self.studies:
            renderings += [study.answer, *study.subsections]
        return [*renderings, self.inputs]


@dataclass(frozen=True)
class Report:
    """A site's report, which can be written as HTML and as a workbook.

    Attributes
    ----------
    context
        The site's name, its follow-ups and its price.
    covers
        Sentences that give the period, and when and by which version the report was made.
    results
        The result of each study that is in the report, by the study's key.
    left_out
        Why each other study is not in it.
    inputs
        The name and value of everything that is needed to repeat the report.
    """

    context: Context
    covers: str
    results: Mapping[str, Any]
    left_out: Mapping[str, str]
    inputs: Sequence[tuple[str, str]]

    def html(self) -> bytes:
        """Return the report as one HTML file in UTF-8, which holds its own styles and scripts."""
        figures = [figure for rendering in self._sections.in_reading_order() for figure in rendering.figures]
        # Without any "<", no text in a figure can end the script element that holds them.
        figures_json = to_json_plotly(figures).replace("<", "\\u003c")
        page = TEMPLATES.get_template("report.html").render(
            site_name=self.context.site_name,
            covers=self.covers,
            sections=self._sections,
            figures_json=figures_json,
            plotly_script=get_plotlyjs(),
        )
        return page.encode(errors="replace")

    def workbook(self) -> bytes:
        """Return the report's tables as an XLSX file, with a sheet for each."""
        return write_workbook(table for rendering in self._sections.in_reading_order() for table in rendering.tables)

    @cached_property
    def _sections(self) -> _Sections:
        """The report's content, drawn once for both kinds of file."""
        input_rows = [{"Item": name, "As used": value} for name, value in self.inputs]
        return _Sections(
            first_page=self._first_page(),
            studies=[_study_section(VIEWS[key], result, self.context) for key, result in self.results.items()],
            inputs=render("Inputs and options", tables.table(input_rows, "Inputs")),
        )

    def _first_page(self) -> list[Rendering]:
        """Return each study's verdict and, if the health study has findings, their losses and their table."""
        verdict_rows = []
        for key, views in VIEWS.items():
            verdict = self.results[key].headline if key in self.results else f"Left out. {self.left_out[key]}"
            verdict_rows.append({"Study": views.title, "Verdict": verdict})
        renderings = [render("Verdicts", tables.table(verdict_rows, "Verdicts"))]

        health = self.results.get("health")
        if health is not None and health.findings:
            losses = losses_table(health, self.context)
            if losses is not None:
                renderings.append(render("Lost energy", losses))
            renderings.append(render("Findings and what to do", findings_table(health, self.context)))
        return renderings


def _study_section(views: Views[Result], result: Result, context: Context) -> _StudySection:
    """Return a study's answer, the tabs that it asks to have printed, and its notes."""
    answer = render(views.title, views.answer(result, context))
    tabs = views.tabs_for(result)
    subsections = []
    for key, picked in views.in_report(result):
        if key in tabs:
            tab_context = replace(context, picked=picked)
            subsections.append(render(tabs[key].label, tabs[key].draw(result, tab_context)))
    subsections.append(render("Notes", widgets.bullets(result.notes, _NOTES_IN_ONE_LIST)))
    return _StudySection(result.headline, answer, subsections)
