"""Sites on disk.

store.json                        the format version
users.json, secret.key            who may sign in
sites/ID/site.json                what the site holds; replacing it commits a change
sites/ID/files/SHA256.original    uploaded bytes, never changed
sites/ID/files/FILE.json          how a table was understood
sites/ID/files/FILE.parquet       its values
"""

import json
import logging
import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from pydantic import ValidationError

from analytics import wording
from analytics.clock import parse_zone
from analytics.errors import InputError
from workspace.store import atomic
from workspace.store.records import FORMAT_VERSION, Site, StoreRecord

_ID = re.compile(r"[a-z0-9][a-z0-9-]{0,60}")
_LONGEST_NAME = 80
_log = logging.getLogger(__name__)


@dataclass
class Draft:
    """A site being changed. What ``site`` holds when the change ends is saved."""

    site: Site

    def change(self, **fields: Any) -> None:
        self.site = self.site.model_copy(update=fields)


class Store:
    def __init__(self, root: Path) -> None:
        self.root, self._sites, self._locks = root, root / "sites", root / "locks"
        self._marker = root / "store.json"
        if self._marker.exists():
            self.record()
        for folder in (self._sites, self._locks):
            folder.mkdir(parents=True, exist_ok=True)
        with self.locked("_store"):
            if not self._marker.exists():
                self.save_record(StoreRecord())

    def record(self) -> StoreRecord:
        try:
            stored = json.loads(self._marker.read_bytes())
            version = int(stored["format_version"])
        except (ValueError, KeyError, TypeError) as error:
            raise InputError("The file is damaged.", "Restore it from a backup.", file=str(self._marker)) from error
        if version > FORMAT_VERSION:
            raise InputError(
                f"The data in {self.root} has format {version}, and this release reads up to {FORMAT_VERSION}.",
                "Upgrade Anemoscope. Nothing was changed.",
            )
        return StoreRecord.model_validate(stored)

    def save_record(self, record: StoreRecord) -> None:
        atomic.write_text(self._marker, record.model_dump_json(indent=1))

    def secret_key(self) -> bytes:
        """Made on first use. It signs sessions and cached results."""
        path = self.root / "secret.key"
        with self.locked("_store"):
            if not path.exists() or path.stat().st_size < 64:
                atomic.write_text(path, secrets.token_hex(32), private=True)
        return path.read_bytes()

    def named(self, name: str, *, create_in: str | None = None) -> Site:
        """By its name or its id. With a time zone, a missing one is made."""
        sites = self.sites()
        for part in ("name", "id"):
            for site in sites:
                if getattr(site, part).casefold() == name.casefold():
                    return site
        if create_in:
            return self.create(name, create_in)
        known = wording.listed((site.name for site in sites), 12) or "none"
        raise InputError(f"There is no site called '{name}'.", f"The store has {known}.")

    def sites(self) -> list[Site]:
        """By name. A damaged site is logged, and does not hide the others."""
        found = []
        for path in self._sites.glob("[!.]*/site.json"):
            try:
                found.append(self.site(path.parent.name))
            except InputError as error:
                _log.warning("%s", error)
        return sorted(found, key=lambda site: site.name.casefold())

    def site(self, site_id: str) -> Site:
        try:
            return Site.model_validate_json((self._folder(site_id) / "site.json").read_bytes())
        except FileNotFoundError:
            raise _no_such_site() from None
        except ValidationError as error:
            raise InputError(f"The record of site '{site_id}' is damaged.", "Restore it from a backup.") from error

    def files_folder(self, site_id: str) -> Path:
        return self._folder(site_id) / "files"

    def create(self, name: str, timezone: str = "UTC", *, credit: str = "") -> Site:
        with self.locked("_store"):
            name = self._checked_name(name, None)
            plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
            site_id = re.sub(r"[^a-z0-9]+", "-", plain)[:40].strip("-") or "site"
            if self._folder(site_id).exists():
                site_id += f"-{secrets.token_hex(3)}"
            site = Site(id=site_id, name=name, timezone=str(parse_zone(timezone)), credit=credit)
            self.files_folder(site_id).mkdir(parents=True)
            self._save(site)
        _log.info("Created site %s", site.id)
        return site

    def rename(self, site_id: str, name: str, timezone: str) -> None:
        """The id, and so every link to the site, stays."""
        with self.editing(site_id) as draft, self.locked("_store"):
            draft.change(name=self._checked_name(name, site_id), timezone=str(parse_zone(timezone)))

    def delete(self, site_id: str) -> None:
        self.site(site_id)
        with self.locked(site_id):
            # One rename, so that a crash cannot leave half a site.
            self._folder(site_id).rename(self._sites / f".deleted-{secrets.token_hex(8)}")
        _log.info("Deleted site %s", site_id)
        for deleted in self._sites.glob(".deleted-*"):
            shutil.rmtree(deleted, ignore_errors=True)

    @contextmanager
    def editing(self, site_id: str, *, wait_seconds: float = 10) -> Iterator[Draft]:
        """One change at a time for each site. If the block raises, the site stays as it was."""
        self.site(site_id)
        with self.locked(site_id, wait_seconds):
            before = self.site(site_id)
            draft = Draft(before)
            try:
                yield draft
                if draft.site != before:
                    self._save(draft.site)
            finally:
                self._sweep(self.site(site_id))

    def _save(self, site: Site) -> None:
        atomic.write_text(self._folder(site.id) / "site.json", site.model_dump_json(indent=1))

    def _sweep(self, site: Site) -> None:
        """Remove what the site no longer lists, or what a failed change left behind."""
        listed = {stem for file in site.files for stem in (file.id, file.sha256)}
        for path in self.files_folder(site.id).iterdir():
            if path.stem not in listed:
                path.unlink(missing_ok=True)
        for path in self._folder(site.id).glob(".*.partial"):
            path.unlink(missing_ok=True)

    def _folder(self, site_id: str) -> Path:
        if not _ID.fullmatch(site_id):
            raise _no_such_site()
        return self._sites / site_id

    @contextmanager
    def locked(self, name: str, wait_seconds: float = 10) -> Iterator[None]:
        try:
            with FileLock(self._locks / f"{name}.lock", timeout=wait_seconds):
                yield
        except Timeout:
            raise InputError("The site is busy with another change, such as an upload.", "Try again shortly.") from None

    def _checked_name(self, name: str, site_id: str | None) -> str:
        name = " ".join("".join(c if c.isprintable() else " " for c in name).split())
        if not 0 < len(name) <= _LONGEST_NAME:
            raise InputError("The site needs a name.", f"Use 1 to {_LONGEST_NAME} characters.")
        if any(site.name.casefold() == name.casefold() and site.id != site_id for site in self.sites()):
            raise InputError(f"There already is a site called '{name}'.", "Choose another name.")
        return name


def _no_such_site() -> InputError:
    return InputError("This site does not exist; it may have been deleted.", "Choose another from the list of sites.")
