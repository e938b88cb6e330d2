"""The ``Workspace``: every part with state, built once for a server, a worker or a command."""

from typing import TYPE_CHECKING

from flask import current_app

from workspace.access.throttle import Throttle
from workspace.access.users import Users
from workspace.jobs.cache import ResultCache
from workspace.jobs.redis_link import RedisLink
from workspace.jobs.runner import Jobs
from workspace.settings import MEGABYTE, Settings
from workspace.store.datasets import Datasets
from workspace.store.intake import Intake
from workspace.store.sites import Store
from workspace.store.uploads import Incoming

if TYPE_CHECKING:
    from workspace.jobs.workers import Workers

#: The key under which a Flask server keeps its workspace, in ``server.extensions``.
EXTENSION = "anemoscope"


class Workspace:
    """Opens the data folder that the settings name, and makes it if there is none.

    Attributes
    ----------
    settings
        What it was built from.
    store
        The sites on disk.
    users, throttle
        Who may sign in, and the limit on failed attempts.
    incoming, intake
        The holding folder for uploads, and what adds files to a site.
    datasets
        Each site's files, joined and flagged.
    cache, jobs
        Results kept for reuse, and the background threads that compute them.
    workers
        Other machines that run studies. None without Redis.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = Store(settings.data_dir)
        self.users = Users(self.store)
        self.throttle = Throttle()
        self.incoming = Incoming(settings.data_dir / "incoming", settings.limits)
        self.intake = Intake(self.store, settings.limits)
        self.datasets = Datasets(self.intake)

        redis = RedisLink(settings.redis_url) if settings.redis_url else None
        cache_bytes = settings.cache_mb * MEGABYTE
        self.cache = ResultCache(settings.data_dir / "cache", cache_bytes, self.store.secret_key(), redis)
        self.jobs = Jobs(self.cache, settings.jobs)
        self.workers: Workers | None = None
        if redis:
            from workspace.jobs import workers  # Celery is slow to import.

            self.workers = workers.Workers(redis, self.cache)


def current() -> Workspace:
    """Return the workspace of the server that is handling this request."""
    return current_app.extensions[EXTENSION]
