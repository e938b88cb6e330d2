"""Bytes in any common encoding, with any line ends, to blocks of UTF-8 lines."""

import codecs
import re
from collections.abc import Generator, Iterator

import charset_normalizer

from analytics.errors import InputError
from analytics.io.formats.sources import Source

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD_BYTES = 4096

# In UTF-16, Latin text has a zero in every other byte and hardly any in the bytes between.
_UTF16_SAMPLE_BYTES = 400
_UTF16_MIN_ZEROS = 1 / 3
_UTF16_MAX_ZEROS_BETWEEN = 1 / 20

# Text has next to no control characters, and no zeros at its start. Random bytes are a tenth control characters.
_CONTROL_CHARACTER = re.compile(rb"[\x01-\x08\x0e-\x19\x1b-\x1f]")
_MAX_CONTROL_SHARE = 1 / 50
_OPENING_BYTES = 64
_MAX_OPENING_ZEROS = 2

# These bound the work of detecting a code page: how far to look, how much of a line to take, and how much in all.
_SEARCHED_BYTES = 1_000_000
_BYTES_PER_LINE = 2000
_DETECTION_BYTES = 20_000


class Lines:
    """A source of text, read as blocks of whole UTF-8 lines that end in ``\\n`` or ``\\r\\n``."""

    def __init__(self, source: Source) -> None:
        head = source.head(_HEAD_BYTES)
        self._source = source
        self._wide_encoding = _wide_encoding(head)
        #: The legacy code page, from the moment that a block has turned out not to be UTF-8.
        self.code_page: str | None = None
        if not self._wide_encoding and _is_binary(head):
            raise InputError(
                "The file is not a table: it holds binary data in no known format.",
                "Export it from the logger's software as CSV, text or Excel.",
            )

    def blocks(self, size: int) -> Generator[bytes, None, None]:
        """Yield the text in blocks of about ``size`` bytes. Only the last may lack a line end."""
        unfinished_line = b""
        for number, chunk in enumerate(self._narrow_chunks(size)):
            if number == 0:
                chunk = chunk.removeprefix(codecs.BOM_UTF8)
            if b"\n" not in chunk:
                chunk = chunk.replace(b"\r", b"\n")  # The line ends of old Macs.
            end_of_lines = chunk.rfind(b"\n") + 1
            if end_of_lines:
                block = b"".join((unfinished_line, memoryview(chunk)[:end_of_lines]))
                unfinished_line = chunk[end_of_lines:]
                self._check_line_lengths(block)
                yield self._to_utf8(block)
            else:
                unfinished_line += chunk
            self._source.limits.check_line(len(unfinished_line))
        if unfinished_line:
            yield self._to_utf8(unfinished_line)

    def _narrow_chunks(self, size: int) -> Iterator[bytes]:
        """Yield the bytes with UTF-16 and UTF-32 turned into UTF-8, so that a line end is always one byte."""
        if not self._wide_encoding:
            yield from self._source.chunks(size)
            return
        decoder = codecs.getincrementaldecoder(self._wide_encoding)("replace")
        for chunk in self._source.chunks(size):
            yield decoder.decode(chunk).encode()

    def _check_line_lengths(self, block: bytes) -> None:
        """Refuse a line that is too long. This leaps ahead by the limit, and so does not visit every line."""
        limits = self._source.limits
        too_long = limits.line_bytes + 1
        start = 0
        while len(block) - start > limits.line_bytes:
            line_end = block.rfind(b"\n", start, start + too_long)
            if line_end < 0:
                limits.check_line(too_long)
            start = line_end + 1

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
                return block[: error.start]  # The file was cut off inside a character.
            self.code_page = self.code_page or _detect_code_page(block)
            return block.decode(self.code_page, "replace").encode()
        return block


def _wide_encoding(head: bytes) -> str | None:
    """Return the name of the file's encoding if that takes two or four bytes a character."""
    for mark, name in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return name
    sample = head[:_UTF16_SAMPLE_BYTES]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    if more > _UTF16_MIN_ZEROS * len(sample) and fewer < _UTF16_MAX_ZEROS_BETWEEN * len(sample):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _is_binary(head: bytes) -> bool:
    control_characters = len(_CONTROL_CHARACTER.findall(head))
    opening_zeros = head[:_OPENING_BYTES].count(0)
    return control_characters > _MAX_CONTROL_SHARE * len(head) or opening_zeros > _MAX_OPENING_ZEROS


def _detect_code_page(block: bytes) -> str:
    """Return the legacy code page of bytes that are not UTF-8."""
    lines = [line[:_BYTES_PER_LINE] for line in block[:_SEARCHED_BYTES].splitlines() if not line.isascii()]
    sample = b"\n".join(lines)[:_DETECTION_BYTES]
    # Detection is unreliable on a few lone accents and degree signs, which are nearly always Windows-1252.
    has_foreign_words = re.search(rb"[\x80-\xff]{3}", sample)
    best_match = charset_normalizer.from_bytes(sample).best() if has_foreign_words else None
    return best_match.encoding if best_match else "cp1252"
