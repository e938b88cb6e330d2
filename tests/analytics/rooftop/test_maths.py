import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import weibull_min
from sklearn.ensemble import RandomForestClassifier

from analytics import InputError
from analytics.maths import circular
from analytics.rooftop import directions, read_power_curve
from analytics.rooftop.calibration import Groups, quantile_map, without_ties
from analytics.rooftop.directions import WithinSectors, facade_range, resolution_of, share_in_range
from analytics.rooftop.power import DragTurbine, OwnTurbine, capacity_factor
from analytics.rooftop.weibull import fit_weibull
from analytics.work import no_progress


@pytest.mark.parametrize(
    ("case", "watts", "speed"),
    [("C1", 250, 14.0), ("C2", 250, 11.1), ("C3", 250, 9.4), ("C1", 200, 13), ("C1", 150, 11.8), ("C1", 100, 10.3)],
)
def test_the_papers_rated_speeds(case, watts, speed):
    turbine = DragTurbine(case, watts)
    assert round(turbine.rated_speed, 1) == speed
    assert turbine.watts(np.array([0.4, turbine.rated_speed, 25, 25.1])) == pytest.approx([0, watts, watts, 0])


def test_the_papers_other_numbers():
    assert DragTurbine("C1", 250).watts(np.array([6.0])) == pytest.approx(0.091 * 6**3 - 0.728)
    assert round(100 * capacity_factor(51.97, 100), 2) == 5.93
    assert facade_range(197, 60) == (137, 257)


def test_area_and_density_scale_the_power():
    speed, curve = np.array([5.0]), tuple((v, v**3) for v in np.arange(0, 10, 0.1))
    assert DragTurbine("C2", 250, 3, 1.1).watts(speed) == pytest.approx(3 * 1.1 / 1.225 * 0.182 * 124)
    assert OwnTurbine(curve, 1.1).watts(speed) == pytest.approx(125 * 1.1 / 1.225, rel=1e-3)


def test_a_facade_works_across_north():
    assert facade_range(350, 60) == (290, 50)
    assert share_in_range(np.array([289, 291, 0, 49, 51, np.nan]), 0.25, 350, 60).tolist() == [0, 1, 1, 1, 0, 0]


@given(st.floats(0, 360), st.floats(1, 180), st.sampled_from([8, 16, 36]))
def test_a_coarse_vane_in_even_wind_gives_the_facades_share_of_the_circle(facade, absorption, points):
    direction = np.arange(points) * 360 / points
    resolution = resolution_of(direction)
    assert resolution == 360 / points
    if absorption > resolution / 2:
        assert share_in_range(direction, resolution, facade, absorption).mean() == pytest.approx(absorption / 180)
    sectors = np.bincount(circular.sector_of(direction, 16), minlength=16) / points
    within = WithinSectors.of(direction, np.ones(points), resolution)
    assert sectors @ within.in_range(facade, absorption) == pytest.approx(absorption / 180, abs=0.003)


def test_mapping_recovers_a_known_curve_and_goes_on_past_it():
    reference = np.random.default_rng(0).uniform(1, 10, 4000)
    mapped = quantile_map(
        reference, np.random.default_rng(1).permutation(0.1 * reference**1.5), np.array([0, 4, 9, 20])
    )
    assert mapped[:3] == pytest.approx([0, 0.8, 2.7], abs=1e-3)
    assert mapped[3] == pytest.approx(2 * 0.1 * 10**1.5, rel=0.03)


def test_zeros_and_coarse_steps_keep_their_distribution():
    random = np.random.default_rng(2)
    true = 4 * random.weibull(2, 400_000)
    measured = np.floor(np.maximum(true * random.lognormal(0, 0.3, len(true)) / 2 - 1, 0) / 0.45) * 0.45
    reference = without_ties(2 * np.floor(true / 2), random)
    mapped = quantile_map(reference[::2], measured[::2], reference[1::2])
    assert (mapped == 0).mean() == pytest.approx((measured == 0).mean(), abs=0.01)
    assert np.mean(mapped**3) == pytest.approx(np.mean(measured**3), rel=0.04)


def test_a_thin_group_falls_back():
    random = np.random.default_rng(3)
    direction = np.r_[np.full(300, 270.0), np.full(300, 0.0), np.full(10, 90.0)]
    groups, rows = Groups.of(random.uniform(2, 9, 610), direction, np.ones(610, int), random), np.arange(610)
    speeds, thin = groups.calibrated(rows, groups.speed * np.where(direction == 270, 0.5, 0.2), rows)
    assert thin == {"directional": 1, "seasonal": 0, "combined": 1}
    assert speeds["combined"][:300] == pytest.approx(0.5 * groups.speed[:300])
    assert (speeds["combined"][600:] == speeds["simple"][600:]).all()


def test_weibull_equals_scipys_with_weights_as_repeats():
    speed, repeats = 3 * np.random.default_rng(4).weibull(1.4, 500), np.arange(500) % 3
    shape, _, scale = weibull_min.fit(np.repeat(speed, repeats), floc=0)
    assert fit_weibull(np.r_[speed, 0], np.r_[repeats, 50.0]) == pytest.approx((shape, scale), rel=1e-3)


@pytest.mark.parametrize(
    "content",
    [
        b"speed (m/s),power (W)\n2,0\n7.5,250\n20,1500\n",
        "\ufeffWind;Leistung [kW]\r\n2;0\r\n7,5;0,250\r\n20;1,5\r\n;\r\n".encode(),
        "power_kW\tspeed\n1.5\t20\n0\t2\n.25\t7.5".encode("utf-16"),
    ],
)
def test_power_curves_as_people_save_them(content):
    assert read_power_curve(content) == ((2, 0), (7.5, 250), (20, 1500))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"speed,power\n2,0\n7,2\n9,3", "W or kW"),
        (b"speed (mph),W\n2,0\n7,2\n9,3", "in m/s"),
        (b'speed,W\n2,0\n7,"1,500"\n9,3', "plain numbers"),
        (b"speed,W\n2,0\n2,2\n9,3", "that rise"),
        (b"speed,W\n2,0\n3,nan\n9,3", "zero or more"),
        (b"\x00\x01", "two columns"),
    ],
)
def test_a_doubtful_power_curve_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        read_power_curve(content)


def test_the_forest_agrees_with_scikit_learns_where_classes_are_even(monkeypatch):
    monkeypatch.setattr(directions, "TREES", 100)
    random = np.random.default_rng(0)
    features = random.uniform(0, [20, 360, 12], (2000, 3))
    classes = circular.sector_of(features[:, 1] + random.normal(40, 12, 2000), 16)
    known, wanted = features[:1500], features[1500:]
    ours = directions.class_probabilities(known, classes[:1500], wanted, 0, no_progress)
    theirs = RandomForestClassifier(100, min_samples_leaf=4, random_state=0).fit(known, classes[:1500])
    assert np.abs(ours - theirs.predict_proba(wanted)).sum(axis=1).mean() < 0.2  # Of at most 2.
    assert directions.class_probabilities(
        known[:40], np.arange(40) % 16, wanted, 0, no_progress
    ).sum() == pytest.approx(500)
