"""The store as one zip archive, and back."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

from analytics.errors import InputError
from workspace.store import atomic
from workspace.store.data_folder import LONG_WAIT_SECONDS, DataFolder

#: The paths that a backup holds. The secret key and the cache are not among them, and are made anew.
_VALID_MEMBER = re.compile(
    r"(store|users)\.json|sites/[a-z0-9][a-z0-9-]*/(site\.json|files/[0-9a-f]+\.(original|json|parquet))"
)


def back_up(store: DataFolder, target: Path) -> int:
    """Write all sites and users to a new archive, and return the number of sites.

    The server may be running: each site is copied under its lock, and so between two changes.
    """
    if target.exists():
        raise InputError("It exists already.", "Name a new file.", file=str(target))
    site_folders = sorted(store.site_folders())
    with (
        atomic.writing(target, private=True) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for folder in site_folders:
            with store.locked(folder.name, LONG_WAIT_SECONDS):
                _add_files(archive, folder.rglob("*"), store.root)
        # These come last, since a site that is migrated meanwhile raises the format in store.json.
        _add_files(archive, store.root.glob("*.json"), store.root)
    return len(site_folders)


def _add_files(archive: zipfile.ZipFile, paths: Iterable[Path], root: Path) -> None:
    for path in sorted(paths):
        member = path.relative_to(root).as_posix()
        if _VALID_MEMBER.fullmatch(member):
            archive.write(path, member)


def restore(source: Path, root: Path) -> int:
    """Fill a data folder that has no sites or users from an archive, and return the number of sites.

    Nothing is put in place until the whole archive has been read.
    """
    if (root / "store.json").exists():
        DataFolder(root)  # Refuses one of a newer format.
    if any(root.glob("sites/*/site.json")) or (root / "users.json").exists():
        raise InputError(f"{root} already holds sites or users.", "Restore into an empty data folder.")
    root.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=root, prefix=".restoring-") as temporary:
        staging = Path(temporary)
        _unpack(source, staging)
        site_folders = list(staging.glob("sites/*"))
        # The archive keeps neither empty folders nor permissions.
        for folder in site_folders:
            (folder / "files").mkdir(exist_ok=True)
        if (staging / "users.json").exists():
            (staging / "users.json").chmod(0o600)

        shutil.rmtree(root / "sites", ignore_errors=True)
        for name in ("store.json", "users.json", "sites"):
            if (staging / name).exists():
                (staging / name).replace(root / name)
    return len(site_folders)


def _unpack(source: Path, folder: Path) -> None:
    """Unpack a backup. Raises ``InputError`` if it is damaged, of a newer format, or holds any other file."""
    try:
        with zipfile.ZipFile(source) as archive:
            members = archive.namelist()
            if "store.json" not in members:
                raise zipfile.BadZipFile
            # The format is checked first, since a newer one may hold paths that this release does not know.
            archive.extract("store.json", folder)
            DataFolder(folder)
            if not all(_VALID_MEMBER.fullmatch(member) for member in members):
                raise zipfile.BadZipFile
            archive.extractall(folder)
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise InputError("It is not a backup, or it is damaged.", "Nothing was changed.", file=str(source)) from None
