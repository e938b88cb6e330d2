"""Studies of stored sites, run in the background and cached. Each raises ``Pending`` until it is ready."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from analytics.errors import InputError
from analytics.io.dataset import Dataset
from analytics.lag import ClockCheck, check_clock
from analytics.measurements import Measurements
from analytics.options import StudyOptions
from analytics.quality.summary import Summary, summarise
from analytics.reference import choose_node
from analytics.work import Progress, part_of
from workspace.catalogue import Inputs, Study
from workspace.records import Site
from workspace.state import Workspace

Period = tuple[pd.Timestamp | None, pd.Timestamp | None]


@dataclass(frozen=True)
class Selection:
    """A site and a period of it."""

    workspace: Workspace
    site: Site
    period: Period = (None, None)

    @property
    def key(self) -> tuple[object, ...]:
        return self.site.data_hash, self.period

    def dataset(self) -> Dataset:
        return self.workspace.datasets.of(self.site)

    def measurements(self) -> Measurements:
        measurements = self.dataset().measurements
        if measurements is None:
            raise InputError("This site has no measurements yet.", "Upload them on the data page.")
        return measurements.between(*self.period)

    def inputs(self) -> Inputs:
        cache = self.workspace.cache
        return Inputs(self.measurements(), self.dataset(), lambda parts, make: cache.remember((self.key, *parts), make))


def load(selection: Selection) -> None:
    """Bring the site into memory in the background, for views that read it directly."""

    def work(progress: Progress) -> None:
        progress(0.2, "Loading and screening the data")
        selection.dataset()

    if not selection.workspace.datasets.holds(selection.site):
        selection.workspace.jobs.result(("load", selection.site.data_hash), work, cached=False)


def summary(selection: Selection) -> Summary:
    def work(progress: Progress) -> Summary:
        progress(0.2, "Loading and screening the data")
        return summarise(selection.measurements())

    return selection.workspace.jobs.result(("summary", selection.key), work)


def clock(selection: Selection) -> tuple[str, ClockCheck]:
    """The reference node that was used, and the check against it."""

    def work(progress: Progress) -> tuple[str, ClockCheck]:
        progress(0.2, "Matching the reference")
        measurements, dataset = selection.measurements(), selection.dataset()
        node, _ = choose_node(dataset.reference, measurements, dataset.layout)
        return node.name, check_clock(measurements, node)

    return selection.workspace.jobs.result(("clock", selection.key), work)


def result(selection: Selection, study: Study, options: StudyOptions) -> Any:
    """Only the slow part of a study is a job. What the quick options change is worked out in the request."""
    slow = options.slow_part()

    def work(progress: Progress) -> Any:
        progress(0.02, "Loading and screening the data")
        return study.compute(selection.inputs(), slow, part_of(progress, 0.1, 1.0))

    found = selection.workspace.jobs.result((selection.key, study.key, slow), work)
    return found if slow == options else found.revised(options)
