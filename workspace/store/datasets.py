"""A site's files joined and flagged, ready for a study."""

import threading
from dataclasses import replace

from analytics.io.dataset import Dataset, combine
from analytics.quality import flag
from workspace.recent import Recent
from workspace.store.intake import Intake
from workspace.store.records import Site

_SITES_IN_MEMORY = 3


class Datasets:
    """Keeps the last few in memory: they are too large for the cache, and zooming a chart needs them at once."""

    def __init__(self, intake: Intake) -> None:
        self._intake = intake
        self._recent: Recent[Dataset] = Recent(_SITES_IN_MEMORY)
        self._loading: dict[str, threading.Lock] = {}

    def holds(self, site: Site) -> bool:
        return self._recent.get(site.data_hash) is not None

    def of(self, site: Site) -> Dataset:
        with self._loading.setdefault(site.id, threading.Lock()):
            if (dataset := self._recent.get(site.data_hash)) is None:
                self._recent.set(site.data_hash, dataset := self._load(site))
        return dataset

    def _load(self, site: Site) -> Dataset:
        files = self._intake.files(site.id)
        dataset = combine([files.load(file) for file in site.files], self._intake.limits)
        if dataset.measurements is None:
            return dataset
        # Flagged periods are in the logger's own time, so the shift comes after them.
        options = replace(site.quality, periods=site.quality.periods + dataset.periods)
        return replace(dataset, measurements=flag(dataset.measurements, options).shifted(site.clock_shift_minutes))
