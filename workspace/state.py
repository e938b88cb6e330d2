"""Everything with state, built once for a server, a worker or a command."""

from typing import TYPE_CHECKING

from flask import current_app

from workspace.access.throttle import Throttle
from workspace.access.users import Users
from workspace.jobs.cache import ResultCache
from workspace.jobs.redis_link import RedisLink
from workspace.jobs.runner import Jobs
from workspace.settings import Settings
from workspace.store.datasets import Datasets
from workspace.store.intake import Intake
from workspace.store.sites import Store
from workspace.store.uploads import Incoming

if TYPE_CHECKING:
    from workspace.jobs.workers import Workers

EXTENSION = "anemoscope"


class Workspace:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = Store(settings.data_dir)
        self.users, self.throttle = Users(self.store), Throttle()
        self.intake = Intake(self.store, settings.limits)
        self.incoming = Incoming(settings.data_dir / "incoming", settings.limits)
        self.datasets = Datasets(self.intake)
        redis = RedisLink(settings.redis_url) if settings.redis_url else None
        self.cache = ResultCache(settings.data_dir / "cache", settings.cache_mb * 2**20, self.store.secret_key(), redis)
        self.jobs = Jobs(self.cache, settings.jobs)
        self.workers: Workers | None = None
        if redis:
            from workspace.jobs import workers  # Celery is slow to import.

            self.workers = workers.Workers(redis, self.cache)


def current() -> Workspace:
    """The workspace of the server that is handling this request."""
    return current_app.extensions[EXTENSION]
