from dataclasses import replace

import numpy as np
import pytest

from analytics import FlaggedPeriod, InputError
from analytics.profiles import cluster_profiles
from analytics.quality import QualityOptions, flag
from tests.tables import only


def test_mostly_missing_top_heights_do_not_wipe_out_the_rest(lidar, result):
    values = lidar.measurements.values.copy()
    values.loc[values.index[500:], ["Lidar speed 220m", "Lidar speed 200m"]] = np.nan
    values.loc[values.index[::50], "Lidar speed 180m"] = np.nan
    found = cluster_profiles(replace(lidar.measurements, values=values))
    assert found.profiles.heights[-1] == 180
    assert len(found.labels) > 0.96 * len(result.labels)
    assert "200 m and 220 m" in " ".join(found.notes)


def test_flagged_rows_are_left_out_and_counted(lidar):
    time = lidar.measurements.time
    period = FlaggedPeriod(sensor="Lidar speed 80m", start=time[0], end=time[99])
    found = cluster_profiles(flag(lidar.measurements, QualityOptions(periods=(period,))))
    assert found.labels.index[0] > time[99]
    assert found.profiles.left_out["flagged"] >= 100
    assert len(found.labels) + sum(found.profiles.left_out.values()) == len(time)


def test_two_heights_get_a_message(lidar):
    with pytest.raises(InputError, match="only 40 m and 60 m"):
        cluster_profiles(only(lidar.measurements, "Lidar speed 40m", "Lidar speed 60m"))
