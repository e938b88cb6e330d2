import gzip
import io
import tracemalloc

import openpyxl
import pytest

from analytics import InputError
from analytics.io import Limits, read_measurements
from tests.analytics.io.test_properties import zipped
from tests.tables import wind_csv

TEXT = wind_csv(rows=5000).encode()


@pytest.mark.parametrize(
    ("content", "limits", "cause"),
    [
        (b"", Limits(), "is empty"),
        (b"time,ws\n", Limits(), "no data rows"),
        (b"ws,wd\n5,100\n6,110\n", Limits(), "no time column among ws and wd"),
        (b"2020-01-01 00:00,5,100\n", Limits(), "no header row"),
        (b"time,ws\n2020-01-01 00:00,\n2020-01-01 00:10,-999\n", Limits(), "hold no numbers"),
        (gzip.compress(TEXT)[:-200], Limits(), "cut short"),
        (TEXT, Limits(file_bytes=1000), "larger than the limit"),
        (gzip.compress(TEXT), Limits(unpacked_bytes=100_000), "unpacks to more"),
        (zipped(TEXT), Limits(unpacked_bytes=100_000), "unpacks to more"),
        (TEXT, Limits(values=1000), "more than the limit of 1,000 values"),
        (TEXT + b"x" * 2000 + b"\n" + TEXT, Limits(line_bytes=1000), "line is longer"),
        (b"time" + b",ws" * 6000 + b"\n2020-01-01" + b",1" * 6000, Limits(), "above the limit of 5,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_file_cause_and_remedy(write, content, limits, cause):
    with pytest.raises(InputError, match=rf"^wind\.csv.*{cause}") as refused:
        read_measurements(write(content), limits=limits)
    assert refused.value.remedy


def test_an_endless_line_is_refused_in_bounded_memory(write):
    path = write(gzip.compress(b"7" * 2**24) * 200)
    tracemalloc.start()
    with pytest.raises(InputError, match="line is longer"):
        read_measurements(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6


def test_a_sheet_with_a_far_off_cell_is_refused_before_loading(write):
    workbook = openpyxl.Workbook()
    buffer = io.BytesIO()
    workbook.active["A1"] = workbook.active["ZZ1000000"] = "x"
    workbook.save(buffer)
    with pytest.raises(InputError, match="stray cells"):
        read_measurements(write(buffer.getvalue()))


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_measurements(tmp_path / "absent.csv")
