"""Local users, with hashed passwords."""

import hashlib
import re
from functools import cache

from pydantic import ValidationError
from werkzeug.security import check_password_hash, generate_password_hash

from analytics.errors import InputError
from workspace.store import atomic
from workspace.store.records import UserRecords
from workspace.store.sites import Store

_NAME = re.compile(r"[\w.@-]{1,64}")
_SHORTEST_PASSWORD = 10


@cache
def _decoy() -> str:
    """Checked for a name that does not exist, so that the time taken does not tell."""
    return generate_password_hash("no such user")


class Users:
    """Names are the same in any letter case. The file is read on each use, so a change takes effect at once."""

    def __init__(self, store: Store) -> None:
        self._store, self._path = store, store.root / "users.json"

    def _hashes(self) -> dict[str, str]:
        try:
            return UserRecords.model_validate_json(self._path.read_bytes()).password_hashes
        except FileNotFoundError:
            return {}
        except ValidationError as error:
            raise InputError("The list of users is damaged.", "Restore users.json from a backup.") from error

    def names(self) -> list[str]:
        return sorted(self._hashes())

    def _change(self, name: str, password_hash: str | None, *, is_new: bool) -> None:
        with self._store.locked("_users"):
            hashes = self._hashes()
            if (name in hashes) == is_new:
                raise InputError(f"There {'already is a' if is_new else 'is no'} user '{name}'.", "See 'user list'.")
            changed = {key: value for key, value in (hashes | {name: password_hash}).items() if value}
            atomic.write_text(self._path, UserRecords(password_hashes=changed).model_dump_json(indent=1), private=True)

    def set_password(self, name: str, password: str, *, is_new: bool) -> None:
        if not _NAME.fullmatch(name):
            raise InputError(f"'{name}' cannot be a user's name.", "Use up to 64 letters, digits and . _ @ -")
        if len(password) < _SHORTEST_PASSWORD:
            raise InputError("The password is too short.", f"Use at least {_SHORTEST_PASSWORD} characters.")
        self._change(name.casefold(), generate_password_hash(password), is_new=is_new)

    def remove(self, name: str) -> None:
        self._change(name.casefold(), None, is_new=False)

    def accepts(self, name: str, password: str) -> bool:
        known = self._hashes().get(name)
        return check_password_hash(known or _decoy(), password) and known is not None

    def stamp(self, name: str) -> str | None:
        """What a session must carry. It changes with the password, which ends that user's sessions."""
        known = self._hashes().get(name)
        return known and hashlib.sha256(known.encode()).hexdigest()[:32]
