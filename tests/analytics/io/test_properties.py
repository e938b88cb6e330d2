"""Any spelling of a table reads back the same, and no damage gives anything but a record or a refusal."""

import gzip
import io
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics import InputError
from analytics.io import read_measurements
from tests.analytics.io.columns.test_vendors import VENDORS
from tests.tables import wind_csv

TIME = pd.date_range("2021-03-12 20:00", periods=40, freq="30min", tz="UTC")


SPEED, DIRECTION = np.random.default_rng(0).uniform(0, [25, 359], (40, 2)).round(1).T


SPEED[7] = np.nan


UNITS = {"m/s": 1, "km/h": 3.6, "mph": 2.2369363, "knots": 1.9438445}


STAMPS = [
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%MZ",
    "%d/%m/%Y %H:%M",
    "%m/%d/%y %I:%M %p",
    "%d.%m.%Y|%H:%M",
    "%d-%b-%Y %H:%M",
]


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("export/wind.txt", content)
    return buffer.getvalue()


@st.composite
def spellings(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    separator = pick(",", ";", "\t", "|")
    unit = pick(*UNITS)
    stamp = pick(*STAMPS)
    mark = pick(".", ",")
    missing = pick("", "NaN", "-999", "---", "#N/A")
    case = pick(str, str.lower, str.upper)
    quote = '"' if separator == mark else pick("", '"')
    times = ["Date", "Time"] if "|" in stamp else ["Timestamp"]
    if draw(st.booleans()):
        rows = [[*times, f"Wind speed 80m ({unit})", "Wind direction 80m (°)"]]
    else:
        rows = [[*times, "WindSpeed_80m", "WindDir_80m"], [*[""] * len(times), unit, "deg"]]
    for moment, speed, direction in zip(TIME, SPEED * UNITS[unit], DIRECTION, strict=True):
        numbers = [missing if np.isnan(speed) else f"{speed:.5f}", str(direction)]
        rows.append([*moment.strftime(stamp).split("|"), *(number.replace(".", mark) for number in numbers)])
    trailing = pick("", separator)
    lines = [separator.join(f"{quote}{cell}{quote}" for cell in row) + trailing for row in rows]
    lines.insert(20, pick("", separator * 2, lines[19]))
    lines = [*pick([], ["Mât de mesure, export 2021", ""]), *lines, *pick([], [""], ["", "End of export"])]
    text = case(pick("\n", "\r\n", "\r").join(lines))
    pack = pick(bytes, gzip.compress, zipped)
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    return pack(text.encode(encoding))


def assert_same(measurements):
    assert measurements.time.equals(TIME)
    assert [(c.quantity, c.height_m) for c in measurements.channels] == [("speed", 80), ("direction", 80)]
    np.testing.assert_allclose(measurements.values, np.c_[SPEED, DIRECTION], atol=1e-4)


@pytest.mark.slow
@settings(max_examples=250)
@given(content=spellings())
def test_any_spelling_reads_back_the_same(write, content):
    assert_same(read_measurements(write(content)))


def binary(form):
    table = pd.DataFrame({"time": TIME.tz_localize(None), "ws 80m": SPEED, "wd 80m": DIRECTION})
    buffer = io.BytesIO()
    if form == "parquet":
        table.to_parquet(buffer)
    else:
        with pd.ExcelWriter(buffer, engine="openpyxl") as workbook:
            pd.DataFrame({"About": ["An export"]}).to_excel(workbook, sheet_name="Notes")
            table.to_excel(workbook, sheet_name="Data", startrow=2, index=False)
    return buffer.getvalue()


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
@pytest.mark.parametrize("form", ["parquet", "excel"])
def test_binary_formats_read_back_the_same(write, form, pack):
    assert_same(read_measurements(write(pack(binary(form)))))


MAGIC = [
    b"",
    b"\x1f\x8b\x08",
    b"PK\x03\x04",
    b"PAR1",
    b"\x89HDF\r\n\x1a\n",
    b"CDF\x01",
    b"\xd0\xcf\x11\xe0",
    b"\xff\xfe",
    b"time,ws\n",
]


@settings(max_examples=200)
@given(magic=st.sampled_from(MAGIC), content=st.binary(max_size=300))
def test_random_bytes_give_the_input_error(write, magic, content):
    with pytest.raises(InputError, match=r"^wind\.csv"):
        read_measurements(write(magic + content))


SAMPLES = [
    *(text.encode() for text, _ in VENDORS.values()),
    binary("parquet"),
    binary("excel"),
    zipped(wind_csv()),
    gzip.compress(wind_csv().encode()),
]


@pytest.mark.slow
@settings(max_examples=500)
@given(
    sample=st.sampled_from(SAMPLES),
    where=st.floats(0, 1),
    cut=st.sampled_from([0, 1, 9, 10**9]),
    noise=st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b",", b"\t", b"9" * 30]),
)
def test_damaged_files_give_a_sound_record_or_the_input_error(write, sample, where, cut, noise):
    position = int(where * len(sample))
    with suppress(InputError):
        measurements = read_measurements(write(sample[:position] + noise + sample[position + cut :]))
        assert measurements.time.is_monotonic_increasing
        assert measurements.time.is_unique
        assert not np.isinf(measurements.values.to_numpy()).any()
