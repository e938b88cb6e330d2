"""Studies of stored sites, run in the background and cached. Each raises ``Pending`` until it is ready."""

import logging
import time
from dataclasses import asdict, dataclass
from functools import partial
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
from workspace.catalogue import STUDIES, Inputs, Study
from workspace.state import Workspace
from workspace.store.records import Site

Period = tuple[pd.Timestamp | None, pd.Timestamp | None]
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Selection:
    """A site and a period of it."""

    workspace: Workspace
    site: Site
    period: Period = (None, None)

    @property
    def key(self) -> tuple[object, ...]:
        return self.site.data_hash, *(moment and moment.isoformat() for moment in self.period)

    @property
    def drawn_key(self) -> tuple[object, ...]:
        """For what is drawn from a result, which also shows the site's name and follow-ups."""
        return self.key, self.site.name, self.site.follow_ups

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


def _parts(selection: Selection, study: Study, slow: StudyOptions) -> tuple[object, ...]:
    return selection.key, study.key, slow


def _compute(selection: Selection, study: Study, slow: StudyOptions, progress: Progress) -> Any:
    began = time.monotonic()
    _log.info("Starting the %s study of %s", study.key, selection.site.id)
    progress(0.02, "Loading and screening the data")
    found = study.compute(selection.inputs(), slow, part_of(progress, 0.1, 1.0))
    _log.info("Finished the %s study of %s in %.1f s", study.key, selection.site.id, time.monotonic() - began)
    return found


def result(selection: Selection, study: Study, options: StudyOptions) -> Any:
    """Only the slow part of a study is a job. What the quick options change is worked out in the request."""
    slow, workers = options.slow_part(), selection.workspace.workers
    request = {
        "study": study.key,
        "site": selection.site.id,
        "period": [moment and moment.isoformat() for moment in selection.period],
        "options": asdict(slow),
    }
    found = selection.workspace.jobs.result(
        _parts(selection, study, slow),
        partial(_compute, selection, study, slow),
        may_yield=True,
        elsewhere=(lambda key, progress: workers.result(key, request, progress)) if workers else None,
    )
    return found if slow == options else found.revised(options)


def compute_request(workspace: Workspace, key: str, request: dict[str, Any], progress: Progress) -> None:
    """On a worker: run what ``result`` asked for, and leave it in the cache."""
    study = STUDIES[request["study"]]
    start, end = (text and pd.Timestamp(text) for text in request["period"])
    selection, slow = (
        Selection(workspace, workspace.store.site(request["site"]), (start, end)),
        study.options(**request["options"]),
    )
    parts = _parts(selection, study, slow)
    if workspace.cache.key(*parts) != key:
        raise InputError("The site changed while this study was waiting.", "Reload the page.", may_pass=True)
    workspace.cache.remember(parts, partial(_compute, selection, study, slow, progress))
