"""Bytes in any common encoding, with any line ends, to blocks of UTF-8 lines."""

import codecs
import re
from collections.abc import Generator, Iterator

import charset_normalizer

from analytics.errors import InputError
from analytics.io.formats.sources import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1b-\x1f]")


def wide_encoding(head: bytes) -> str | None:
    """The name of a two- or four-byte encoding, if the file is in one."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    start = head[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def code_page(data: bytes) -> str:
    """The legacy code page of bytes that are not UTF-8."""
    lines = b"\n".join(line[:2000] for line in data[:1_000_000].splitlines() if not line.isascii())[:20_000]
    # Detection is unreliable on a few lone accents and degree signs, which are nearly always Windows-1252.
    if re.search(rb"[\x80-\xff]{3}", lines) and (best := charset_normalizer.from_bytes(lines).best()):
        return best.encoding
    return "cp1252"


class Lines:
    """A text source as blocks of whole UTF-8 lines, ended by ``\\n`` or ``\\r\\n``."""

    def __init__(self, source: Source) -> None:
        head = source.head(4096)
        self._source = source
        self._wide = wide_encoding(head)
        self.code_page: str | None = None
        if not self._wide and (len(_CONTROL.findall(head)) > len(head) / 50 or head[:64].count(0) > 2):
            raise InputError(
                "The file is not a table: it holds binary data in no known format.",
                "Export it from the logger's software as CSV, text or Excel.",
            )

    def blocks(self, size: int) -> Generator[bytes, None, None]:
        """Only the last block may lack a line end."""
        rest, is_first = b"", True
        for chunk in self._narrow_chunks(size):
            if is_first:
                chunk, is_first = chunk.removeprefix(codecs.BOM_UTF8), False
            if b"\n" not in chunk:
                chunk = chunk.replace(b"\r", b"\n")
            cut = chunk.rfind(b"\n") + 1
            if cut:
                block, rest = b"".join((rest, memoryview(chunk)[:cut])), chunk[cut:]
                self._check_lines(block)
                yield self._to_utf8(block)
            else:
                rest += chunk
            self._source.limits.check_line(len(rest))
        if rest:
            yield self._to_utf8(rest)

    def _narrow_chunks(self, size: int) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self._wide)("replace") if self._wide else None
        for chunk in self._source.chunks(size):
            yield decoder.decode(chunk).encode() if decoder else chunk

    def _check_lines(self, block: bytes) -> None:
        limits, start = self._source.limits, 0
        while len(block) - start > limits.line_bytes:
            end = block.rfind(b"\n", start, start + limits.line_bytes + 1)
            if end < 0:
                limits.check_line(limits.line_bytes + 1)
            start = end + 1

    def _to_utf8(self, block: bytes) -> bytes:
        if b"\0" in block or b"\x1a" in block:
            # Loggers pad with NUL after a power cut, and DOS ends files with Ctrl-Z.
            block = block.translate(None, b"\0\x1a")
        if block.isascii():
            return block
        try:
            block.decode()
        except UnicodeDecodeError as error:
            if error.reason == "unexpected end of data":
                return block[: error.start]
            self.code_page = self.code_page or code_page(block)
            return block.decode(self.code_page, "replace").encode()
        return block
