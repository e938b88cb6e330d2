"""What the general reader cannot know about each maker's export. This module is data; see ``vendor_rules``.

To add a vendor, add one entry to ``VENDORS``. Give only what the general reader gets wrong without it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analytics.io.options import DateOrder, Stamps


@dataclass(frozen=True, kw_only=True)
class Vendor:
    """One maker's export. Whatever the file itself states, or the user sets, goes before these habits."""

    name: str
    mark: str
    """A regular expression, in any letter case, that is found in the text above the data.
    For a reference it may also be found in the file's name."""
    date_order: DateOrder | None = None
    """How its dates run, where the dates themselves do not tell."""
    stamps: Stamps | None = None
    """Which edge of the interval its timestamps mark."""
    is_reference: bool = False
    """Whether it is a reanalysis or another long-term series, and not a measurement on the site."""
    speed_unit: str | None = None
    """The unit of its speed columns that state none."""
    instrument: str = ""
    """What measured its columns, such as "Lidar"."""
    stacked_header: bool = False
    """Whether each column's name is split over two rows."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """Regular expressions for whole column names, each with its plain spelling; an empty one ignores the column.
    The first match counts. A group called ``level`` counts, from 1, into the preamble's list of altitudes."""
    caution: str = ""
    """A sentence for the user, shown where nothing says which edge of the interval the timestamps mark."""


#: Stands for every file in which no vendor's mark is found.
NO_VENDOR = Vendor(name="", mark="")

_END_STAMPS = "These loggers usually stamp the end of each interval; if this one does, set the stamps to 'end'."

#: The first whose mark is found counts, so a narrow mark goes before a broad one.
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
            # A name is channel, type, height, boom, statistic and unit: Ch1_Anem_58.00m_NW_Avg_m/s.
            r"ch\d+_(?!anem|vane).*_(?!(c|f|hpa|kpa|mb|%|%rh|m/s)$)[^_]*|.*_gustdir_.*": "",
            r"ch\d+_(?!anem|vane)[^_]*_([^_]*)_[^_]*_avg_(c|f|hpa|kpa|mb)": r"\1 (\2)",
            r"ch\d+_(?!anem|vane).*_m/s": "",
            r"ch(\d+)_(anem|vane)_([^_]*)_[^_]*_([^_]*)_(.*)": r"\2 \3 \4 #\1 (\5)",
        },
    ),
    Vendor(
        name="Campbell TOA5",
        mark=r"^\W*toa5\b",
        # The outputs of the logger's wind vector instruction: speed, deviation of the direction, and direction.
        spellings={r"(.*)_s_wvt": r"\1 speed", r"(.*)_sd[1u]_wvt": r"\1 std", r"(.*)_d[1u]_wvt": r"\1"},
        caution=_END_STAMPS,
    ),
    Vendor(name="Windographer", mark=r"windographer"),
    Vendor(
        name="Greenbyte",
        mark=r"greenbyte|#\s*date and time\W+wind speed",
        stamps="start",
        # Of the single anemometers, only the means are of use.
        spellings={r"wind speed sensor \d+,.*": ""},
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
