"""Running as a service: the dashboard's server, or a worker."""

import logging
import signal
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import waitress
from flask import Flask

from analytics.errors import InputError
from analytics.events import EventOptions, search_events
from analytics.field import estimate_field
from analytics.health import assess_health
from analytics.profiles import ProfileOptions, cluster_profiles
from analytics.rooftop import directions
from analytics.samples import simulate_farm, simulate_lidar
from workspace import studies
from workspace.access import guard as access
from workspace.settings import Settings
from workspace.state import Workspace

_THREADS = 16
_log = logging.getLogger(__name__)


def start_logging(settings: Settings) -> None:
    logging.basicConfig(level=settings.log_level.upper(), format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    for chatty in ("waitress.queue", "celery.worker.strategy", "celery.app.trace", "filelock"):
        logging.getLogger(chatty).setLevel(logging.ERROR)


def compile_kernels() -> None:
    """Run each study on a little data, so that no user waits for numba. Later starts load its work from disk."""
    began, farm = time.monotonic(), simulate_farm(turbines=3, rows=1000)
    assess_health(farm.measurements, reference=farm.reference, layout=farm.layout)
    estimate_field(farm.measurements, layout=farm.layout).virtual("T01")
    for shape in ("ramp", "wave", "turn"):
        search_events(farm.measurements, EventOptions(shape=shape))
    for method in ("ward", "dtw"):
        cluster_profiles(simulate_lidar(1).measurements, ProfileOptions(method=method, group_by="month"))
    directions.warm_up()
    _log.info("The numba kernels are ready, after %.0f s", time.monotonic() - began)


def check_address(workspace: Workspace, host: str) -> None:
    if access.mode(workspace) == "local" and not access.is_loopback(host):
        raise InputError(f"On {host}, other machines could reach the data without signing in.", access.HOW_TO_OPEN)


def work(workspace: Workspace) -> None:
    if workspace.workers is None:
        raise InputError("A worker needs Redis.", "Set ANEMOSCOPE_REDIS_URL, as on the dashboard.")
    start_logging(workspace.settings)
    threading.Thread(target=compile_kernels, name="compile", daemon=True).start()
    workspace.workers.work(partial(studies.compute_request, workspace), workspace.settings.jobs)


def serve(server: Flask, workspace: Workspace, host: str, port: int, started: Callable[[str], None]) -> None:
    settings = workspace.settings
    try:
        listener: Any = waitress.create_server(
            server,
            host=host,
            port=port,
            threads=_THREADS,
            connection_limit=500,
            max_request_body_size=settings.limits.file_bytes + 2**20,
            recv_bytes=2**18,
            clear_untrusted_proxy_headers=False,  # The access check decides whose to believe.
            ident="",
        )
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(f"The dashboard cannot start: {error}.", "Check --host and --port.") from error
    port = listener.effective_listen[0][1] if hasattr(listener, "effective_listen") else listener.effective_port
    _log.info("Access is '%s'; Redis is %s", access.mode(workspace), "set" if settings.redis_url else "not set")
    threading.Thread(target=compile_kernels, name="compile", daemon=True).start()
    started(f"http://{host}:{port}{settings.url_prefix}/")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        listener.run()
    finally:
        workspace.jobs.stop()
