"""Opens what was uploaded: a plain file, a gzip stream, or each member of a zip archive."""

import gzip
import lzma
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from analytics.errors import InputError
from analytics.io.options import Limits

ZIP_SIGNATURE = b"PK\x03\x04"
_GZIP_SIGNATURE = b"\x1f\x8b"
# A zip archive with one of these members is a workbook (.xlsx, .xlsb or .ods), and is not unpacked here.
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_UNPACKING_ERRORS = (
    EOFError,
    zlib.error,
    lzma.LZMAError,
    gzip.BadGzipFile,
    zipfile.BadZipFile,
    NotImplementedError,  # An unknown method of compression.
    RuntimeError,  # A password.
    OSError,
    ValueError,
)
_COPY_BYTES = 2**20
# Tables of text pack about fivefold. The size that is estimated from this only drives the progress bar.
_GZIP_RATIO = 5


@dataclass
class Budget:
    """Counts the bytes that one upload has unpacked to, across all its members."""

    limits: Limits
    unpacked: int = 0


@dataclass
class Source:
    """The bytes of one file, unpacked on the fly. They can be read more than once."""

    name: str
    opener: Callable[[], AbstractContextManager[IO[bytes]]]
    budget: Budget
    size: int
    """In bytes, unpacked; an estimate for gzip."""
    path: Path | None = None
    """Set where the bytes lie on disk as they are."""
    bytes_read: int = 0
    """The furthest that any pass has got."""

    @property
    def limits(self) -> Limits:
        return self.budget.limits

    def head(self, size: int) -> bytes:
        """Return the first ``size`` bytes."""
        with _damage_reported(), self.opener() as stream:
            return stream.read(size)

    def chunks(self, size: int) -> Iterator[bytes]:
        """Yield all the bytes, ``size`` at a time, within the limit on unpacking."""
        position = 0
        with _damage_reported(), self.opener() as stream:
            while chunk := stream.read(size):
                position += len(chunk)
                self._count_up_to(position)
                yield chunk

    def _count_up_to(self, position: int) -> None:
        """Charge the budget for the bytes that no earlier pass has read."""
        if position <= self.bytes_read:
            return
        self.budget.unpacked += position - self.bytes_read
        self.bytes_read = position
        if self.path is None:
            self.limits.check_unpacked(self.budget.unpacked)

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """Provide the bytes as a real file, for formats that need to seek."""
        if self.path:
            yield self.path
            return
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "unpacked")
            with path.open("wb") as target:
                target.writelines(self.chunks(_COPY_BYTES))
            yield path


def file_source(path: Path, name: str, budget: Budget) -> Source:
    """Return the source for a file that lies on disk as it is."""
    return Source(name, lambda: path.open("rb"), budget, path.stat().st_size, path)


def open_sources(path: Path, name: str, limits: Limits) -> Iterator[Source]:
    """Yield the file itself, or each member if it is an archive. A source is valid until the next is asked for."""
    if not path.is_file():
        raise InputError("There is no such file.", "Check the path.")
    source = file_source(path, name, Budget(limits))
    limits.check_size(source.size)
    if source.head(len(ZIP_SIGNATURE)) != ZIP_SIGNATURE:
        yield _gunzipped(source)
        return
    with _damage_reported():
        archive = zipfile.ZipFile(path)
    with archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        if _WORKBOOK_MEMBERS & set(archive.namelist()):
            yield source
            return
        for member in _data_members(archive, limits):
            opener = partial(archive.open, member)
            yield _gunzipped(Source(f"{name}/{member.filename}", opener, source.budget, member.file_size))


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _UNPACKING_ERRORS as error:
        raise InputError(
            f"The file cannot be opened or unpacked: it is damaged, cut short or encrypted ({error}).",
            "Copy or export it again, without a password.",
        ) from error


def _data_members(archive: zipfile.ZipFile, limits: Limits) -> list[zipfile.ZipInfo]:
    """Return an archive's files in the order of their names."""
    members = [member for member in archive.infolist() if not _is_folder_or_hidden(member.filename)]
    if not members:
        raise InputError("The archive holds no files.", "Pack the data files again.")
    if len(members) > limits.archive_members:
        raise InputError(
            f"The archive holds {len(members):,} files, above the limit of {limits.archive_members:,}.",
            "Split it into smaller archives.",
        )
    return sorted(members, key=lambda member: member.filename)


def _is_folder_or_hidden(member_name: str) -> bool:
    folder_and_file = PurePosixPath(member_name).parts[-2:]
    return member_name.endswith("/") or any(part.startswith((".", "__MACOSX")) for part in folder_and_file)


def _gunzipped(source: Source) -> Source:
    """Return a source for what a gzip stream holds. Any other source is returned as it is."""
    if source.head(len(_GZIP_SIGNATURE)) != _GZIP_SIGNATURE:
        return source

    @contextmanager
    def opener() -> Iterator[IO[bytes]]:
        with source.opener() as packed, gzip.GzipFile(fileobj=packed) as stream:
            yield cast(IO[bytes], stream)

    return Source(source.name, opener, source.budget, source.size * _GZIP_RATIO)
