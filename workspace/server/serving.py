"""The two long-running processes: the dashboard's HTTP server, and a worker."""

import logging
import signal
import sys
import threading
from collections.abc import Callable
from functools import partial

import waitress
from flask import Flask

from analytics.errors import InputError
from workspace.access import guard
from workspace.operations import studies
from workspace.server.kernels import compile_kernels
from workspace.settings import MEGABYTE, Settings
from workspace.state import Workspace

# These three are judgements for a team of some tens of people. benchmarks/service.py tries them with 20.
_REQUEST_THREADS = 16
_MAX_CONNECTIONS = 500
_RECEIVE_BUFFER_BYTES = 2**18

#: Libraries that log every request, task or lock.
_CHATTY_LOGGERS = ("waitress.queue", "celery.worker.strategy", "celery.app.trace", "filelock")
_log = logging.getLogger(__name__)


def start_logging(settings: Settings) -> None:
    """Send the log to standard error."""
    logging.basicConfig(level=settings.log_level.upper(), format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    for name in _CHATTY_LOGGERS:
        logging.getLogger(name).setLevel(logging.ERROR)


def check_address(workspace: Workspace, host: str) -> None:
    """Raise ``InputError`` if listening on this address would open the data to other machines without sign-in."""
    if guard.mode(workspace) == "local" and not guard.is_loopback(host):
        raise InputError(f"On {host}, other machines could reach the data without signing in.", guard.HOW_TO_OPEN)


def serve(server: Flask, workspace: Workspace, host: str, port: int, on_started: Callable[[str], None]) -> None:
    """Serve the dashboard until the process is stopped. ``on_started`` gets its URL once it listens."""
    settings = workspace.settings
    try:
        listener = waitress.create_server(
            server,
            host=host,
            port=port,
            threads=_REQUEST_THREADS,
            connection_limit=_MAX_CONNECTIONS,
            # A little over the limit, so that a file just too large gets our message rather than waitress's.
            max_request_body_size=settings.limits.file_bytes + MEGABYTE,
            recv_bytes=_RECEIVE_BUFFER_BYTES,
            clear_untrusted_proxy_headers=False,  # The access check decides whose to believe.
            ident="",
        )
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(f"The dashboard cannot start: {error}.", "Check --host and --port.") from error

    # Port 0 asks for any free port. A host name with several addresses gets a listener that has a list of them.
    if hasattr(listener, "effective_listen"):
        _, actual_port = listener.effective_listen[0]
    else:
        actual_port = listener.effective_port

    _log.info("Access is '%s'; Redis is %s", guard.mode(workspace), "set" if settings.redis_url else "not set")
    _compile_kernels_in_background()
    on_started(f"http://{host}:{actual_port}{settings.url_prefix}/")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        listener.run()
    finally:
        workspace.jobs.stop()


def work(workspace: Workspace) -> None:
    """Run the studies that dashboards send through Redis, until the process is stopped."""
    if workspace.workers is None:
        raise InputError("A worker needs Redis.", "Set ANEMOSCOPE_REDIS_URL, as on the dashboard.")
    start_logging(workspace.settings)
    _compile_kernels_in_background()
    workspace.workers.work(partial(studies.compute_request, workspace), workspace.settings.jobs)


def _compile_kernels_in_background() -> None:
    threading.Thread(target=compile_kernels, name="compile", daemon=True).start()
