import pytest

from analytics.field import FieldOptions, estimate_field


def test_patchy_weather_is_given_a_richer_field(result):
    speed = result.rmse("speed")
    assert result.degree > 0
    assert speed["kalman"] <= speed["field_only"] * 1.005 < 0.8 * speed["farm_mean"]
    assert result.rmse("direction")["kalman"] < result.rmse("direction")["farm_mean"]


@pytest.mark.parametrize("options", [{"subfarms": 3, "degree": 1}, {"filter": "steady"}, {"exclude": ("t03",)}])
def test_other_forms_also_beat_the_mean(farm, options):
    found = estimate_field(farm.measurements, FieldOptions(**options), layout=farm.layout)
    assert found.rmse("speed")["kalman"] < 0.8 * found.rmse("speed")["farm_mean"]
    assert (found.estimated["speed"].replaced_shares[2] == 1) == ("exclude" in options)
