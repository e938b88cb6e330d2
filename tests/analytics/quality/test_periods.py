from analytics import FlaggedPeriod
from analytics.io import read_log
from analytics.quality import QualityOptions, Rule, flag
from benchmarks.data import CLEANING_LOG, mast
from tests.analytics.quality.records import BREEZE, VEER, flagged
from tests.tables import record, utc


def test_periods_match_a_name_exactly_or_by_its_start():
    measurements = record(
        T1=("speed", BREEZE), T1_std=("speed_std", BREEZE / 9), T10=("speed", BREEZE), Dir=("direction", VEER)
    )

    def hit(sensor):
        options = QualityOptions(
            periods=(FlaggedPeriod(sensor=sensor, start=utc("2020-01-01 01:00"), end=utc("2020-01-01 01:20")),)
        )
        return [name for name in measurements.values if flagged(measurements, name, Rule.MANUAL, options) == [6, 7, 8]]

    assert hit("t1") == ["T1", "T1_std"]
    assert hit("T") == ["T1", "T1_std", "T10"]
    assert len(hit("All")) == 4
    assert hit("Nobody") == []


def test_brightwinds_log_flags_the_mast(data):
    flags = flag(mast(), QualityOptions(periods=read_log(CLEANING_LOG))).flags & Rule.MANUAL.value > 0
    assert flags.loc["2016-03-09 08:00", ["Spd80mN", "Dir38mSStd", "T2m"]].tolist() == [True, True, False]
    assert flags.loc["2017-05-01 08:00", ["Dir58mS", "Dir38mS"]].tolist() == [True, False]
