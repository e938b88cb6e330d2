"""The simulated farm's own signals, measured as one would on a real farm."""

import numpy as np
import pandas as pd
import pytest

from analytics.samples import simulate_farm

FARM = simulate_farm(9, 365 * 144, scada=True)
NAMES = [position.name for position in FARM.layout.positions]


def signal(column):
    return pd.DataFrame({name: FARM.measurements.values[f"{name} {column}"] for name in NAMES})


def cup_against_power(*, corrected):
    """Each turbine's daily median of its cup over the speed that its power implies, in percent."""
    speed = signal("speed")
    if corrected:
        speed *= (288.15 / (273.15 + signal("temperature"))) ** (1 / 3)
    power = signal("power").where(lambda kw: (kw > 150) & (kw < 2400))
    curve = pd.DataFrame({"speed": speed.stack(), "power": power.stack()}).dropna()
    curve = curve.groupby(curve["power"] // 50).median()
    ratio = 100 * np.log(speed / np.interp(power, curve["power"], curve["speed"]))
    return ratio.resample("D").median().where(ratio.resample("D").count() >= 36)


def test_the_wind_and_the_reanalysis_are_those_of_the_plain_farm():
    plain = simulate_farm(9, 365 * 144)
    assert len(plain.measurements.channels) == 18
    assert plain.layout.positions[0].rated_power_kw is None
    assert plain.reference[0].measurements.values.equals(FARM.reference[0].measurements.values)
    assert plain.measurements.values["T05 direction"].equals(signal("direction")["T05"])
    assert (signal("speed")["T05"] / plain.measurements.values["T05 speed"]).median() == pytest.approx(1, abs=0.005)


def test_a_cup_scatters_against_its_own_power_as_on_real_farms():
    daily = cup_against_power(corrected=True)
    scatter = [(daily[name] - daily.drop(columns=name).median(axis=1)).std() for name in NAMES]
    assert np.mean(scatter) == pytest.approx(0.8, abs=0.08)


def test_cold_air_and_winter_each_give_more_power():
    def summer_less_winter(daily):
        return daily.loc["2017-07"].mean(axis=None) - daily.loc["2017-01"].mean(axis=None)

    season = summer_less_winter(cup_against_power(corrected=True))
    assert season == pytest.approx(4, abs=1)
    assert summer_less_winter(cup_against_power(corrected=False)) - season == pytest.approx(1.9, abs=0.7)


def test_the_power_dips_at_the_neighbours_bearing_on_the_map():
    pair = simulate_farm(2, 365 * 144, scada=True)
    south, north = pair.layout.positions
    bearing = np.degrees(np.arctan2(north.x_m - south.x_m, north.y_m - south.y_m))
    table = pair.measurements.values.query("400 < `T02 power` < 2000 and `T01 power` > 0")
    off_bearing = (table["T02 direction"] - bearing + 180) % 360 - 180
    deficit = (1 - table["T01 power"] / table["T02 power"]).groupby(off_bearing.round()).median().loc[-20:20]
    assert deficit.max() > 0.35
    assert np.average(deficit.index, weights=deficit) == pytest.approx(0, abs=0.4)


def test_the_turbines_run_as_real_ones_do():
    speed, power, pitch, rotor = (signal(column).stack() for column in ("speed", "power", "pitch", "rotor speed"))
    position = FARM.layout.positions[0]
    assert power.max() == pytest.approx(position.rated_power_kw, rel=0.001)
    in_the_wind_kw = 1.225 / 2 * np.pi * position.rotor_diameter_m**2 / 4 * speed**3 / 1000
    assert 0.4 < (power / in_the_wind_kw)[speed.between(6, 9)].median() < 16 / 27
    assert (pitch[power.between(100, 2000)] == 0).all()
    assert pitch[(speed > 15) & (power > 0)].min() > 5
    is_stopped = (speed > 5) & (power <= 0)
    assert 0.001 < is_stopped.mean() < 0.02
    assert (pitch[is_stopped] > 80).all()
    assert (rotor[is_stopped] == 0).all()
