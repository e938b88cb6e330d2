"""The settings, read from environment variables that start with ``ANEMOSCOPE_``. docs/deployment.md lists them."""

import ipaddress
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Self

import platformdirs

from analytics.errors import InputError

if TYPE_CHECKING:
    from analytics.io import Limits

Network = ipaddress.IPv4Network | ipaddress.IPv6Network

MEGABYTE = 2**20
#: An archive may unpack to this many times the largest file. It is a judgement: the limit is there to stop an
#: archive from filling the memory.
_UNPACKED_PER_FILE_SIZE = 4


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How one installation is set up.

    Attributes
    ----------
    data_dir
        The folder that holds the store and the cache.
    max_file_mb
        The largest file that is read, in MB.
    jobs
        How many uploads and studies one server or worker runs at once.
    cache_mb
        The most that cached results may take on disk, in MB.
    demo
        Whether the server adds the demo sites.
    access
        ``users``, ``proxy`` or ``open``. Empty means ``users`` if there are any, and otherwise this machine alone.
    trusted_proxies
        The networks whose user and forwarding headers are believed.
    user_header
        The header in which a trusted proxy names the user.
    hosts
        The host names to answer to besides loopback, in lower case.
    url_prefix
        The path under which the dashboard is served, such as ``/anemoscope``, or empty.
    redis_url
        The Redis for a shared cache and workers, or empty. It may hold a password, so ``repr`` leaves it out.
    log_level
        ``debug``, ``info``, ``warning`` or ``error``.
    """

    data_dir: Path
    max_file_mb: int = 1024
    jobs: int = 2
    cache_mb: int = 2048
    demo: bool = True
    access: str = ""
    trusted_proxies: tuple[Network, ...] = ()
    user_header: str = "X-Forwarded-User"
    hosts: tuple[str, ...] = ()
    url_prefix: str = ""
    redis_url: str = field(default="", repr=False)
    log_level: str = "info"

    @property
    def limits(self) -> "Limits":
        """The largest file and the largest unpacked archive that the readers accept."""
        from analytics.io import Limits  # The readers are slow to import, and some commands read no data.

        file_bytes = self.max_file_mb * MEGABYTE
        return Limits(file_bytes=file_bytes, unpacked_bytes=_UNPACKED_PER_FILE_SIZE * file_bytes)

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        """Return the settings that the variables give. Raises ``InputError`` for a value that cannot work."""
        variables = _Variables(environment)
        trusted_proxies = variables.networks("TRUSTED_PROXIES")
        prefix = variables.text("URL_PREFIX", r"/|/?[\w-]+(/[\w-]+)*/?", "Give a path such as /anemoscope.")
        prefix = prefix.strip("/")
        data_dir = variables.text("DATA_DIR") or platformdirs.user_data_dir("anemoscope")
        settings = cls(
            data_dir=Path(data_dir).expanduser().absolute(),
            max_file_mb=variables.count("MAX_FILE_MB", cls.max_file_mb),
            jobs=variables.count("JOBS", cls.jobs),
            cache_mb=variables.count("CACHE_MB", cls.cache_mb),
            demo=variables.text("DEMO", "[01]", "Use 1 or 0.") != "0",
            access=variables.text("ACCESS", "users|proxy|open", "Use users, proxy or open."),
            trusted_proxies=trusted_proxies,
            user_header=variables.text("USER_HEADER", "[A-Za-z0-9-]+", "Give a header's name.") or cls.user_header,
            hosts=variables.words("HOSTS", r"[\w., -]+", "Give host names without ports, with commas between."),
            url_prefix=f"/{prefix}" if prefix else "",
            redis_url=variables.text(
                "REDIS_URL", r"rediss?://\S+", "Give an address such as redis://:password@host:6379/0."
            ),
            log_level=variables.text("LOG_LEVEL", "debug|info|warning|error", "Use debug, info, warning or error.")
            or cls.log_level,
        )
        if settings.access == "proxy" and not trusted_proxies:
            raise InputError(
                "With ANEMOSCOPE_ACCESS=proxy, the proxy must be named.",
                "Set ANEMOSCOPE_TRUSTED_PROXIES to its address.",
            )
        return settings


@dataclass(frozen=True)
class _Variables:
    """Reads and checks one variable at a time. Names are given without ``ANEMOSCOPE_``."""

    environment: Mapping[str, str]

    def text(self, name: str, pattern: str = ".*", remedy: str = "") -> str:
        """Return the variable's text, which must match the pattern, or an empty text if it is not set."""
        value = self.environment.get(f"ANEMOSCOPE_{name}", "").strip()
        if value and not re.fullmatch(pattern, value, re.ASCII):
            may_hold_password = name == "REDIS_URL"
            shown = "that" if may_hold_password else f"'{value}'"
            raise InputError(f"The setting ANEMOSCOPE_{name} cannot be {shown}.", remedy)
        return value

    def count(self, name: str, default: int) -> int:
        return int(self.text(name, r"0*[1-9]\d*", "Give a whole number from 1 up.") or default)

    def words(self, name: str, pattern: str, remedy: str) -> tuple[str, ...]:
        """Return the items of a list with commas or spaces between, in lower case."""
        return tuple(self.text(name, pattern, remedy).lower().replace(",", " ").split())

    def networks(self, name: str) -> tuple[Network, ...]:
        remedy = "Give addresses or networks, such as 10.0.0.5 or 10.0.0.0/24, with commas between."
        try:
            return tuple(ipaddress.ip_network(word) for word in self.words(name, ".*", remedy))
        except ValueError as error:
            raise InputError(f"The setting ANEMOSCOPE_{name} does not work: {error}.", remedy) from None
