"""Local users, with hashed passwords."""

import hashlib
import re
from functools import cache

from pydantic import ValidationError
from werkzeug.security import check_password_hash, generate_password_hash

from analytics.errors import InputError
from workspace.store import atomic
from workspace.store.data_folder import DataFolder, Record

_VALID_NAME = re.compile(r"[\w.@-]{1,64}")
#: A judgement. The throttle does the rest against guessing.
_MIN_PASSWORD_CHARACTERS = 10
_STAMP_CHARACTERS = 32


class UserRecords(Record):
    """The content of ``users.json``. Its fields are part of the stored format."""

    password_hashes: dict[str, str]


@cache
def _decoy_hash() -> str:
    """Return a hash to check for a name that does not exist, so that the time taken does not give that away."""
    return generate_password_hash("no such user")


class Users:
    """The users of a data folder. Names are kept in lower case.

    The file is read on each use, so a change from the command line takes effect at once in a running server.
    """

    def __init__(self, store: DataFolder) -> None:
        self._store = store
        self._path = store.root / "users.json"

    def names(self) -> list[str]:
        """Return every user's name, sorted."""
        return sorted(self._password_hashes())

    def set_password(self, name: str, password: str, *, is_new: bool) -> None:
        """Add a user if ``is_new``, and otherwise change the password of one that exists."""
        if not _VALID_NAME.fullmatch(name):
            raise InputError(f"'{name}' cannot be a user's name.", "Use up to 64 letters, digits and . _ @ -")
        if len(password) < _MIN_PASSWORD_CHARACTERS:
            raise InputError("The password is too short.", f"Use at least {_MIN_PASSWORD_CHARACTERS} characters.")
        self._change(name.casefold(), generate_password_hash(password), is_new=is_new)

    def remove(self, name: str) -> None:
        self._change(name.casefold(), None, is_new=False)

    def accepts(self, name: str, password: str) -> bool:
        """Return whether this is a user's name, in lower case, and that user's password."""
        password_hash = self._password_hashes().get(name)
        matches = check_password_hash(password_hash or _decoy_hash(), password)
        return matches and password_hash is not None

    def stamp(self, name: str) -> str | None:
        """Return what a session of this user must carry, or None if there is no such user.

        It changes with the password, which ends the user's sessions.
        """
        password_hash = self._password_hashes().get(name)
        if not password_hash:
            return None
        return hashlib.sha256(password_hash.encode()).hexdigest()[:_STAMP_CHARACTERS]

    def _password_hashes(self) -> dict[str, str]:
        try:
            return UserRecords.model_validate_json(self._path.read_bytes()).password_hashes
        except FileNotFoundError:
            return {}
        except ValidationError as error:
            raise InputError("The list of users is damaged.", "Restore users.json from a backup.") from error

    def _change(self, name: str, password_hash: str | None, *, is_new: bool) -> None:
        """Save a user's password hash. None removes the user."""
        with self._store.locked("_users"):
            hashes = self._password_hashes()
            if is_new and name in hashes:
                raise InputError(f"There already is a user '{name}'.", "See 'user list'.")
            if not is_new and name not in hashes:
                raise InputError(f"There is no user '{name}'.", "See 'user list'.")
            changed = hashes | {name: password_hash}
            records = UserRecords(password_hashes={user: value for user, value in changed.items() if value})
            atomic.write_text(self._path, records.model_dump_json(indent=1), private=True)
