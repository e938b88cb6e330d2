"""The list of sites: finding, making, changing and deleting them."""

import logging
import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from analytics import wording
from analytics.clock import parse_zone
from analytics.errors import InputError
from workspace.store import atomic
from workspace.store.data_folder import FORMAT_VERSION, SHORT_WAIT_SECONDS, STORE_LOCK, DataFolder
from workspace.store.records import Site

#: An id comes from an address and becomes part of a path, so nothing else is let through.
_VALID_ID = re.compile(r"[a-z0-9][a-z0-9-]{0,60}")
_MAX_NAME_CHARACTERS = 80
_MAX_ID_CHARACTERS_FROM_NAME = 40
_MAX_SITES_IN_A_MESSAGE = 12
_log = logging.getLogger(__name__)


@dataclass
class Draft:
    """A site that is being changed. What ``site`` holds when the change ends is saved."""

    site: Site

    def change(self, **fields: object) -> None:
        """Give these fields of the site new values."""
        self.site = self.site.model_copy(update=fields)


class Store(DataFolder):
    """A data folder, with the sites in it."""

    def sites(self) -> list[Site]:
        """Return every site, sorted by name. A damaged site is logged, and does not hide the others."""
        sites = []
        for folder in self.site_folders():
            try:
                sites.append(self.site(folder.name))
            except InputError as error:
                _log.warning("%s", error)
        return sorted(sites, key=lambda site: site.name.casefold())

    def site(self, site_id: str) -> Site:
        """Return the site with this id, as it is on disk. Raises ``InputError`` if it is missing or damaged."""
        try:
            return Site.model_validate_json((self._folder(site_id) / "site.json").read_bytes())
        except FileNotFoundError:
            raise _no_such_site() from None
        except ValidationError as error:
            raise InputError(f"The record of site '{site_id}' is damaged.", "Restore it from a backup.") from error

    def named(self, name: str, *, create_in: str | None = None) -> Site:
        """Return the site with this name, or failing that with this id, in any letter case.

        If there is none and ``create_in`` gives a time zone, the site is made in that zone.
        """
        sites = self.sites()
        by_name = [site for site in sites if site.name.casefold() == name.casefold()]
        by_id = [site for site in sites if site.id.casefold() == name.casefold()]
        matches = by_name or by_id
        if matches:
            return matches[0]
        if create_in:
            return self.create(name, create_in)
        known_names = wording.listed((site.name for site in sites), _MAX_SITES_IN_A_MESSAGE) or "none"
        raise InputError(f"There is no site called '{name}'.", f"The store has {known_names}.")

    def files_folder(self, site_id: str) -> Path:
        return self._folder(site_id) / "files"

    def create(self, name: str, timezone: str = "UTC", *, credit: str = "") -> Site:
        """Make a site without files, and return it."""
        self.mark_format()
        with self.locked(STORE_LOCK):
            name = self._checked_name(name, None)
            site = Site(
                id=self._new_id(name),
                name=name,
                timezone=str(parse_zone(timezone)),
                credit=credit,
                format_version=FORMAT_VERSION,
            )
            self.files_folder(site.id).mkdir(parents=True)
            self._save(site)
        _log.info("Created site %s", site.id)
        return site

    def rename(self, site_id: str, name: str, timezone: str) -> None:
        """Change a site's name and time zone. Its id stays, and with it every link to the site."""
        with self.editing(site_id) as draft, self.locked(STORE_LOCK):
            draft.change(name=self._checked_name(name, site_id), timezone=str(parse_zone(timezone)))

    def delete(self, site_id: str) -> None:
        """Delete a site and all its files."""
        self._require_site(site_id)
        with self.locked(site_id):
            # One rename, so that a crash cannot leave half a site.
            self._folder(site_id).rename(self.sites_folder / f".deleted-{secrets.token_hex(8)}")
        _log.info("Deleted site %s", site_id)
        for deleted in self.sites_folder.glob(".deleted-*"):
            shutil.rmtree(deleted, ignore_errors=True)

    @contextmanager
    def editing(self, site_id: str, *, wait_seconds: float = SHORT_WAIT_SECONDS) -> Iterator[Draft]:
        """Give a draft of the site to a block, and save it afterwards. If the block raises, the site stays as it was.

        Each site has one change at a time. Another waits up to ``wait_seconds`` for its turn.
        """
        self._require_site(site_id)
        with self.locked(site_id, wait_seconds):
            before = self.site(site_id)
            draft = Draft(before)
            try:
                yield draft
                if draft.site != before:
                    self.mark_format()
                    self._save(draft.site)
            finally:
                self._remove_unlisted_files(self.site(site_id))

    def _require_site(self, site_id: str) -> None:
        """Raise ``InputError`` unless the site exists, before its id is used to name a lock file."""
        self.site(site_id)

    def _save(self, site: Site) -> None:
        atomic.write_text(self._folder(site.id) / "site.json", site.model_dump_json(indent=1))

    def _remove_unlisted_files(self, site: Site) -> None:
        """Remove the files that the site has stopped listing, and those that a failed change left behind."""
        listed_stems = {file.id for file in site.files} | {file.sha256 for file in site.files}
        for path in self.files_folder(site.id).iterdir():
            if path.stem not in listed_stems:
                path.unlink(missing_ok=True)
        for path in self._folder(site.id).glob(".*.partial"):
            path.unlink(missing_ok=True)

    def _folder(self, site_id: str) -> Path:
        if not _VALID_ID.fullmatch(site_id):
            raise _no_such_site()
        return self.sites_folder / site_id

    def _new_id(self, name: str) -> str:
        """Return an unused id that resembles the name: ``cote-d-or`` for "Côte d'Or"."""
        without_accents = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        hyphenated = re.sub(r"[^a-z0-9]+", "-", without_accents.lower())
        site_id = hyphenated[:_MAX_ID_CHARACTERS_FROM_NAME].strip("-") or "site"
        if self._folder(site_id).exists():
            site_id += f"-{secrets.token_hex(3)}"
        return site_id

    def _checked_name(self, name: str, site_id: str | None) -> str:
        """Return the name with single spaces and no control characters, if no other site than ``site_id`` has it."""
        printable = "".join(character if character.isprintable() else " " for character in name)
        name = " ".join(printable.split())
        if not 0 < len(name) <= _MAX_NAME_CHARACTERS:
            raise InputError("The site needs a name.", f"Use 1 to {_MAX_NAME_CHARACTERS} characters.")
        if any(site.name.casefold() == name.casefold() and site.id != site_id for site in self.sites()):
            raise InputError(f"There already is a site called '{name}'.", "Choose another name.")
        return name


def _no_such_site() -> InputError:
    return InputError("This site does not exist; it may have been deleted.", "Choose another from the list of sites.")
