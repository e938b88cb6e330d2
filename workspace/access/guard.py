"""Who may use the server. One check runs before every route."""

import base64
import hashlib
import ipaddress
import logging
import re
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, Response, g, redirect, request, session, url_for
from flask.sessions import SecureCookieSessionInterface
from werkzeug.middleware.proxy_fix import ProxyFix

from analytics.errors import InputError
from workspace.routes import plain_error
from workspace.settings import Settings
from workspace.state import Workspace, current

_SESSION = timedelta(hours=12)
_PUBLIC = {"workspace.alive", "sign_in.form"}
_VIA_PROXY = "anemoscope.via_trusted_proxy"
_log = logging.getLogger(__name__)
HOW_TO_OPEN = (
    "Add a user with 'anemoscope user add NAME', or set ANEMOSCOPE_ACCESS to proxy or open. See docs/deployment.md."
)


def mode(workspace: Workspace) -> str:
    """``local``, ``users``, ``proxy`` or ``open``."""
    return workspace.settings.access or ("users" if workspace.users.names() else "local")


def user() -> str:
    """Of this request; empty where nobody signs in."""
    return g.get("user", "")


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str) -> bool:
    address = _address(host.strip("[]"))
    return host == "localhost" or bool(address and address.is_loopback)


def _name_in(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""


def _is_cross_site() -> bool:
    """Browsers say where a request comes from. A client that says nothing is not one, and has no cookie to abuse."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in {"same-origin", "none"}
    origin = request.headers.get("Origin")
    return origin is not None and origin.partition("://")[2].lower() != request.host.lower()


def _refuse(cause: str, remedy: str, status: int = 403) -> Response:
    _log.warning("Refused %s %r from %r: %s", request.method, request.path, request.remote_addr, cause)
    return plain_error(InputError(cause, remedy), status)


def _check() -> Any:
    if request.endpoint == "workspace.alive":
        return None
    workspace = current()
    settings, access, host = workspace.settings, mode(workspace), _name_in(f"//{request.host}")
    if (access == "local" or settings.hosts) and not (is_loopback(host) or host in settings.hosts):
        return _refuse(
            "This server does not answer to that name.", "Its administrator can add it to ANEMOSCOPE_HOSTS.", 400
        )
    if request.method not in {"GET", "HEAD", "OPTIONS"} and _is_cross_site():
        return _refuse(
            "The request came from another site.", "If it came through a proxy, that must pass on the Host header."
        )
    if access == "local":
        is_forwarded = any(name in request.headers for name in ("X-Forwarded-For", "Forwarded", "X-Real-IP"))
        if is_forwarded or not is_loopback(request.remote_addr or ""):
            return _refuse("This server is for its own machine only.", HOW_TO_OPEN)
    elif access == "proxy":
        g.user = request.headers.get(settings.user_header, "").strip()[:100] if request.environ[_VIA_PROXY] else ""
        if not g.user:
            return _refuse(
                "This server must be reached through its proxy, signed in.", "Ask its administrator for the address."
            )
    elif access == "users" and request.endpoint not in _PUBLIC:
        name = session.get("user", "")
        if not name or session.get("stamp") != workspace.users.stamp(name) or not session.get("stamp"):
            if request.method == "GET" and not request.path.startswith(("/_", "/assets/")):
                return redirect(url_for("sign_in.form", next=request.full_path.rstrip("?")))
            return plain_error(InputError("You are not signed in.", "Reload the page."), 401)
        g.user = name
    return None


class _Sessions(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Any) -> bool:
        return request.is_secure


class _Front:
    """Takes the URL prefix off, and believes forwarding headers from a trusted proxy alone."""

    def __init__(self, inner: Any, settings: Settings) -> None:
        self._direct, self._proxied, self._settings = inner, ProxyFix(inner, x_for=1, x_proto=1), settings

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        prefix, path, peer = (
            self._settings.url_prefix,
            environ.get("PATH_INFO", ""),
            _address(environ.get("REMOTE_ADDR", "")),
        )
        environ["SCRIPT_NAME"] = prefix
        if prefix and f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path[len(prefix) :]
        environ[_VIA_PROXY] = peer is not None and any(peer in network for network in self._settings.trusted_proxies)
        return (self._proxied if environ[_VIA_PROXY] else self._direct)(environ, start_response)


def guard(server: Flask, workspace: Workspace) -> None:
    """Call it before anything else adds a request hook, so that no other runs for a stranger."""
    server.secret_key = workspace.store.secret_key()
    server.session_interface = _Sessions()
    server.config.update(
        SESSION_COOKIE_NAME="anemoscope",
        SESSION_COOKIE_PATH=workspace.settings.url_prefix or "/",
        SESSION_COOKIE_SAMESITE="Lax",
        PERMANENT_SESSION_LIFETIME=_SESSION,
        SESSION_REFRESH_EACH_REQUEST=False,
    )
    server.wsgi_app = _Front(server.wsgi_app, workspace.settings)  # type: ignore[method-assign]
    server.before_request(_check)


def add_headers(server: Flask, index_page: str, later_hashes: Callable[[], list[str]]) -> None:
    """The only inline scripts that may run are those of the page as it was built, and those that Dash adds later."""
    scripts = re.findall(r"<script(?![^>]*\b(?:src=|application/json))[^>]*>(.*?)</script>", index_page, re.DOTALL)
    hashes = [f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'" for script in scripts]

    @server.after_request
    def add(response: Response) -> Response:
        inline = " ".join({*hashes, *later_hashes()}) if response.mimetype == "text/html" else ""
        response.headers["Content-Security-Policy"] = (
            f"default-src 'self'; script-src 'self' {inline}; style-src 'self' 'unsafe-inline'; "
            "img-src 'self' data: blob:; font-src 'self' data:; object-src 'none'; base-uri 'none'; "
            "form-action 'self'; frame-ancestors 'none'"
        )
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["X-Frame-Options"] = "DENY"
        if not request.path.startswith(("/_dash-component-suites/", "/assets/")):
            response.headers["Cache-Control"] = "no-store"
        return response
