"""A site's files joined and flagged, ready for a study."""

import threading
from dataclasses import replace

from analytics.io.dataset import Dataset, combine
from analytics.quality import flag
from workspace.memory_cache import MemoryCache
from workspace.store.intake import Intake
from workspace.store.records import Site

#: A judgement between the server's memory and how often a site is loaded again.
_SITES_IN_MEMORY = 3


class Datasets:
    """Keeps the last few in memory: they are too large for the cache, and zooming a chart needs them at once."""

    def __init__(self, intake: Intake) -> None:
        self._intake = intake
        self._loaded: MemoryCache[Dataset] = MemoryCache(_SITES_IN_MEMORY)
        self._locks_by_site: dict[str, threading.Lock] = {}

    def holds(self, site: Site) -> bool:
        """Return whether the site's dataset is in memory, so that ``of`` will answer at once."""
        return self._loaded.get(site.data_hash) is not None

    def of(self, site: Site) -> Dataset:
        """Return the site's dataset. Threads that ask at the same time load it once."""
        with self._locks_by_site.setdefault(site.id, threading.Lock()):
            dataset = self._loaded.get(site.data_hash)
            if dataset is None:
                dataset = self._load(site)
                self._loaded.set(site.data_hash, dataset)
        return dataset

    def _load(self, site: Site) -> Dataset:
        site_files = self._intake.files(site.id)
        dataset = combine([site_files.load(file) for file in site.files], self._intake.limits)
        if dataset.measurements is None:
            return dataset
        quality = replace(site.quality, periods=site.quality.periods + dataset.periods)
        flagged = flag(dataset.measurements, quality)
        # Flagged periods are in the logger's own time, so the shift comes after them.
        return replace(dataset, measurements=flagged.shifted(site.clock_shift_minutes))
