"""Settings, from the environment."""

import ipaddress
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import platformdirs

from analytics.errors import InputError
from analytics.io import Limits

Network = ipaddress.IPv4Network | ipaddress.IPv6Network


@dataclass(frozen=True, kw_only=True)
class Settings:
    data_dir: Path
    max_file_mb: int = 1024
    jobs: int = 2
    cache_mb: int = 2048
    demo: bool = True
    access: str = ""
    """``users``, ``proxy`` or ``open``. Empty means users if there are any, and else this machine alone."""
    trusted_proxies: tuple[Network, ...] = ()
    user_header: str = "X-Forwarded-User"
    hosts: tuple[str, ...] = ()
    url_prefix: str = ""
    redis_url: str = field(default="", repr=False)
    log_level: str = "info"

    @property
    def limits(self) -> Limits:
        return Limits(file_bytes=self.max_file_mb * 2**20, unpacked_bytes=4 * self.max_file_mb * 2**20)

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        def text(name: str, pattern: str = ".*", remedy: str = "") -> str:
            given = environment.get(f"ANEMOSCOPE_{name}", "").strip()
            if given and not re.fullmatch(pattern, given, re.ASCII):
                shown = "that" if name == "REDIS_URL" else f"'{given}'"  # It may hold a password.
                raise InputError(f"The setting ANEMOSCOPE_{name} cannot be {shown}.", remedy)
            return given

        def number(name: str, default: int) -> int:
            return int(text(name, r"0*[1-9]\d*", "Give a whole number from 1 up.") or default)

        def listed(name: str, pattern: str, remedy: str) -> list[str]:
            return text(name, pattern, remedy).lower().replace(",", " ").split()

        addresses = "Give addresses or networks, such as 10.0.0.5 or 10.0.0.0/24, with commas between."
        try:
            proxies = tuple(map(ipaddress.ip_network, listed("TRUSTED_PROXIES", ".*", addresses)))
        except ValueError as error:
            raise InputError(f"The setting ANEMOSCOPE_TRUSTED_PROXIES does not work: {error}.", addresses) from None
        prefix = text("URL_PREFIX", r"/|/?[\w-]+(/[\w-]+)*/?", "Give a path such as /anemoscope.").strip("/")
        settings = cls(
            data_dir=Path(text("DATA_DIR") or platformdirs.user_data_dir("anemoscope")).expanduser().absolute(),
            max_file_mb=number("MAX_FILE_MB", cls.max_file_mb),
            jobs=number("JOBS", cls.jobs),
            cache_mb=number("CACHE_MB", cls.cache_mb),
            demo=text("DEMO", "[01]", "Use 1 or 0.") != "0",
            access=text("ACCESS", "users|proxy|open", "Use users, proxy or open."),
            trusted_proxies=proxies,
            user_header=text("USER_HEADER", "[A-Za-z0-9-]+", "Give a header's name.") or cls.user_header,
            hosts=tuple(listed("HOSTS", r"[\w., -]+", "Give host names without ports, with commas between.")),
            url_prefix=f"/{prefix}" if prefix else "",
            redis_url=text("REDIS_URL", r"rediss?://\S+", "Give an address such as redis://:password@host:6379/0."),
            log_level=text("LOG_LEVEL", "debug|info|warning|error", "Use debug, info, warning or error.") or "info",
        )
        if settings.access == "proxy" and not proxies:
            raise InputError(
                "With ANEMOSCOPE_ACCESS=proxy, the proxy must be named.",
                "Set ANEMOSCOPE_TRUSTED_PROXIES to its address.",
            )
        return settings
