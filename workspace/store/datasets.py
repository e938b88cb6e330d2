"""A site's files joined and flagged, ready for a study."""

import logging
import threading
from dataclasses import replace

from analytics.io.dataset import Dataset, combine
from analytics.quality import flag
from workspace.memory_cache import MemoryCache
from workspace.store import migration
from workspace.store.intake import Intake
from workspace.store.records import Site

#: A judgement between the server's memory and how often a site is loaded again.
_SITES_IN_MEMORY = 3

_NOT_MIGRATED = (
    "The site's files could not be read again for pitch, rotor speed, the vane's angle and rated power ({reason}), "
    "so those are missing. Ask the server's administrator to check its disk. The next upload tries again."
)
_log = logging.getLogger(__name__)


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
        """Return the site's dataset. Threads that ask at the same time load it once.

        A site of an earlier format is migrated first. If the disk does not allow that, its stored readings serve.
        """
        with self._locks_by_site.setdefault(site.id, threading.Lock()):
            warning = None
            if migration.is_due(site) and not self.holds(site):
                try:
                    site = self._intake.migrate(site.id)
                except OSError as error:
                    _log.warning("Site %s stays in format %d for now: %s", site.id, site.format_version, error)
                    warning = _NOT_MIGRATED.format(reason=error.strerror)
            dataset = self._loaded.get(site.data_hash)
            if dataset is None:
                dataset = _with_warning(self._load(site), warning)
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


def _with_warning(dataset: Dataset, warning: str | None) -> Dataset:
    """Return the dataset with the warning among its measurements' assumptions, which pages and commands show."""
    measurements = dataset.measurements
    if warning is None or measurements is None:
        return dataset
    return replace(dataset, measurements=replace(measurements, assumptions=(warning, *measurements.assumptions)))
