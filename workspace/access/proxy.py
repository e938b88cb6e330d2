"""What a reverse proxy changes about a request: a prefix to its path, and headers that name the real client."""

import ipaddress
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from workspace.settings import Settings

#: The key in a request's WSGI environment that says whether it came from a trusted proxy.
VIA_TRUSTED_PROXY = "anemoscope.via_trusted_proxy"


def parse_address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """Return the IP address, or None if the text is not one. An IPv4 address in IPv6 form comes back as IPv4."""
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    if isinstance(address, ipaddress.IPv6Address) and address.ipv4_mapped:
        return address.ipv4_mapped
    return address


class ProxyMiddleware:
    """Takes the URL prefix off each request, and believes forwarding headers only from a trusted proxy."""

    def __init__(self, application: WSGIApplication, settings: Settings) -> None:
        self._application = application
        self._application_behind_proxy = ProxyFix(application, x_for=1, x_proto=1)
        self._settings = settings

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        prefix = self._settings.url_prefix
        path = environ.get("PATH_INFO", "")
        environ["SCRIPT_NAME"] = prefix
        if prefix and (path == prefix or path.startswith(f"{prefix}/")):
            environ["PATH_INFO"] = path.removeprefix(prefix)

        sender = parse_address(environ.get("REMOTE_ADDR", ""))
        is_trusted = sender is not None and any(sender in network for network in self._settings.trusted_proxies)
        environ[VIA_TRUSTED_PROXY] = is_trusted
        if is_trusted:
            return self._application_behind_proxy(environ, start_response)
        return self._application(environ, start_response)
