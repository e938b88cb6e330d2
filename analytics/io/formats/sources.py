"""Opening what was uploaded: a plain file, a gzip stream, or each member of a zip archive."""

import gzip
import lzma
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from analytics.errors import InputError
from analytics.io.options import Limits

_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile, zipfile.BadZipFile)


@dataclass
class Budget:
    """Counts what one upload unpacks to, across its members."""

    limits: Limits
    unpacked: int = 0


@dataclass
class Source:
    """One table's bytes."""

    name: str
    opener: Callable[[], IO[bytes]]
    budget: Budget
    size: int
    path: Path | None = None
    """Set where the bytes lie on disk as they are."""
    bytes_read: int = 0

    @property
    def limits(self) -> Limits:
        return self.budget.limits

    def chunks(self, size: int) -> Iterator[bytes]:
        position = 0
        with _damage_reported(), self.opener() as stream:
            while chunk := stream.read(size):
                position += len(chunk)
                if position > self.bytes_read:
                    self.budget.unpacked += position - self.bytes_read
                    self.bytes_read = position
                    if self.path is None:
                        self.limits.check_unpacked(self.budget.unpacked)
                yield chunk

    def head(self, size: int) -> bytes:
        with _damage_reported(), self.opener() as stream:
            return stream.read(size)

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """A real file, for formats that need to seek."""
        if self.path:
            yield self.path
            return
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "unpacked")
            with path.open("wb") as target:
                target.writelines(self.chunks(2**20))
            yield path


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, NotImplementedError, RuntimeError, OSError, ValueError) as error:
        raise InputError(
            f"The file cannot be opened or unpacked: it is damaged, cut short or encrypted ({error}).",
            "Copy or export it again, without a password.",
        ) from error


def open_sources(path: Path, name: str, limits: Limits) -> Iterator[Source]:
    """The tables in a file. Each is valid until the next is asked for."""
    if not path.is_file():
        raise InputError("There is no such file.", "Check the path.")
    size = path.stat().st_size
    limits.check_size(size)
    source = Source(name, lambda: path.open("rb"), Budget(limits), size, path)
    if not source.head(4).startswith(_ZIP):
        yield _gunzipped(source)
        return
    with _damage_reported():
        archive = zipfile.ZipFile(path)
    with archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        if _WORKBOOK_PARTS & set(archive.namelist()):
            yield source
            return
        for member in _members(archive, limits):
            opener = partial(archive.open, member)
            yield _gunzipped(Source(f"{name}/{member.filename}", opener, source.budget, member.file_size))


def _members(archive: zipfile.ZipFile, limits: Limits) -> list[zipfile.ZipInfo]:
    members = [
        member
        for member in archive.infolist()
        if not member.filename.endswith("/")
        and not any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(member.filename).parts[-2:])
    ]
    if not members:
        raise InputError("The archive holds no files.", "Pack the data files again.")
    if len(members) > limits.archive_members:
        raise InputError(
            f"The archive holds {len(members):,} files, above the limit of {limits.archive_members:,}.",
            "Split it into smaller archives.",
        )
    return sorted(members, key=lambda member: member.filename)


def _gunzipped(source: Source) -> Source:
    if not source.head(2).startswith(_GZIP):
        return source

    @contextmanager
    def opener() -> Iterator[IO[bytes]]:
        with source.opener() as packed, gzip.GzipFile(fileobj=packed) as stream:
            yield cast(IO[bytes], stream)

    # Text packs about fivefold. The size only drives the progress bar.
    return Source(source.name, cast(Callable[[], IO[bytes]], opener), source.budget, source.size * 5)
