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
from analytics.io.formats import scanner
from analytics.io.formats.table import Wanted
from tests.analytics.io.test_shapes import VENDORS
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

    separator, unit, stamp = pick(",", ";", "\t", "|"), pick(*UNITS), pick(*STAMPS)
    mark, missing, case = (pick(".", ","), pick("", "NaN", "-999", "---", "#N/A"), pick(str, str.lower, str.upper))
    quote = '"' if separator == mark else pick("", '"')
    times = ["Date", "Time"] if "|" in stamp else ["Timestamp"]
    if draw(st.booleans()):
        rows = [[*times, f"Wind speed 80m ({unit})", "Wind direction 80m (°)"]]
    else:
        rows = [[*times, "WindSpeed_80m", "WindDir_80m"], [*[""] * len(times), unit, "deg"]]
    for moment, speed, direction in zip(TIME, SPEED * UNITS[unit], DIRECTION, strict=True):
        numbers = [missing if np.isnan(speed) else f"{speed:.5f}", str(direction)]
        rows.append([*moment.strftime(stamp).split("|"), *(number.replace(".", mark) for number in numbers)])
    lines = [
        separator.join(f"{quote}{cell}{quote}" for cell in row) + trailing
        for trailing in [pick("", separator)]
        for row in rows
    ]
    lines.insert(20, pick("", separator * 2, lines[19]))
    lines = [*pick([], ["Mât de mesure, export 2021", ""]), *lines, *pick([], [""], ["", "End of export"])]
    text = case(pick("\n", "\r\n", "\r").join(lines))
    return pick(bytes, gzip.compress, zipped)(
        text.encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"))
    )


def assert_same(measurements):
    assert measurements.time.equals(TIME)
    assert [(c.quantity, c.height_m) for c in measurements.channels] == [("speed", 80), ("direction", 80)]
    np.testing.assert_allclose(measurements.values, np.c_[SPEED, DIRECTION], atol=1e-4)


@settings(max_examples=250)
@given(content=spellings())
def test_any_spelling_reads_back_the_same(write, content):
    assert_same(read_measurements(write(content)))


def binary(form):
    table, buffer = (pd.DataFrame({"time": TIME.tz_localize(None), "ws 80m": SPEED, "wd 80m": DIRECTION}), io.BytesIO())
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


@settings(max_examples=500)
@given(
    sample=st.sampled_from(SAMPLES),
    where=st.floats(0, 1),
    cut=st.sampled_from([0, 1, 9, 10**9]),
    noise=st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b",", b"\t", b"9" * 30]),
)
def test_damaged_files_give_a_sound_record_or_the_input_error(write, sample, where, cut, noise):
    place = int(where * len(sample))
    with suppress(InputError):
        measurements = read_measurements(write(sample[:place] + noise + sample[place + cut :]))
        assert measurements.time.is_monotonic_increasing
        assert measurements.time.is_unique
        assert not np.isinf(measurements.values.to_numpy()).any()


def test_a_last_line_cut_anywhere_gives_no_wrong_value(write):
    text = "time,wd,ws\n" + "".join(
        f"{moment:%Y-%m-%d %H:%M},{d:.1f},{s:.2f}\n"
        for moment, s, d in zip(TIME, SPEED + 10.11, DIRECTION, strict=True)
    )
    whole = read_measurements(write(text)).values
    for lost in range(1, 30):
        last = read_measurements(write(text[:-lost])).values.iloc[-1].dropna()
        assert last.equals(whole.loc[last.name, last.index])


number = st.from_regex(r"-?[0-9]{1,6}(\.[0-9]{0,11})?|-?0?\.0{1,5}[0-9]{1,17}|", fullmatch=True)


@given(
    rows=st.lists(st.tuples(st.text("Tä 0123:", max_size=9), number), min_size=1, max_size=40),
    end=st.sampled_from(["\n", "\r\n"]),
)
def test_the_scanner_agrees_with_python(rows, end):
    block = "".join(f"{text};skipped;{cell.replace('.', ',')}{end}" for text, cell in rows).encode()
    found = scanner.scan(block, ";", 3, Wanted([0], [2], ","))
    assert found[0].to_pylist() == [text for text, _ in rows]
    np.testing.assert_allclose(found[2], [float(cell or "nan") for _, cell in rows], rtol=3e-16)


@pytest.mark.parametrize(
    "line", ["a,1e3", "a,NaN", "a,-", "a,.", "a,1.2.3", "a, 1", "a", "a,1,2", '"a",1', "a," + "9" * 19, ""]
)
def test_the_scanner_gives_up_on_anything_else(line):
    assert scanner.scan(f"a,1\n{line}\na,2\n".encode(), ",", 2, Wanted([0], [1])) is None


def test_a_large_file_with_odd_lines_reads_like_a_small_one(write):
    time = pd.date_range("2000-01-01", periods=400_000, freq="10min")
    table = pd.DataFrame({"time": time, "ws": np.arange(400_000) % 997 / 50, "remark": "x" * 20})
    text = table.to_csv(index=False, lineterminator="\n").replace(
        "2004-01-01 00:00:00,", "End of part 1\n2004-01-01 00:00:00, "
    )
    assert len(text) > 2**24
    measurements = read_measurements(write(text))
    assert measurements.time.tz_localize(None).equals(time)
    assert measurements.values["ws"].tolist() == table["ws"].tolist()
