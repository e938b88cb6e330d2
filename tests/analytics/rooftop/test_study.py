import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics import InputError
from analytics.export import strict_json
from analytics.maths import circular
from analytics.rooftop import RooftopOptions, estimate_rooftop
from analytics.rooftop.energy.validation import share_of_hours_in_range
from analytics.rooftop.training import forest
from analytics.rooftop.wording import data_warnings
from analytics.samples import simulate_roof
from benchmarks.rooftop import FACTORS, roof_like_mast
from tests.tables import only, utc


@pytest.fixture(scope="module")
def roof():
    return simulate_roof(6, 2, seed=3)


@pytest.fixture(scope="module")
def result(roof):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(forest, "TREES", 50)
        return estimate_rooftop(roof.measurements, RooftopOptions(factors=FACTORS), reference=roof.reference)


@pytest.fixture
def few_trees(monkeypatch):
    monkeypatch.setattr(forest, "TREES", 25)


def true_aep(truth, facade, factor=2.34):
    """The kWh a year of a 250 W turbine of case C2, in the simulated roof's true wind."""
    edge_speed = factor * truth["speed"]
    watts = np.clip(0.182 * edge_speed**3 - 0.182, 0, 250) * (edge_speed <= 25)
    is_in_range = np.abs(circular.difference(truth["direction"], facade)) <= 60
    return 8.76 * (watts * is_in_range).mean()


def test_the_long_term_energy_is_the_simulated_truth(roof, result):
    assert abs(result.facade - max(range(0, 360, 5), key=lambda facade: true_aep(roof.truth, facade))) <= 10
    assert result.scenario.aep_kwh == pytest.approx(true_aep(roof.truth, result.facade), rel=0.05)
    assert result.p90_one_year_kwh < result.p90_kwh < true_aep(roof.truth, result.facade)
    north = result.revised(replace(result.options, facade=350))
    assert north.by_year[2024] == pytest.approx(true_aep(roof.truth["2024":], 350), rel=0.15)
    assert true_aep(roof.truth, 350) == pytest.approx(north.scenario.aep_kwh, rel=2 * north.uncertainty.calibration)
    true_years = [true_aep(year, result.facade) for _, year in roof.truth.groupby(roof.truth.index.year)]
    assert np.corrcoef(true_years, list(result.by_year.values()))[0, 1] > 0.9
    assert not data_warnings(result.model)


def test_months_years_and_the_table_agree(result):
    assert result.by_month.sum() == pytest.approx(result.scenario.aep_kwh, rel=1e-3)
    assert np.mean(list(result.by_year.values())) == pytest.approx(result.scenario.aep_kwh, rel=3e-3)
    assert len({(scenario.rated_w, scenario.case, scenario.factor) for scenario in result.scenarios}) == 36
    assert result.scenario.payback_years == pytest.approx(2 * 250 / (0.25 * result.scenario.aep_kwh))


def test_edge_factors_come_from_the_data(roof, result):
    facing = result.revised(RooftopOptions(facade=235))
    last_year = roof.truth.assign(free=roof.reference[0].speed)["2024":]
    in_range = last_year[np.abs(circular.difference(last_year["direction"], 235)) <= 60]
    fa = in_range["speed"].mean() / in_range["free"].mean()
    assert facing.assessment.edge_factors == pytest.approx((0.33 / fa, 0.6 / fa, 0.9 / fa), rel=0.02)


def test_a_result_from_the_cache_is_revised_alike(result):
    options = RooftopOptions(facade=100, case="C3", price=0.4)
    cached = pickle.loads(pickle.dumps(result))
    assert strict_json(cached.revised(options).to_dict()) == strict_json(result.revised(options).to_dict())
    with pytest.raises(ValueError, match="run again"):
        cached.revised(RooftopOptions(split="random"))


def test_an_own_curve_leads(result):
    own = result.revised(RooftopOptions(absorption=180, power_curve=((0, 100), (30, 100), (60, 100))))
    assert (own.scenario.case, len(own.scenarios)) == ("own", 39)
    assert (own.scenario.aep_kwh, own.scenario.capacity_factor) == pytest.approx((876, 1), rel=1e-4)


def test_the_roof_like_mast_beats_the_paper(data, monkeypatch):
    monkeypatch.setattr(forest, "TREES", 100)
    found = roof_like_mast(facade=225)
    errors = found.assessment.errors
    assert errors[found.method] == min(errors.values()) < 6.77 < errors["linear"]
    measured, predicted = share_of_hours_in_range(found.model, found.assessment)
    assert predicted == pytest.approx(measured, abs=0.01)
    assert "best correlated of 4" in found.notes[0]


def test_the_command_gives_the_agreed_keys(data, run_json, few_trees):
    mast = data / "mast"
    answer = run_json(
        *("rooftop", mast / "mast.csv.gz", "--reference", mast / "merra2-NE.csv.gz", "--to", "2016-03-31"),
        *("--speed", "Spd40mN", "--direction", "Dir38mS", "--facade", 350, "--factors", 1, 2, "--split", "random"),
    )
    assert list(answer["validation"]) == ["simple", "directional", "seasonal", "combined"]
    assert answer["validation"][answer["method"]]["aep_error_percent"] > 0
    assert (answer["facade"], answer["facade_range"], len(answer["scenarios"])) == (350, [290, 50], 24)
    first = answer["scenarios"][0]
    assert first["capacity_factor"] == pytest.approx(first["aep_kwh"] / 8.76 / first["rated_w"])
    said = " ".join(answer["warnings"] + answer["notes"])
    assert all(words in said for words in ("is short", "Seasons are missing", "stands in", "can flatter"))


def test_the_nearest_node_is_taken_where_there_are_coordinates(roof, few_trees):
    nodes = [replace(node, latitude=43 + index / 4, longitude=-2.5) for index, node in enumerate(roof.reference)]
    found = estimate_rooftop(roof.measurements, RooftopOptions(latitude=43.2, longitude=-2.5), reference=nodes)
    assert "simulated node 2, the nearest of 2 nodes, 6 km away" in found.notes[0]


def test_poor_data_is_warned_of_and_still_gives_strict_json(roof, few_trees):
    speed_only = only(roof.measurements, "Roof speed").between(utc("2024-12-20"), None).shifted(-60 * 24 * 200)
    found = estimate_rooftop(speed_only, reference=roof.reference)
    said = " ".join(found.warnings)
    assert all(words in said for words in ("correlation with the reference is poor", "too little measured direction"))
    assert "alternating days" in strict_json(found.to_dict())


def test_no_overlap_and_no_reference_are_refused(roof):
    with pytest.raises(InputError, match="does not overlap"):
        estimate_rooftop(
            roof.measurements.shifted(pd.Timedelta(days=800).total_seconds() / 60), reference=roof.reference
        )
    with pytest.raises(InputError, match="needs a long-term reference"):
        estimate_rooftop(roof.measurements, reference=())
    with pytest.raises(InputError, match="four days"):
        estimate_rooftop(roof.measurements.between(utc("2024-12-30"), None), reference=roof.reference)
    with pytest.raises(InputError, match="no speed called 'gusts'"):
        estimate_rooftop(roof.measurements, RooftopOptions(speed="gusts"), reference=roof.reference)
