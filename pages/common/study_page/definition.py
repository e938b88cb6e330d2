"""What a study declares about its page, and the ids and the result that follow from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic

import pandas as pd
from dash.development.base_component import Component

from analytics.options import from_text
from analytics.samples.demos import Demo
from analytics.work import Progress
from components.common.price import price_of
from components.common.views import Context, Result, Value, Views
from pages.common import address, option_controls
from pages.common.address import Query
from pages.common.option_controls import ChoicesFromData
from pages.common.regions import Region
from workspace.catalogue import Study
from workspace.jobs.runner import finished
from workspace.operations import studies
from workspace.operations.studies import Selection
from workspace.state import current


@dataclass(frozen=True, kw_only=True)
class StudyPage(Generic[Result]):
    """One study's page.

    Attributes
    ----------
    study
        How the study is run. Its key is also the page's path and the name of its icon.
    views
        What the page shows of a result.
    name
        The page's name in the navigation.
    order
        Its position in the navigation.
    needs
        A sentence on what data the study needs, for when it has no answer.
    demo
        The demo site to offer then.
    leading_options
        The options that stand under the headline, rather than at the foot of the page.
    choices_from_data
        For each option whose choices are in the site's channels, the function that lists them.
    files
        For each download, by its file name, the function that makes it from the selection, the result and the
        download's address parameters. A table is sent as CSV.
    extra_controls
        Draws further controls, below the options.
    """

    study: Study
    views: Views[Result]
    name: str
    order: int
    needs: str
    demo: Demo
    leading_options: tuple[str, ...] = ()
    choices_from_data: Mapping[str, ChoicesFromData] = field(default_factory=dict)
    files: Mapping[str, Callable[[Selection, Result, Query], pd.DataFrame | bytes]] = field(default_factory=dict)
    extra_controls: Callable[[], Component] | None = None

    @property
    def key(self) -> str:
        """The study's key, such as ``health``."""
        return self.study.key

    @property
    def path(self) -> str:
        """The page's path, such as ``/health``."""
        return f"/{self.key}"

    def id_of(self, part: str) -> str:
        """Return the id of one of the page's components, or the name of one of its stores."""
        return f"{self.key}-{part}"

    def option_id(self, name: str) -> dict[str, str]:
        """Return the id of an option's control."""
        return option_controls.control_id(self.id_of("study"), self.study.options, name)

    def pick_id(self, name: str) -> dict[str, str]:
        """Return the id of a pick's list."""
        return address.control_id(self.id_of("focus"), name)

    @property
    def tabs_id(self) -> dict[str, str]:
        """The id of the evidence's strip of tabs."""
        return address.control_id(self.id_of("focus"), "tab", self.views.first_tab)

    @property
    def headline_region(self) -> Region:
        """The region at the top, which shows the study's progress and then its headline."""
        return Region(self.id_of("headline"))

    @property
    def evidence_region(self) -> Region:
        """The region that shows the open tab."""
        return Region(self.id_of("evidence"))

    def result(self, query: Query) -> tuple[Selection, Result]:
        """Return the site and period that an address names, and their result. Raises ``Pending`` until it is ready."""
        selection = address.selection(query)
        options = from_text(self.study.options, query, timezone=selection.site.timezone)
        return selection, studies.result(selection, self.study, options)

    def wait_for_result(self, query: Query) -> tuple[Selection, Result]:
        """Return the same as ``result``, waiting for it: for callers that cannot show progress."""
        return finished(lambda: self.result(query))

    def context(self, selection: Selection, query: Query, picked: Query | None = None) -> Context:
        """Return the context in which this page draws the study's views."""

        def file_url(file: str, **parameters: str) -> str:
            return address.url(f"/download/{self.key}/{file}", {**query, **parameters})

        def page_url(**changed_options: str) -> str:
            return address.url(self.path, {**query, **changed_options})

        def run_as_job(work_key: tuple[object, ...], work: Callable[[Progress], Value]) -> Value:
            return current().jobs.result((selection.key, self.key, query, work_key), work)

        return Context(
            site_name=selection.site.name,
            follow_ups=selection.site.follow_ups,
            picked=picked or {},
            file_url=file_url,
            page_url=page_url,
            work=run_as_job,
            price=price_of(selection.site.price_per_mwh, selection.site.currency),
        )
