"""The page that every study has: its answer, then the evidence, then the options."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import dash
import dash_mantine_components as dmc
import pandas as pd
import plotly.graph_objects as go
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from flask import Blueprint, Response, abort, request

from analytics import wording
from analytics.clock import parse_period
from analytics.errors import InputError
from analytics.measurements import Channel
from analytics.options import declarations, from_text
from analytics.samples.demos import Demo
from components.common import widgets
from components.common.views import Context, Views, zoomable
from components.data import reading_form
from pages.common import controls, view
from pages.common.regions import Region, Shown
from pages.common.view import Query
from workspace import studies
from workspace.catalogue import Study
from workspace.jobs.runner import finished
from workspace.routes import attachment
from workspace.state import current
from workspace.store import demos
from workspace.store.records import Site
from workspace.studies import Selection

downloads = Blueprint("downloads", __name__)
_REGISTERED: dict[str, "StudyPage"] = {}


@dataclass(frozen=True, kw_only=True)
class StudyPage:
    study: Study
    views: Views
    name: str
    order: int
    needs: str
    demo: Demo
    leading: tuple[str, ...] = ()
    """The options that stand under the headline, rather than at the foot."""
    from_data: Mapping[str, Callable[[Sequence[Channel]], list[str]]] = field(default_factory=dict)
    """The options whose choices are in the site's channels."""
    files: Mapping[str, Callable[[Selection, Any, Query], pd.DataFrame | bytes]] = field(default_factory=dict)
    extra: Callable[[], Component] | None = None
    """Further controls, below the options."""

    @property
    def key(self) -> str:
        return self.study.key

    def part(self, name: str) -> str:
        return f"{self.key}-{name}"

    def option_id(self, name: str) -> dict[str, Any]:
        return controls.control_id(self.part("study"), self.study.options, name)

    @property
    def _tabs_id(self) -> dict[str, Any]:
        return view.control(self.part("focus"), "tab", next(iter(self.views.tabs)))

    def result(self, query: Query) -> tuple[Selection, Any]:
        selection = view.selection(query)
        options = from_text(self.study.options, query, timezone=selection.site.timezone)
        return selection, studies.result(selection, self.study, options)

    def register(self) -> None:
        _REGISTERED[self.key] = self
        dash.register_page(
            f"pages.{self.key}",
            f"/{self.key}",
            name=self.name,
            title=f"{self.name} · Anemoscope",
            icon=self.key,
            order=self.order,
            layout=lambda **parameters: view.site_page(f"/{self.key}", parameters, self._content),
        )
        Region(self.part("headline")).shows(
            Input(view.store_id(self.part("study")), "data"), Input(self.part("revision"), "data")
        )(self._show_answer)
        Region(self.part("evidence")).shows(
            Input(self.part("ready"), "data"), Input(view.store_id(self.part("focus")), "data")
        )(self._show_evidence)
        for name in self.views.zooms:
            callback(
                Output(zoomable(self.key, name), "figure"),
                Input(zoomable(self.key, name), "relayoutData"),
                State(self.part("ready"), "data"),
                State(view.store_id(self.part("focus")), "data"),
                prevent_initial_call=True,
            )(partial(self._refine, name))

    def _refine(self, name: str, change: dict[str, Any] | None, asked: Query, chosen: Query) -> go.Figure:
        edges = view.zoom_of(change)
        selection, result = finished(lambda: self.result(asked))
        zoom: Any = edges and parse_period(*edges, selection.site.timezone)
        return self.views.zooms[name](result, self._context(selection, asked, self._valid(chosen, result)), zoom)

    def _valid(self, chosen: Query, result: Any) -> Query:
        picks = self.views.picks
        return {name: value for name, value in chosen.items() if name in picks and value in picks[name].choices(result)}

    def _content(self, site: Site, query: Query) -> Component:
        if not site.files_of("measurements"):
            return widgets.stack(widgets.title(f"{site.name} has no measurements yet", self.needs), self._ways_on(site))
        fields = {
            name: controls.control(
                self.part("study"), self.study.options, name, query, from_data=name in self.from_data
            )
            for name in declarations(self.study.options)
        }
        options = widgets.card(
            "Options and notes",
            widgets.fields(*(control for name, control in fields.items() if name not in self.leading)),
            self.extra() if self.extra else None,
            html.Div(id=self.part("notes")),
            widgets.quiet(site.credit),
        )
        stores = [view.store(self.part(name), query) for name in ("study", "focus")]
        page = widgets.stack(
            html.Div(Region(self.part("headline")).layout(), className="headline"),
            html.Div([fields[name] for name in self.leading], className="toolbar") if self.leading else None,
            html.Div(id=self.part("answer"), className="follows"),
            html.Div(self._evidence_card(query), id=self.part("evidence-card"), className="follows", hidden=True),
            options,
            html.Div([*stores, *(dcc.Store(id=self.part(name)) for name in ("ready", "revision"))], hidden=True),
        )
        focusing = next((key for key, tab in self.views.tabs.items() if "focus" in tab.picks), "")
        data: dict[str, Any] = {
            "data-study": self.key,
            "data-first-tab": next(iter(self.views.tabs)),
            "data-focus-tab": focusing,
        }
        return html.Div(page, className="study", **data)

    def _evidence_card(self, query: Query) -> Component:
        focus = self.part("focus")
        picks = [
            html.Div(
                dmc.Select(
                    id=view.control(focus, name),
                    label=pick.label,
                    placeholder=pick.automatic,
                    value=query.get(name),
                    searchable=True,
                    clearable=True,
                    w=pick.width,
                ),
                id=self.part(f"pick-{name}"),
            )
            for name, pick in self.views.picks.items()
        ]
        labels = {key: tab.label for key, tab in self.views.tabs.items()}
        return widgets.card(
            "Evidence",
            widgets.tabs(labels, query.get("tab", ""), id=self._tabs_id),
            html.Div(picks, className="toolbar"),
            html.Div(Region(self.part("evidence")).layout(), style={"minHeight": 460}),
        )

    def _refusal(self, error: InputError, site: Site, asked: Query) -> Component:
        """With a way back from each thing that may have caused it."""
        here, back = f"/{self.key}", []
        if has_options := bool(asked.keys() - view.shared(asked).keys()):
            back.append(widgets.link_button("Reset the options", view.url(here, view.shared(asked))))
        if "from" in asked or "to" in asked:
            back.append(widgets.link_button("Use the whole record", view.url(here, {**asked, "from": "", "to": ""})))
        lacks = "these options" if has_options else "this period" if back else "this site"
        return widgets.stack(
            widgets.title(f"{self.views.title}: no answer for {lacks}", self.needs),
            widgets.problem(error, "watch" if back else "unknown"),
            self._ways_on(site, *back),
        )

    def _ways_on(self, site: Site, *first: Component) -> Component:
        demo = demos.installed(current().intake, self.demo)
        example = ("See a demo site", view.url(f"/{self.key}", {"site": demo.id})) if demo else None
        return widgets.row(
            *first,
            widgets.link_button(
                "Upload files", view.url("/data", {"site": site.id}), variant="light" if first else "filled"
            ),
            widgets.link_button(*example or ("Add a demo site", view.url("/")), variant="light"),
        )

    def _context(self, selection: Selection, asked: Query, picked: Query | None = None) -> Context:
        return Context(
            selection.site.name,
            selection.site.follow_ups,
            picked or {},
            lambda file, **more: view.url(f"/download/{self.key}/{file}", {**asked, **more}),
            lambda **changes: view.url(f"/{self.key}", {**asked, **changes}),
            lambda parts, work: current().jobs.result((selection.key, self.key, asked, parts), work),
        )

    def _show_answer(self, query: Query, _revision: str | None) -> Shown:
        selection = view.selection(query)
        names = (*view.shared(query), *declarations(self.study.options))
        asked = {name: query[name] for name in names if query.get(name)}
        try:
            channels = [each.channel for each in studies.summary(selection).channels] if self.from_data else []
            for name, choices in self.from_data.items():
                given = asked[name].split("\n") if name in asked else []
                set_props(self.option_id(name), {"data": list(dict.fromkeys([*choices(channels), *given]))})
            drawn = (selection.drawn_key, self.key, "answer", asked)
            return current().cache.remember(drawn, lambda: self._answer(asked))
        except InputError as error:
            if error.may_pass:
                raise
            emptied = [(self.part(name), {"children": None}) for name in ("answer", "notes")]
            message = self._refusal(error, selection.site, asked)
            return Shown(message, [*emptied, (self.part("evidence-card"), {"hidden": True})])

    def _answer(self, asked: Query) -> Shown:
        selection, result = self.result(asked)
        site, (start, end) = selection.site, result.span
        covered = f"{site.name}, {wording.period(start, end, site.timezone)}. Times are in {site.timezone}."
        options = {f"{self.key}.{name}": text for name, text in asked.items() if name not in view.shared(asked)}
        to_report = dmc.Anchor(
            "Report with these options", href=view.url("/report", view.shared(asked) | options), size="sm"
        )
        picks = [
            (view.control(self.part("focus"), name), {"data": reading_form.choices(pick.choices(result))})
            for name, pick in self.views.picks.items()
        ]
        labels = {key: tab.label for key, tab in self.views.tabs_for(result).items()}
        return Shown(
            widgets.title(result.headline, covered),
            [
                *picks,
                (self._tabs_id, {"children": widgets.tab_list(labels)}),
                (self.part("answer"), {"children": self.views.answer(result, self._context(selection, asked))}),
                (self.part("notes"), {"children": [widgets.bullets(result.notes), to_report]}),
                (self.part("evidence-card"), {"hidden": False}),
                (self.part("ready"), {"data": asked}),
            ],
        )

    def _show_evidence(self, asked: Query | None, chosen: Query) -> Shown:
        if asked is None:
            raise PreventUpdate
        key = chosen["tab"] if chosen.get("tab") in self.views.tabs else next(iter(self.views.tabs))
        tab, selection = self.views.tabs[key], view.selection(asked)
        wanted = {name: chosen[name] for name in tab.picks if chosen.get(name)}

        def draw() -> Component | str:
            """The tab, or the key of the one to open instead."""
            result = self.result(asked)[1]
            if key not in (offered := self.views.tabs_for(result)):
                return next(iter(offered))
            picked = self._valid(wanted, result)
            return html.Div(tab.draw(result, self._context(selection, asked, picked)), id=f"evidence-{key}")

        content = current().cache.remember((selection.drawn_key, self.key, key, asked, wanted), draw)
        if isinstance(content, str):
            return Shown(None, [(self._tabs_id, {"value": content})])
        return Shown(
            content, [(self.part(f"pick-{name}"), {"hidden": name not in tab.picks}) for name in self.views.picks]
        )


@downloads.get("/download/<study>/<file>")
def download(study: str, file: str) -> Response:
    page = _REGISTERED.get(study)
    if page is None or file not in page.files:
        abort(404)
    selection, result = finished(lambda: page.result(request.args))
    return attachment(page.files[file](selection, result, request.args), f"{selection.site.id}-{file}")


clientside_callback(
    ClientsideFunction("view", "focus"),
    Input({"focuses": ALL}, "cellClicked"),
    Input({"focuses-chart": ALL}, "clickData"),
    Input({"zooms": ALL}, "clickData"),
    Input({"focuses-button": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
