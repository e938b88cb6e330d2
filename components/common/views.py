"""How a study lists what it shows: its answer, and the tabs of its evidence. Its page and the report both draw these.

Each study has one ``Views``. The functions in it get the study's result and a ``Context``, and return components.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

import plotly.graph_objects as go
from dash.development.base_component import Component

from analytics.health.diagnosis.follow_up import FollowUp
from analytics.result import StudyResult
from analytics.work import Progress, no_progress
from components.common import widgets
from components.common.price import Price
from components.common.wind_figures import Zoom

Result = TypeVar("Result", bound=StudyResult)
Value = TypeVar("Value")
#: A tab's key, and the value of each pick that it is printed with.
PrintedTab = tuple[str, Mapping[str, str]]


class WorkRunner(Protocol):
    """Runs something slow for a view, and returns its value. ``key`` tells it from the view's other work."""

    def __call__(self, key: tuple[object, ...], work: Callable[[Progress], Value], /) -> Value: ...


def _run_at_once(_key: tuple[object, ...], work: Callable[[Progress], Value], /) -> Value:
    return work(no_progress)


@dataclass(frozen=True)
class Context:
    """What a view needs to know besides the result. The defaults suit a report, which has no server behind it.

    Attributes
    ----------
    site_name
        For headings and the names of files.
    follow_ups
        What users have done about the site's findings.
    picked
        The value of each pick that the user has set to one of its choices.
    file_url
        Gives the address of one of the study's downloads, from its name and further address parameters.
    page_url
        Gives the address of this page with some options changed.
    work
        Runs something slow: on a page as a background job, and in a report at once.
    price
        What the site's energy is worth, if that is known.
    """

    site_name: str
    follow_ups: Sequence[FollowUp] = ()
    picked: Mapping[str, str] = field(default_factory=dict)
    file_url: Callable[..., str] | None = None
    page_url: Callable[..., str] | None = None
    work: WorkRunner = _run_at_once
    price: Price | None = None

    @property
    def is_live(self) -> bool:
        """Whether the view is drawn on a page, as opposed to in a report."""
        return self.page_url is not None

    def download(self, label: str, file: str, **parameters: str) -> Component | None:
        """Return a link to one of the study's downloads, or None in a report."""
        if self.file_url is None:
            return None
        return widgets.download_link(label, self.file_url(file, **parameters))


@dataclass(frozen=True)
class Pick(Generic[Result]):
    """A list in which the user chooses what the evidence shows, such as a sensor or an hour.

    Attributes
    ----------
    label
        The list's label.
    automatic
        Words for what is shown while nothing is chosen.
    choices
        Gives a result's choices: each one's label by its value.
    width
        The list's width in pixels.
    """

    label: str
    automatic: str
    choices: Callable[[Result], Mapping[str, str]]
    width: int = 220


@dataclass(frozen=True)
class Tab(Generic[Result]):
    """One tab of the evidence. ``picks`` names the picks that ``draw`` heeds; the page hides the others."""

    label: str
    draw: Callable[[Result, Context], Component]
    picks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Views(Generic[Result]):
    """Everything that one study shows.

    The pick called ``focus`` is also set by a click on a table, chart or button whose id has the key ``focuses``,
    ``focuses-chart`` or ``focuses-button``, and by a click on a zoomable chart.

    Attributes
    ----------
    title
        The study's name in the report and in messages.
    answer
        Draws what stands under the headline.
    tabs
        The tabs of the evidence, by their keys in the address. The first is open at the start.
    picks
        The picks, by their keys in the address.
    in_report
        Gives the tabs that the report prints for a result, each with the values of its picks.
    zooms
        Draws each thinned time series again for a zoom. Its chart takes its id from ``zoomable``.
    idle_tabs
        Gives the keys of the tabs that have nothing to show for a result, whatever is picked.
    """

    title: str
    answer: Callable[[Result, Context], Component]
    tabs: Mapping[str, Tab[Result]]
    picks: Mapping[str, Pick[Result]]
    in_report: Callable[[Result], Sequence[PrintedTab]]
    zooms: Mapping[str, Callable[[Result, Context, Zoom], go.Figure]] = field(default_factory=dict)
    idle_tabs: Callable[[Result], Sequence[str]] = lambda _result: ()

    @property
    def first_tab(self) -> str:
        """The key of the tab that is open at the start."""
        return next(iter(self.tabs))

    def tabs_for(self, result: Result) -> dict[str, Tab[Result]]:
        """Return the tabs that have something to show for this result."""
        idle = self.idle_tabs(result)
        return {key: tab for key, tab in self.tabs.items() if key not in idle}


def printing(*tabs: str) -> Callable[[StudyResult], list[PrintedTab]]:
    """Return an ``in_report`` that prints these tabs with nothing picked, whatever the result."""
    return lambda _result: [(tab, {}) for tab in tabs]


def zoomable(study: str, name: str) -> dict[str, str]:
    """Return the id for the chart that ``Views.zooms`` lists under ``name``."""
    return {"zooms": f"{study}-{name}"}
