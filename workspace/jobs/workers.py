"""Studies on other machines: Celery carries the request, and the result comes back through the cache.

The server that asks and the worker that computes talk through four keys in Redis. The first three expire unless they
are renewed, so the death of either side shows within seconds.

``anemoscope:worker:RELEASE``   Some worker is alive. Every worker renews it.
``anemoscope:wanted:KEY``       Someone still waits for this result. The server renews it.
``anemoscope:lease:KEY``        A worker is computing it, and this is its progress. That worker renews it.
``anemoscope:outcome:TICKET``   This sending of the request has ended: with null, or with the error as JSON.

The server sends the request again if the lease lapses, and does the work itself if there is no worker or no Redis.
"""

import json
import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from celery import Celery, signals
from kombu.exceptions import OperationalError

from analytics.errors import InputError
from analytics.work import Progress
from workspace.jobs.cache import ResultCache
from workspace.jobs.redis_link import TIMEOUT_SECONDS, RedisAway, RedisClient, RedisLink
from workspace.jobs.runner import POLL_SECONDS, Cancelled, NoWorker, StudyRequest

_TASK_NAME = "anemoscope.study"

# These are judgements. A lease outlasts many missed renewals, so that a busy worker is not taken for dead.
_LEASE_SECONDS = 10
_RENEW_SECONDS = 1.0
_OUTCOME_KEPT_SECONDS = 600
#: A study that has stopped this many workers, perhaps by taking all their memory, is not sent to another.
_MAX_SENDS = 3
_log = logging.getLogger(__name__)


def _redis_key(purpose: str, name: str) -> str:
    return f"anemoscope:{purpose}:{name}"


class Workers:
    """Both ends of the exchange: a server calls ``result``, and a worker calls ``work``."""

    def __init__(self, redis: RedisLink, cache: ResultCache) -> None:
        self._redis = redis
        self._cache = cache
        # Workers of another release would compute something else, so each release has its own queue. A cache key
        # without parts depends on the code alone.
        release = cache.key()[:12]
        self._queue_key = _redis_key("queue", release)
        self._presence_key = _redis_key("worker", release)
        self._celery = Celery("anemoscope", broker=redis.url, set_as_current=False)
        self._celery.conf.update(
            accept_content=["json"],
            task_default_queue=self._queue_key,
            task_ignore_result=True,
            task_acks_late=True,  # With the next line: a busy worker takes nothing that another could start.
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_transport_options={"socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS},
        )

    # The server's end.

    def are_present(self) -> bool:
        """Return whether any worker of this release is alive."""
        with suppress(RedisAway), self._redis.reaching() as redis:
            return bool(redis.exists(self._presence_key))
        return False

    def result(self, request: StudyRequest, key: str, progress: Progress) -> Any:
        """Wait for a worker to run the study, and return its result. Raises ``NoWorker`` if none can."""
        try:
            for _ in range(_MAX_SENDS):
                ticket = self._send(request, key)
                value = self._wait(key, ticket, progress)
                if value is not None:
                    return value
                _log.warning("A worker dropped the %s study of %s; sending it again", request["study"], request["site"])
        except (RedisAway, OperationalError):
            raise NoWorker from None
        raise InputError(
            f"The workers stopped {_MAX_SENDS} times while running this study.",
            "Try a shorter period. If it stays, tell the administrator: they may lack memory.",
            may_pass=True,
        )

    def _send(self, request: StudyRequest, key: str) -> str:
        """Queue the request, and return the ticket under which its outcome will come."""
        ticket = secrets.token_hex(8)
        with self._redis.reaching() as redis:
            redis.set(_redis_key("wanted", key), 1, ex=_LEASE_SECONDS)
            with self._celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                self._celery.send_task(_TASK_NAME, (key, ticket, request), connection=connection, retry=False)
        return ticket

    def _wait(self, key: str, ticket: str, progress: Progress) -> object | None:
        """Pass on the worker's progress until it ends. Return the result, or None if the request was lost."""
        last_seen_queued = time.monotonic()
        has_started = False
        while True:
            with self._redis.reaching() as redis:
                redis.set(_redis_key("wanted", key), 1, ex=_LEASE_SECONDS)
                lease, outcome, any_worker = redis.mget(
                    _redis_key("lease", key), _redis_key("outcome", ticket), self._presence_key
                )
                is_queued = redis.llen(self._queue_key) > 0

            error = json.loads(outcome) if outcome else None
            if error:
                raise InputError(error["cause"], error["remedy"], file=error["file"], may_pass=error["may_pass"])
            if lease:
                has_started = True
                done, doing = json.loads(lease)
                progress(done, doing)
            elif outcome or has_started:
                # The worker has finished or died. Only in the first case is there a result.
                return self._cache.get(key)
            elif not any_worker:
                raise NoWorker
            elif is_queued:
                last_seen_queued = time.monotonic()
                progress(0.0, "Waiting for a worker")
            elif time.monotonic() > last_seen_queued + _LEASE_SECONDS:
                # A worker took the request off the queue, and never started it.
                return None
            time.sleep(POLL_SECONDS)

    # The worker's end.

    def work(self, compute: Callable[[str, StudyRequest, Progress], None], slots: int) -> None:
        """Run up to ``slots`` studies at once, until stopped. ``compute`` leaves its result in the cache."""
        signals.setup_logging.connect(lambda **_: None, weak=False)  # Tells Celery to leave the log as it is.

        @self._celery.task(name=_TASK_NAME)
        def run_study(key: str, ticket: str, request: StudyRequest) -> None:
            with suppress(RedisAway):
                self._compute_under_lease(key, ticket, lambda progress: compute(key, request, progress))

        def announce_presence(redis: RedisClient) -> None:
            redis.set(self._presence_key, 1, ex=_LEASE_SECONDS)

        with self._renewing(announce_presence):
            self._celery.Worker(
                pool_cls="threads",
                concurrency=slots,
                quiet=True,
                redirect_stdouts=False,
                without_gossip=True,
                without_mingle=True,
                without_heartbeat=True,
            ).start()

    def _compute_under_lease(self, key: str, ticket: str, compute: Callable[[Progress], None]) -> None:
        lease_key = _redis_key("lease", key)
        wanted_key = _redis_key("wanted", key)
        latest_progress = (0.0, "Starting")
        is_wanted = True

        def renew_lease(redis: RedisClient) -> None:
            nonlocal is_wanted
            redis.set(lease_key, json.dumps(latest_progress), ex=_LEASE_SECONDS)
            is_wanted = bool(redis.exists(wanted_key))

        def report(done: float, doing: str) -> None:
            nonlocal latest_progress
            if not is_wanted:
                raise Cancelled
            latest_progress = (done, doing)

        with self._redis.reaching() as redis:
            if not redis.exists(wanted_key):
                return
            got_lease = redis.set(lease_key, json.dumps(latest_progress), ex=_LEASE_SECONDS, nx=True)
            if not got_lease:
                return  # Another worker is computing the same result.

        failure = None
        try:
            with self._renewing(renew_lease):
                compute(report)
        except InputError as error:
            failure = error
        except Cancelled:
            pass
        except Exception:
            _log.exception("A study failed")
            failure = InputError(
                "Something went wrong on a worker.", "Your data is unchanged. Its log has the details.", may_pass=True
            )

        outcome = json.dumps(vars(failure) if failure else None)
        with self._redis.reaching() as redis:
            # In one transaction, so that the server never sees the lease gone and no outcome yet.
            transaction = redis.pipeline()
            transaction.set(_redis_key("outcome", ticket), outcome, ex=_OUTCOME_KEPT_SECONDS)
            transaction.delete(lease_key)
            transaction.execute()

    @contextmanager
    def _renewing(self, renew: Callable[[RedisClient], None]) -> Iterator[None]:
        """Call ``renew`` again and again on another thread, for as long as the block runs."""
        stop = threading.Event()

        def repeat() -> None:
            while True:
                with suppress(RedisAway), self._redis.reaching() as redis:
                    renew(redis)
                if stop.wait(_RENEW_SECONDS):
                    return

        thread = threading.Thread(target=repeat, daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()
