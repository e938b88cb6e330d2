"""Delimited text: exact values, odd lines, and files that are cut short."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics import InputError
from analytics.io import read_measurements
from analytics.io.cells import numbers
from analytics.io.formats.delimited_body import BodyParser
from tests.tables import values_of

FIRST = "2020-01-01 00:00"
SECOND = "2020-01-01 00:10"


TIME = pd.date_range("2021-03-12 20:00", periods=40, freq="30min", tz="UTC")


SPEED, DIRECTION = np.random.default_rng(0).uniform(0, [25, 359], (40, 2)).round(1).T


SPEED[7] = np.nan


def test_unquoted_decimal_commas_between_commas_are_refused(write):
    with pytest.raises(InputError, match="decimal commas"):
        read_measurements(write(f"time,ws,wd\n{FIRST},5,5,90,5\n{SECOND},5,6,91,5\n"))


def test_a_last_line_cut_anywhere_gives_no_wrong_value(write):
    text = "time,wd,ws\n" + "".join(
        f"{moment:%Y-%m-%d %H:%M},{d:.1f},{s:.2f}\n"
        for moment, s, d in zip(TIME, SPEED + 10.11, DIRECTION, strict=True)
    )
    whole = read_measurements(write(text)).values
    for lost in range(1, 30):
        last = read_measurements(write(text[:-lost])).values.iloc[-1].dropna()
        assert last.equals(whole.loc[last.name, last.index])


NUMBER = st.from_regex(r"-?[0-9]{1,6}(\.[0-9]{0,11})?|-?0?\.0{1,5}[0-9]{1,17}|", fullmatch=True)


@given(
    rows=st.lists(st.tuples(st.text("Tä 0123:", max_size=9), NUMBER), min_size=1, max_size=40),
    line_end=st.sampled_from(["\n", "\r\n"]),
)
def test_texts_and_numbers_are_exactly_those_that_python_reads(rows, line_end):
    block = "".join(f"{text};skipped;{cell.replace('.', ',')}{line_end}" for text, cell in rows).encode()
    parser = BodyParser(separator=";", join_clock=False, heading_count=3, cells_per_line=3, sample=[])
    texts, cells = parser.parse(block, [0, 2])
    assert [text or "" for text in texts.to_pylist()] == [text for text, _ in rows]
    values = numbers.to_numbers(cells, ",", compass=False).values
    np.testing.assert_array_equal(values, [float(cell or "nan") for _, cell in rows])


@pytest.mark.parametrize(
    ("line", "speeds"),
    [
        (f"{SECOND},1e3", [1, 1000, 2]),
        (f"{SECOND}, 1", [1, 1, 2]),
        (f'"{SECOND}",1', [1, 1, 2]),
        (f"{SECOND},457.76000999999997", [1, 457.76000999999997, 2]),
        (f"{SECOND},NaN", [1, np.nan, 2]),
        (f"{SECOND},-", [1, np.nan, 2]),
        (f"{SECOND},.", [1, np.nan, 2]),
        (f"{SECOND},1.2.3", [1, np.nan, 2]),
        (f"{SECOND},{'9' * 19}", [1, np.nan, 2]),
        (SECOND, [1, np.nan, 2]),
        (f"{SECOND},1,2", [1, 2]),
        ("", [1, 2]),
    ],
)
def test_an_odd_line_gives_its_right_value_or_none(write, line, speeds):
    measurements = read_measurements(write(f"time,ws\n{FIRST},1\n{line}\n2020-01-01 00:20,2\n"))
    np.testing.assert_array_equal(values_of(measurements), speeds)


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
