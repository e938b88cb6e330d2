from dataclasses import replace

from analytics.profiles import ProfileOptions, cluster_profiles


def test_hours_are_the_sites(lidar, result):
    later = cluster_profiles(lidar.measurements, ProfileOptions(timezone="UTC+5"))
    assert [c.share for c in later.groups[7].clusters] == [c.share for c in result.groups[2].clusters]


def test_turning_the_wind_turns_the_sectors(lidar):
    measurements = lidar.measurements
    options = ProfileOptions(group_by="sector")
    turned = measurements.values.copy()
    turned.iloc[:, 1::2] = (turned.iloc[:, 1::2] + 150) % 360
    before = cluster_profiles(measurements, options)
    after = cluster_profiles(replace(measurements, values=turned), options)
    assert {(g.key + 150) % 360: g.profiles for g in before.groups} == {g.key: g.profiles for g in after.groups}
