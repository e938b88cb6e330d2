"""The access check that runs before every route, and the security headers that follow it."""

import base64
import hashlib
import logging
import re
from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus
from urllib.parse import urlsplit

from flask import Flask, Response, g, redirect, request, session, url_for
from flask.sessions import SecureCookieSessionInterface
from flask.typing import ResponseReturnValue

from analytics.errors import InputError
from workspace.access.proxy import VIA_TRUSTED_PROXY, ProxyMiddleware, parse_address
from workspace.access.users import Users
from workspace.server.routes import plain_error
from workspace.settings import Settings
from workspace.state import Workspace, current

HOW_TO_OPEN = (
    "Add a user with 'anemoscope user add NAME', or set ANEMOSCOPE_ACCESS to proxy or open. See docs/deployment.md."
)

#: A judgement: long enough for a working day, and over by the next morning.
_SESSION_LIFETIME = timedelta(hours=12)
#: A name from a proxy is stored with follow-ups, so it is cut to a sensible length.
_MAX_PROXY_USER_CHARACTERS = 100
_HEALTH_CHECK_ENDPOINT = "workspace.alive"
_SIGN_IN_ENDPOINT = "sign_in.form"
_READ_ONLY_METHODS = {"GET", "HEAD", "OPTIONS"}
_FORWARDING_HEADERS = ("X-Forwarded-For", "Forwarded", "X-Real-IP")
#: Captures the code of each script that is in the page itself, and is not JSON data.
_INLINE_SCRIPT = re.compile(r"<script(?![^>]*\b(?:src=|application/json))[^>]*>(.*?)</script>", re.DOTALL)
_log = logging.getLogger(__name__)


def mode(workspace: Workspace) -> str:
    """Return how access is decided: ``local``, ``users``, ``proxy`` or ``open``."""
    if workspace.settings.access:
        return workspace.settings.access
    return "users" if workspace.users.names() else "local"


def user() -> str:
    """Return the name of the user who sent this request. It is empty where nobody signs in."""
    return g.get("user", "")


def is_loopback(host: str) -> bool:
    """Return whether a host name or address means this machine itself."""
    address = parse_address(host.strip("[]"))
    return host == "localhost" or (address is not None and address.is_loopback)


def guard(server: Flask, workspace: Workspace) -> None:
    """Put the access check before every route of the server.

    Call it before anything else adds a request hook, so that no other hook runs for a request that is refused.
    """
    server.secret_key = workspace.store.secret_key()
    server.session_interface = _SecureOverHttps()
    server.config.update(
        SESSION_COOKIE_NAME="anemoscope",
        SESSION_COOKIE_PATH=workspace.settings.url_prefix or "/",
        SESSION_COOKIE_SAMESITE="Lax",
        PERMANENT_SESSION_LIFETIME=_SESSION_LIFETIME,
        SESSION_REFRESH_EACH_REQUEST=False,
    )
    server.wsgi_app = ProxyMiddleware(server.wsgi_app, workspace.settings)  # type: ignore[method-assign]
    server.before_request(_check_request)


class _SecureOverHttps(SecureCookieSessionInterface):
    """Marks the session cookie secure only over HTTPS: over plain HTTP, a browser would not send it back."""

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure


def _check_request() -> ResponseReturnValue | None:
    """Return the answer to a request that may not come in, or None to let it through. So do the checks below."""
    if request.endpoint == _HEALTH_CHECK_ENDPOINT:
        return None
    workspace = current()
    access = mode(workspace)
    if not _is_known_host(workspace.settings, access):
        return _refuse(
            "This server does not answer to that name.",
            "Its administrator can add it to ANEMOSCOPE_HOSTS.",
            HTTPStatus.BAD_REQUEST,
        )
    if request.method not in _READ_ONLY_METHODS and _is_cross_site():
        return _refuse(
            "The request came from another site.", "If it came through a proxy, that must pass on the Host header."
        )
    if access == "local":
        return _check_local()
    if access == "proxy":
        return _check_proxy_user(workspace.settings)
    if access == "users" and request.endpoint != _SIGN_IN_ENDPOINT:
        return _check_session(workspace.users)
    return None


def _is_known_host(settings: Settings, access: str) -> bool:
    """Return whether the request is for a name that this server answers to.

    Without this check, a web page could point its own name at the server and read it through a visitor's browser.
    """
    if access != "local" and not settings.hosts:
        return True
    try:
        host = urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        host = ""
    return is_loopback(host) or host in settings.hosts


def _is_cross_site() -> bool:
    """Return whether a page of another site sent the request.

    Browsers say where a request comes from. A client that says nothing is not a browser, and has no cookie to abuse.
    """
    fetch_site = request.headers.get("Sec-Fetch-Site")
    if fetch_site:
        return fetch_site not in {"same-origin", "none"}
    origin = request.headers.get("Origin")
    if origin is None:
        return False
    _, _, origin_host = origin.partition("://")
    return origin_host.lower() != request.host.lower()


def _check_local() -> Response | None:
    # A proxy on this machine would make every client look local.
    is_forwarded = any(name in request.headers for name in _FORWARDING_HEADERS)
    if is_forwarded or not is_loopback(request.remote_addr or ""):
        return _refuse("This server is for its own machine only.", HOW_TO_OPEN)
    return None


def _check_proxy_user(settings: Settings) -> Response | None:
    g.user = ""
    if request.environ[VIA_TRUSTED_PROXY]:
        g.user = request.headers.get(settings.user_header, "").strip()[:_MAX_PROXY_USER_CHARACTERS]
    if not g.user:
        return _refuse(
            "This server must be reached through its proxy, signed in.", "Ask its administrator for the address."
        )
    return None


def _check_session(users: Users) -> ResponseReturnValue | None:
    name = session.get("user", "")
    stamp = session.get("stamp")
    if name and stamp and stamp == users.stamp(name):
        g.user = name
        return None
    # Dash's own requests start with an underscore. A script cannot use a sign-in form, so only a page is sent there.
    is_for_a_page = request.method == "GET" and not request.path.startswith(("/_", "/assets/"))
    if is_for_a_page:
        return redirect(url_for(_SIGN_IN_ENDPOINT, next=request.full_path.rstrip("?")))
    return plain_error(InputError("You are not signed in.", "Reload the page."), HTTPStatus.UNAUTHORIZED)


def _refuse(cause: str, remedy: str, status: int = HTTPStatus.FORBIDDEN) -> Response:
    _log.warning("Refused %s %r from %r: %s", request.method, request.path, request.remote_addr, cause)
    return plain_error(InputError(cause, remedy), status)


def add_headers(server: Flask, index_page: str, later_hashes: Callable[[], list[str]]) -> None:
    """Add the security headers to every response.

    The only inline scripts that may run are those in ``index_page``, and those that Dash adds later, whose hashes
    ``later_hashes`` gives.
    """
    page_hashes = [_script_hash(script) for script in _INLINE_SCRIPT.findall(index_page)]

    @server.after_request
    def add_to_response(response: Response) -> Response:
        allowed_scripts = ""
        if response.mimetype == "text/html":
            allowed_scripts = " ".join({*page_hashes, *later_hashes()})
        response.headers["Content-Security-Policy"] = (
            f"default-src 'self'; script-src 'self' {allowed_scripts}; style-src 'self' 'unsafe-inline'; "
            "img-src 'self' data: blob:; font-src 'self' data:; object-src 'none'; base-uri 'none'; "
            "form-action 'self'; frame-ancestors 'none'"
        )
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["X-Frame-Options"] = "DENY"
        is_static_file = request.path.startswith(("/_dash-component-suites/", "/assets/"))
        if not is_static_file:
            response.headers["Cache-Control"] = "no-store"
        return response


def _script_hash(script: str) -> str:
    """Return the script's hash in the form that a content security policy takes."""
    digest = hashlib.sha256(script.encode()).digest()
    return f"'sha256-{base64.b64encode(digest).decode()}'"
