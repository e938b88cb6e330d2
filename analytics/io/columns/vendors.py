"""What the general reader cannot know about each maker's export."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from analytics.io.options import DateOrder, Stamps


@dataclass(frozen=True, kw_only=True)
class Vendor:
    name: str
    mark: str
    """A pattern found in the file's name, preamble or header."""
    date_order: DateOrder | None = None
    """How its dates run, where the dates themselves do not tell."""
    stamps: Stamps | None = None
    is_reference: bool = False
    speed_unit: str | None = None
    instrument: str = ""
    stacked_header: bool = False
    """Each column's name is split over two rows."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """Whole-name patterns and their plain spelling; empty to ignore the column. The first match counts.
    A group called ``level`` counts into the preamble's list of altitudes."""
    caution: str = ""


_END_STAMPS = "These loggers usually stamp the end of each interval; if this one does, set the stamps to 'end'."

VENDORS = (
    Vendor(
        name="WindCube v1",
        mark=r"\bvhm1\b",
        date_order="dmy",
        stamps="end",
        speed_unit="m/s",
        instrument="Lidar",
        spellings={
            r"vhm(?P<level>\d+)": "wind speed",
            r"dvh(?P<level>\d+)": "wind speed std",
            r"vh(max|min)(?P<level>\d+)": r"wind speed \1",
            r"azim(?P<level>\d+)": "wind direction",
            r"wm(?P<level>\d+)": "vertical speed",
            r"avail\.?(?P<level>\d+)": "availability (%)",
            r".*": "",
        },
    ),
    Vendor(
        name="WindCube v2",
        mark=r"windcube|id system\W+wls",
        stamps="end",
        speed_unit="m/s",
        instrument="Lidar",
        spellings={r".*(cnr|dopp).*": ""},
    ),
    Vendor(
        name="ZephIR/ZX",
        mark=r"zephir|zx ?300|packets in average",
        date_order="dmy",
        stamps="start",
        instrument="Lidar",
        spellings={r"(upper|lower|pod) .*": ""},
    ),
    Vendor(name="Triton", mark=r"triton|quality \(station height", speed_unit="m/s", instrument="Sodar"),
    Vendor(
        name="NRG SymphoniePRO",
        mark=r"symphonie|\bch\d+_(anem|vane)_",
        stamps="start",
        spellings={
            r"ch\d+_(?!anem|vane).*_(?!(c|f|hpa|kpa|mb|%|%rh|m/s)$)[^_]*|.*_gustdir_.*": "",
            r"ch\d+_(?!anem|vane)[^_]*_([^_]*)_[^_]*_avg_(c|f|hpa|kpa|mb)": r"\1 (\2)",
            r"ch\d+_(?!anem|vane).*_m/s": "",
            r"ch(\d+)_(anem|vane)_([^_]*)_[^_]*_([^_]*)_(.*)": r"\2 \3 \4 #\1 (\5)",
        },
    ),
    Vendor(
        name="Campbell TOA5",
        mark=r"^\W*toa5\b",
        spellings={r"(.*)_s_wvt": r"\1 speed", r"(.*)_sd[1u]_wvt": r"\1 std", r"(.*)_d[1u]_wvt": r"\1"},
        caution=_END_STAMPS,
    ),
    Vendor(name="Windographer", mark=r"windographer"),
    Vendor(
        name="Greenbyte",
        mark=r"greenbyte|#\s*date and time\W+wind speed",
        stamps="start",
        spellings={r"wind speed sensor.*": ""},
    ),
    Vendor(
        name="WeatherLink",
        mark=r"weatherlink|vantage|high wind direction",
        spellings={r"prevailing (.*)": r"\1"},
        caution=_END_STAMPS,
    ),
    Vendor(
        name="Davis",
        mark=r"^(?=.*\bthw\b)(?=.*\b(arc\.|recept\b))",
        stacked_header=True,
        spellings={r"in .*|wind (samp|tx)": ""},
        caution=_END_STAMPS,
    ),
    Vendor(name="Open-Meteo", mark=r"utc_offset_seconds|open-meteo", is_reference=True),
    Vendor(
        name="MERRA-2",
        mark=r"merra|^(?=.*\b(ws|u)50m\b)(?=.*\b(wd|v)50m\b)|ws50m_m/s",
        is_reference=True,
        speed_unit="m/s",
    ),
    Vendor(
        name="ERA5",
        mark=r"era-?5|\bvalid_time\b|^(?=.*\bu_?100\b)(?=.*\bv_?100\b)",
        is_reference=True,
        speed_unit="m/s",
        spellings={r"[uv]10n|d2m|i10fg|fg10": ""},
    ),
)
GENERAL = Vendor(name="", mark="")


def identify(header_text: str, file_name: str = "") -> Vendor:
    """The maker of a file, from the text above its data. A reference may also be known by its file name."""
    for vendor in VENDORS:
        texts = (header_text, file_name) if vendor.is_reference else (header_text,)
        if any(re.search(vendor.mark, text[:50_000], re.IGNORECASE) for text in texts):
            return vendor
    return GENERAL


def plain_spelling(vendor: Vendor, column: str, altitudes: list[float]) -> str:
    """A column's name in words that the general name parser knows."""
    for pattern, spelling in vendor.spellings.items():
        if match := re.fullmatch(pattern, column, re.IGNORECASE):
            plain, level = match.expand(spelling), match.groupdict().get("level")
            if level is None:
                return plain
            return (
                f"{plain} {altitudes[int(level) - 1]:g}m" if 0 < int(level) <= len(altitudes) else f"{plain} #{level}"
            )
    return column
