import pickle

import pytest

from analytics import InputError
from analytics.export import strict_json
from analytics.profiles import ProfileOptions, cluster_profiles


def test_revising_equals_running_again(lidar, result):
    options = ProfileOptions(clusters=3, hub_height=150, rotor_diameter=160)
    revised = result.revised(options)
    assert strict_json(revised.to_dict()) == strict_json(cluster_profiles(lidar.measurements, options).to_dict())
    assert "extrapolated" in revised.warnings[0]
    with pytest.raises(ValueError, match="run again"):
        result.revised(ProfileOptions(group_by="month"))


def test_revising_refuses_an_impossible_rotor_at_once(result):
    with pytest.raises(InputError, match="touch the ground"):
        result.revised(ProfileOptions(hub_height=50, rotor_diameter=120))


def test_a_pickled_result_is_revised_like_the_original(result):
    options = ProfileOptions(clusters=3)
    unpickled = pickle.loads(pickle.dumps(result))
    assert strict_json(unpickled.revised(options).to_dict()) == strict_json(result.revised(options).to_dict())
