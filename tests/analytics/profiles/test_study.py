import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from analytics import InputError
from analytics.profiles import ProfileOptions, cluster_profiles
from analytics.samples import simulate_lidar
from tests.tables import record


def planted_and_named(lidar, result):
    names = np.array([cluster.shape for group in result.groups for cluster in group.clusters])
    return lidar.shapes[result.labels.index].to_numpy(), names[result.labels]


def test_planted_shapes_come_back_with_their_names(lidar, result):
    planted, named = planted_and_named(lidar, result)
    assert adjusted_rand_score(planted, named) >= 0.95
    assert (planted == named).mean() > 0.98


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
