"""The store as one zip archive, and back."""

import re
import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path

from analytics.errors import InputError
from workspace.store import atomic
from workspace.store.sites import Store

_MEMBER = re.compile(
    r"(store|users)\.json|sites/[a-z0-9][a-z0-9-]*/(site\.json|files/[0-9a-f]+\.(original|json|parquet))"
)
_WAIT_SECONDS = 1800


def back_up(store: Store, target: Path) -> int:
    """While the server runs, too: each site is copied between changes. Gives the number of sites."""
    if target.exists():
        raise InputError("It exists already.", "Name a new file.", file=str(target))
    folders = sorted(path.parent for path in store.root.glob("sites/[!.]*/site.json"))
    with (
        atomic.writing(target, private=True) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):

        def add(paths: list[Path]) -> None:
            for path in paths:
                if _MEMBER.fullmatch(name := path.relative_to(store.root).as_posix()):
                    archive.write(path, name)

        add(sorted(store.root.glob("*.json")))
        for folder in folders:
            with store.locked(folder.name, _WAIT_SECONDS):
                add(sorted(folder.rglob("*")))
    return len(folders)


def restore(source: Path, root: Path) -> int:
    """Into a data folder without sites or users. Nothing is put in place until all of it has been read."""
    if (root / "store.json").exists():
        Store(root)  # Refuses a newer one.
    if any(root.glob("sites/*/site.json")) or (root / "users.json").exists():
        raise InputError(f"{root} already holds sites or users.", "Restore into an empty data folder.")
    root.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=root, prefix=".restoring-") as folder:
        staged = Path(folder)
        try:
            with zipfile.ZipFile(source) as archive:
                names = archive.namelist()
                if "store.json" not in names:
                    raise zipfile.BadZipFile
                archive.extract("store.json", staged)
                Store(staged)
                if not all(map(_MEMBER.fullmatch, names)):
                    raise zipfile.BadZipFile
                archive.extractall(staged)
        except (zipfile.BadZipFile, zlib.error, EOFError):
            raise InputError(
                "It is not a backup, or it is damaged.", "Nothing was changed.", file=str(source)
            ) from None
        sites = list(staged.glob("sites/*"))
        for site in sites:
            (site / "files").mkdir(exist_ok=True)
        for users in staged.glob("users.json"):
            users.chmod(0o600)
        shutil.rmtree(root / "sites", ignore_errors=True)
        for name in ("store.json", "users.json", "sites"):
            if (staged / name).exists():
                (staged / name).replace(root / name)
    return len(sites)
