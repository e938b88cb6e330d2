"""Studies of stored sites, run in the background and cached. Each function raises ``Pending`` until it is ready."""

import logging
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial

import pandas as pd

from analytics.errors import InputError
from analytics.io.dataset import Dataset
from analytics.lag import ClockCheck, check_clock
from analytics.measurements import Measurements
from analytics.quality.summary import Summary, summarise
from analytics.reference import choose_node
from analytics.work import Progress, part_of
from workspace.catalogue import STUDIES
from workspace.catalogue.study import Inputs, Options, Result, Study, Value, with_quick_options
from workspace.jobs.runner import StudyRequest
from workspace.state import Workspace
from workspace.store.records import Site

#: A start and an end. None leaves that side open.
Period = tuple[pd.Timestamp | None, pd.Timestamp | None]

_LOADING = "Loading and screening the data"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Selection:
    """A stored site and a period of it: what the user is looking at."""

    workspace: Workspace
    site: Site
    period: Period = (None, None)

    @property
    def key(self) -> tuple[object, ...]:
        """The cache key's parts for a result. They change whenever the data or the period does."""
        return self.site.data_hash, *_period_as_text(self.period)

    @property
    def drawn_key(self) -> tuple[object, ...]:
        """The cache key's parts for what is drawn from a result, with the site's name, follow-ups and price."""
        return self.key, self.site.name, self.site.follow_ups, self.site.price_per_mwh, self.site.currency

    def dataset(self) -> Dataset:
        """Return all of the site's data, whatever the period."""
        return self.workspace.datasets.of(self.site)

    def measurements(self) -> Measurements:
        """Return the flagged measurements of the period."""
        measurements = self.dataset().measurements
        if measurements is None:
            raise InputError("This site has no measurements yet.", "Upload them on the data page.")
        return measurements.between(*self.period)

    def inputs(self) -> Inputs:
        """Return a study's inputs, which remember results in the workspace's cache."""

        def remember(key_parts: tuple[object, ...], make: Callable[[], Value]) -> Value:
            return self.workspace.cache.remember((self.key, *key_parts), make)

        return Inputs(self.measurements(), self.dataset(), remember)


def _period_as_text(period: Period) -> list[str | None]:
    return [None if moment is None else moment.isoformat() for moment in period]


def _period_from_text(texts: list[str | None]) -> Period:
    start, end = texts
    return pd.Timestamp(start) if start else None, pd.Timestamp(end) if end else None


def load(selection: Selection) -> None:
    """Bring the site into memory in the background, for views that read its data directly."""

    def work(progress: Progress) -> None:
        progress(0.2, _LOADING)
        selection.dataset()

    if not selection.workspace.datasets.holds(selection.site):
        selection.workspace.jobs.result(("load", selection.site.data_hash), work, cached=False)


def summary(selection: Selection) -> Summary:
    """Return the coverage and the quality flags of each channel."""

    def work(progress: Progress) -> Summary:
        progress(0.2, _LOADING)
        return summarise(selection.measurements())

    return selection.workspace.jobs.result(("summary", selection.key), work)


def clock(selection: Selection) -> tuple[str, ClockCheck]:
    """Return the name of the reference node that was used, and the check of the logger's clock against it."""

    def work(progress: Progress) -> tuple[str, ClockCheck]:
        progress(0.2, "Matching the reference")
        measurements = selection.measurements()
        dataset = selection.dataset()
        node, _ = choose_node(dataset.reference, measurements, dataset.layout)
        return node.name, check_clock(measurements, node)

    return selection.workspace.jobs.result(("clock", selection.key), work)


def result(selection: Selection, study: Study[Options, Result], options: Options) -> Result:
    """Return a study's result.

    Only the slow part of the study is a job, which goes to a worker if there is one. What the quick options change is
    worked out here, from the job's result.
    """
    slow_options = options.slow_part()
    workers = selection.workspace.workers
    request = StudyRequest(
        study=study.key, site=selection.site.id, period=_period_as_text(selection.period), options=asdict(slow_options)
    )
    slow_result = selection.workspace.jobs.result(
        _key_parts(selection, study, slow_options),
        partial(_compute, selection, study, slow_options),
        droppable=True,
        on_worker=partial(workers.result, request) if workers else None,
    )
    return with_quick_options(slow_result, options)


def compute_request(workspace: Workspace, key: str, request: StudyRequest, progress: Progress) -> None:
    """On a worker: run the study that ``result`` asked for, and leave it in the cache under ``key``."""
    study = STUDIES[request["study"]]
    selection = Selection(workspace, workspace.store.site(request["site"]), _period_from_text(request["period"]))
    slow_options = study.options(**request["options"])
    key_parts = _key_parts(selection, study, slow_options)
    if workspace.cache.key(*key_parts) != key:
        raise InputError("The site changed while this study was waiting.", "Reload the page.", may_pass=True)
    workspace.cache.remember(key_parts, partial(_compute, selection, study, slow_options, progress))


def _key_parts(selection: Selection, study: Study[Options, Result], slow_options: Options) -> tuple[object, ...]:
    """Return the same parts as ``Study.run`` uses on ``selection.inputs()``, so that the two share a result."""
    return selection.key, study.key, slow_options


def _compute(selection: Selection, study: Study[Options, Result], slow_options: Options, progress: Progress) -> Result:
    began = time.monotonic()
    _log.info("Starting the %s study of %s", study.key, selection.site.id)
    progress(0.02, _LOADING)
    slow_result = study.compute(selection.inputs(), slow_options, part_of(progress, 0.1, 1.0))
    _log.info("Finished the %s study of %s in %.1f s", study.key, selection.site.id, time.monotonic() - began)
    return slow_result
