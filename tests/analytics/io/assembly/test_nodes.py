"""Files of reanalysis, sorted into grid nodes."""

import pytest

from analytics.io import read_reference


@pytest.mark.parametrize("time", ["time", "valid_time"])
def test_era5_rows_sort_into_nodes_across_files(write, time):
    paths = [
        write(
            f"{time},latitude,longitude,u100,v100\n"
            + "".join(f"{year}-01-01 0{h}:00,{lat},358.0,3,{v}\n" for h in "01" for lat, v in ((50, 4), (50.25, 0))),
            f"{year}.csv",
        )
        for year in (2019, 2020)
    ]
    assert [(node.name, node.longitude, node.speed.tolist()) for node in read_reference(paths)] == [
        ("50N 2W", -2, [5] * 4),
        ("50.25N 2W", -2, [3] * 4),
    ]
