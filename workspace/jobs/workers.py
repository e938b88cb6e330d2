"""Studies on other machines: Celery carries the request, and the result comes back through the cache.

A worker holds a lease on its job and keeps renewing it. The machine that asked watches the lease, sends the job
again if it lapses, and does the work itself when there is no worker or no Redis.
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
from workspace.jobs.redis_link import TIMEOUT_SECONDS, RedisAway, RedisLink
from workspace.jobs.runner import Cancelled, NoWorker

_QUEUE, _TASK, _PRESENT = "anemoscope:queue", "anemoscope.study", "anemoscope:worker"
_LEASE_SECONDS, _RENEW_SECONDS, _LOOK_SECONDS = 10, 1.0, 0.2
_MOST_SENDS, _OUTCOME_SECONDS = 3, 600
_log = logging.getLogger(__name__)
Request = dict[str, Any]


def _named(kind: str, name: str) -> str:
    return f"anemoscope:{kind}:{name}"


class Workers:
    def __init__(self, redis: RedisLink, cache: ResultCache) -> None:
        self._redis, self._cache = redis, cache
        # Workers of another release would compute something else, so each release has its own queue.
        self._queue, self._present = (f"{name}:{cache.key()[:12]}" for name in (_QUEUE, _PRESENT))
        self._celery = Celery("anemoscope", broker=redis.url, set_as_current=False)
        self._celery.conf.update(
            accept_content=["json"],
            task_default_queue=self._queue,
            task_ignore_result=True,
            task_acks_late=True,  # With the next line: a busy worker takes nothing that another could start.
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_transport_options={"socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS},
        )

    def are_there(self) -> bool:
        with suppress(RedisAway), self._redis.reaching() as redis:
            return bool(redis.exists(self._present))
        return False

    def result(self, key: str, request: Request, progress: Progress) -> Any:
        """Wait for a worker to do it. Raises ``NoWorker`` if none can."""
        try:
            for _ in range(_MOST_SENDS):
                if (value := self._attempt(key, request, progress)) is not None:
                    return value
                _log.warning("A worker dropped the %s study of %s; sending it again", request["study"], request["site"])
        except (RedisAway, OperationalError):
            raise NoWorker from None
        raise InputError(
            f"The workers stopped {_MOST_SENDS} times while running this study.",
            "Try a shorter period. If it stays, tell the administrator: they may lack memory.",
            may_pass=True,
        )

    def _attempt(self, key: str, request: Request, progress: Progress) -> Any:
        ticket, last_sign = secrets.token_hex(8), time.monotonic()
        with self._redis.reaching() as redis:
            redis.set(_named("wanted", key), 1, ex=_LEASE_SECONDS)
            with self._celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                self._celery.send_task(_TASK, (key, ticket, request), connection=connection, retry=False)
        has_started = False
        while True:
            with self._redis.reaching() as redis:
                redis.set(_named("wanted", key), 1, ex=_LEASE_SECONDS)
                lease, outcome, present = redis.mget(_named("lease", key), _named("outcome", ticket), self._present)
                is_queued = redis.llen(self._queue) > 0
            if outcome and (problem := json.loads(outcome)):
                raise InputError(
                    problem["cause"], problem["remedy"], file=problem["file"], may_pass=problem["may_pass"]
                )
            if lease:
                has_started = True
                progress(*json.loads(lease))
            elif outcome or has_started:
                return self._cache.get(key)
            elif not present:
                raise NoWorker
            elif is_queued:
                last_sign = time.monotonic()
                progress(0.0, "Waiting for a worker")
            elif time.monotonic() > last_sign + _LEASE_SECONDS:
                return None
            time.sleep(_LOOK_SECONDS)

    @contextmanager
    def _repeating(self, renew: Callable[[Any], object]) -> Iterator[None]:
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

    def work(self, compute: Callable[[str, Request, Progress], object], slots: int) -> None:
        """Be a worker, until stopped. ``compute`` leaves its result in the cache under the key."""

        signals.setup_logging.connect(lambda **_: None, weak=False)  # Tells Celery to leave the log as it is.

        @self._celery.task(name=_TASK)
        def study(key: str, ticket: str, request: Request) -> None:
            with suppress(RedisAway):
                self._do(key, ticket, lambda progress: compute(key, request, progress))

        with self._repeating(lambda redis: redis.set(self._present, 1, ex=_LEASE_SECONDS)):
            self._celery.Worker(
                pool_cls="threads",
                concurrency=slots,
                quiet=True,
                redirect_stdouts=False,
                without_gossip=True,
                without_mingle=True,
                without_heartbeat=True,
            ).start()

    def _do(self, key: str, ticket: str, compute: Callable[[Progress], object]) -> None:
        lease, state, is_wanted, problem = _named("lease", key), [0.0, "Starting"], True, None

        def renew(redis: Any) -> None:
            nonlocal is_wanted
            redis.set(lease, json.dumps(state), ex=_LEASE_SECONDS)
            is_wanted = bool(redis.exists(_named("wanted", key)))

        def report(done: float, doing: str) -> None:
            if not is_wanted:
                raise Cancelled
            state[:] = done, doing

        with self._redis.reaching() as redis:
            if not redis.exists(_named("wanted", key)) or not redis.set(
                lease, json.dumps(state), ex=_LEASE_SECONDS, nx=True
            ):
                return  # Nobody waits for it any more, or another worker has it.
        try:
            with self._repeating(renew):
                compute(report)
        except InputError as error:
            problem = vars(error)
        except Cancelled:
            pass
        except Exception:
            _log.exception("A study failed")
            problem = vars(
                InputError(
                    "Something went wrong on a worker.",
                    "Your data is unchanged. Its log has the details.",
                    may_pass=True,
                )
            )
        with self._redis.reaching() as redis:
            redis.pipeline().set(_named("outcome", ticket), json.dumps(problem), ex=_OUTCOME_SECONDS).delete(
                lease
            ).execute()
