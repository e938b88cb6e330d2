"""Applies the entries in ``vendors``: recognises a file's vendor, and respells its column names."""

import re
from collections.abc import Sequence

from analytics.io.columns.vendors import NO_VENDOR, VENDORS, Vendor

_SEARCHED_CHARACTERS = 50_000


def identify(header_text: str, file_name: str = "") -> Vendor:
    """Return a file's vendor, from the text above its data. A reference may also be known by its file name."""
    for vendor in VENDORS:
        if _has_mark(header_text, vendor) or (vendor.is_reference and _has_mark(file_name, vendor)):
            return vendor
    return NO_VENDOR


def _has_mark(text: str, vendor: Vendor) -> bool:
    return bool(re.search(vendor.mark, text[:_SEARCHED_CHARACTERS], re.IGNORECASE))


def plain_spelling(vendor: Vendor, column_name: str, altitudes_m: Sequence[float]) -> str:
    """Return a column's name in words that the vocabulary has, or an empty text if the column is to be ignored."""
    for pattern, template in vendor.spellings.items():
        match = re.fullmatch(pattern, column_name, re.IGNORECASE)
        if match is None:
            continue
        spelling = match.expand(template)
        level = match.groupdict().get("level")
        if level is None:
            return spelling
        if 0 < int(level) <= len(altitudes_m):
            return f"{spelling} {altitudes_m[int(level) - 1]:g}m"
        return f"{spelling} #{level}"
    return column_name
