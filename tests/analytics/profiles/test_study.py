from dataclasses import replace

import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from analytics import FlaggedPeriod, InputError
from analytics.export import strict_json
from analytics.profiles import CompactProfiles, ProfileOptions, cluster_profiles, trees
from analytics.profiles.result import peak_of
from analytics.quality import QualityOptions, flag
from analytics.samples import simulate_lidar
from tests.tables import only, record


@pytest.fixture(scope="module")
def lidar():
    return simulate_lidar(30, seed=5)


@pytest.fixture(scope="module")
def result(lidar):
    return cluster_profiles(lidar.measurements)


def planted_and_named(lidar, result):
    names = np.array([cluster.shape for group in result.groups for cluster in group.clusters])
    return lidar.shapes[result.labels.index].to_numpy(), names[result.labels]


def test_planted_shapes_come_back_with_their_names(lidar, result):
    planted, named = planted_and_named(lidar, result)
    assert adjusted_rand_score(planted, named) >= 0.95
    assert (planted == named).mean() > 0.98


@pytest.mark.parametrize("method", ["ward", "dtw", "kshape"])
def test_four_clusters_are_the_four_planted_shapes(lidar, method):
    found = cluster_profiles(lidar.measurements, ProfileOptions(clusters=4, group_by="month", method=method))
    assert adjusted_rand_score(lidar.shapes[found.labels.index], found.labels) >= 0.95
    assert found.clustering.suggested_clusters == (None if method == "kshape" else 4)
    assert f"a seeded sample of {trees.LARGEST_GROUP[method]:,} profiles" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("name", "kept", "top_four", "rmse", "power_law"), [(1, 9229, 0.94, 0.075, 0.116), (2, 10205, 0.96, 0.088, 0.151)]
)
def test_lidar_campaigns_match_a_direct_implementation(data, run_json, name, kept, top_four, rmse, power_law):
    answer = run_json("profiles", data / "lidar" / f"pcwg-{name}.dat.gz")
    assert (answer["profiles_used"], [hour["hour"] for hour in answer["hours"]]) == (kept, list(range(24)))
    assert np.mean([sum(hour["shares"][:4]) for hour in answer["hours"]]) == pytest.approx(top_four, abs=0.01)
    assert answer["reconstruction_rmse"] == pytest.approx(rmse, abs=0.001)
    # The direct figure is for a line through the logarithms; least squares in m/s must do a little better.
    assert 0.93 * power_law < answer["power_law_rmse"] < power_law
    assert all(hour["shares"] == sorted(hour["shares"], reverse=True) for hour in answer["hours"])


def test_a_mast_has_three_heights_and_a_caution(data, run_json):
    answer = run_json("profiles", data / "mast" / "mast.csv.gz", "--to", "2016-02-28", "--clusters", 3)
    assert answer["heights_m"] == [40, 60, 80]
    assert "three heights" in answer["warnings"][0]


def test_revising_equals_running_again(lidar, result):
    options = ProfileOptions(clusters=3, hub_height=150, rotor_diameter=160)
    revised = result.revised(options)
    assert strict_json(revised.to_dict()) == strict_json(cluster_profiles(lidar.measurements, options).to_dict())
    assert "extrapolated" in revised.warnings[0]
    with pytest.raises(ValueError, match="run again"):
        result.revised(ProfileOptions(group_by="month"))


def test_hub_speed_overstates_a_jet(result):
    errors = {shape.name: shape.energy_error_percent for shape in result.shapes}
    assert errors["low-level jet"] > 5 > 0 > errors["strong shear"]
    jets = [c.veer for group in result.groups for c in group.clusters if c.shape == "low-level jet" and c.profiles > 20]
    assert np.mean(jets) == pytest.approx(17, rel=0.1)


def test_hours_are_the_sites(lidar, result):
    later = cluster_profiles(lidar.measurements, ProfileOptions(timezone="UTC+5"))
    assert [c.share for c in later.groups[7].clusters] == [c.share for c in result.groups[2].clusters]


def test_turning_the_wind_turns_the_sectors(lidar):
    measurements, options = lidar.measurements, ProfileOptions(group_by="sector")
    turned = measurements.values.copy()
    turned.iloc[:, 1::2] = (turned.iloc[:, 1::2] + 150) % 360
    before, after = (cluster_profiles(replace(measurements, values=v), options) for v in (measurements.values, turned))
    assert {(g.key + 150) % 360: g.profiles for g in before.groups} == {g.key: g.profiles for g in after.groups}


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


def test_flat_and_lone_profiles_give_finite_answers():
    speeds = 6 + np.arange(7) / 2
    found = cluster_profiles(record(**{f"s{h}": ("speed", speeds, h) for h in (20, 40, 60, 80)}))
    assert [(group.profiles, len(group.clusters)) for group in found.groups] == [(6, 1), (1, 1)]
    assert (found.shapes[0].name, found.reconstruction_rmse) == ("well mixed", 0)
    assert found.energy_error_percent == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"instrument": "Sodar"}, "no instrument called"),
        ({"heights": (40, 60, 75)}, "no speed at 75 m"),
        ({"heights": (40, 60)}, "from three to"),
        ({"min_speed": 30}, "Too few profiles"),
        ({"hub_height": 50, "rotor_diameter": 120}, "touch the ground"),
        ({"clusters": 0}, "from 1 to 20"),
    ],
)
def test_bad_options_get_a_message(options, words):
    with pytest.raises(InputError, match=words):
        cluster_profiles(simulate_lidar(1).measurements, ProfileOptions(**options))


def test_two_heights_get_a_message(lidar):
    with pytest.raises(InputError, match="only 40 m and 60 m"):
        cluster_profiles(only(lidar.measurements, "Lidar speed 40m", "Lidar speed 60m"))


def test_compact_profiles_load_again(result):
    content = result.compact().to_bytes()
    loaded = result.rebuilding(CompactProfiles.from_bytes(content))
    assert loaded.rebuilt == pytest.approx(result.rebuilding().rebuilt, abs=0.003)
    assert np.median(loaded.correlations) > 0.99
    for damaged in (content[:-40], content[:200] + bytes(50) + content[250:], b"time,speed"):
        with pytest.raises(InputError, match="damaged"):
            CompactProfiles.from_bytes(damaged)
    elsewhere = replace(result.compact(), time=result.labels.index.shift(400, "D"))
    with pytest.raises(InputError, match="share no times"):
        result.rebuilding(elsewhere)


@pytest.mark.parametrize(
    ("shares", "peak"),
    [([1, 3, 4, 3, 1, 0, 5, 0], 2), ([4, 3, 0, 0, 5, 0, 0, 3], 0), ([0, 0, 5, 0], 2), ([0, 4, 0, 5, 0, 0], 3)],
)
def test_a_lone_spike_is_a_peak_only_without_a_broader_one(shares, peak):
    assert peak_of(np.array(shares) / 10) == peak
