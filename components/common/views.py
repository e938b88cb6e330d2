"""What a study shows: its answer, and the tabs of its evidence. Its page and the report both draw these."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go
from dash.development.base_component import Component

from analytics.health.diagnosis.follow_up import FollowUp
from analytics.work import Progress, no_progress
from components.common import widgets
from components.common.wind_figures import Zoom


@dataclass(frozen=True)
class Context:
    site_name: str
    follow_ups: Sequence[FollowUp] = ()
    picked: Mapping[str, str] = field(default_factory=dict)
    """The value of each pick that the user has set to one of its choices."""
    file_url: Callable[..., str] | None = None
    """The address of one of the study's downloads; None where there is no server."""
    page_url: Callable[..., str] | None = None
    """The address of this page with other options."""
    work: Callable[[tuple[object, ...], Callable[[Progress], Any]], Any] = lambda _, work: work(no_progress)
    """Runs something slow, in the background where there is one. The first argument tells it from other work."""

    @property
    def is_live(self) -> bool:
        """On a page, as opposed to in a report."""
        return self.page_url is not None

    def download(self, label: str, file: str, **parameters: str) -> Component | None:
        return widgets.download_link(label, self.file_url(file, **parameters)) if self.file_url else None


@dataclass(frozen=True)
class Pick:
    """A choice of what the evidence shows, such as a sensor or an hour."""

    label: str
    automatic: str
    choices: Callable[[Any], Mapping[str, str]]
    width: int = 220


@dataclass(frozen=True)
class Tab:
    label: str
    draw: Callable[[Any, Context], Component]
    picks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Views:
    """A click on a table or chart whose id has the key ``focuses`` or ``focuses-chart`` sets the pick ``focus``."""

    title: str
    answer: Callable[[Any, Context], Component]
    tabs: Mapping[str, Tab]
    picks: Mapping[str, Pick]
    in_report: Callable[[Any], Sequence[tuple[str, Mapping[str, str]]]]
    """The tabs to print, each with its picks."""
    zooms: Mapping[str, Callable[[Any, Context, Zoom], go.Figure]] = field(default_factory=dict)
    """Thinned time series that are drawn again on zooming. Each one's chart takes its id from ``zoomable``."""
    idle_tabs: Callable[[Any], Sequence[str]] = lambda _: ()
    """Those that have nothing to show for a result, whatever is picked."""

    def tabs_for(self, result: Any) -> dict[str, Tab]:
        idle = self.idle_tabs(result)
        return {key: tab for key, tab in self.tabs.items() if key not in idle}


def printing(*tabs: str) -> Callable[[Any], list[tuple[str, Mapping[str, str]]]]:
    """For ``in_report``: these tabs, as they first appear."""
    return lambda _: [(tab, {}) for tab in tabs]


def zoomable(study: str, name: str) -> dict[str, str]:
    return {"zooms": f"{study}-{name}"}
