"""Faults that change how a turbine runs, and faults of one channel."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics.measurements import Channel, Quantity
from analytics.samples import simulate_farm, with_fault

SOUND = simulate_farm(2, 120 * 144, scada=True).measurements
START = "2016-12-01"
BEFORE = SOUND.values[START:]
IS_PARTIAL = BEFORE["T01 power"].between(50, 1800)


def changed(faulty, sound=SOUND):
    assert faulty.values[:"2016-11-30"].equals(sound.values[:"2016-11-30"])
    return {name for name in sound.values if not faulty.values[name].equals(sound.values[name])}


def test_a_power_loss_scales_partial_load_and_spares_strong_wind():
    faulty = with_fault(SOUND, "T01", "power_loss", -9, start=START)
    after = faulty.values[START:]
    ratio = after["T01 power"] / BEFORE["T01 power"]
    assert changed(faulty) == {"T01 power", "T01 pitch", "T01 rotor speed"}
    assert ratio[IS_PARTIAL].to_numpy() == pytest.approx(0.91)
    assert ratio[BEFORE["T01 speed"] > 14].mean() == 1
    assert 0.92 < ratio[BEFORE["T01 speed"].between(10.5, 11.5)].median() < 0.98
    assert after["T01 power"].isna().equals(BEFORE["T01 power"].isna())
    # At a fixed ratio of tip speed to wind, power grows with the cube of the rotor speed.
    rotor_ratio = (after["T01 rotor speed"] / BEFORE["T01 rotor speed"])[BEFORE["T01 power"].between(600, 1500)]
    assert rotor_ratio.median() == pytest.approx(0.91 ** (1 / 3), abs=0.005)


def test_a_power_loss_needs_only_the_power():
    power = SOUND.named("T01 power")
    bare = replace(SOUND, values=SOUND.values[[power.name]], channels=(power,))
    ratio = with_fault(bare, "T01", "power_loss", -9).values[power.name][START:] / BEFORE[power.name]
    assert ratio[IS_PARTIAL].to_numpy() == pytest.approx(0.91)
    assert ratio[BEFORE[power.name] > 2990].mean() == 1


def test_a_vane_turns_both_bearings_and_costs_the_cosine():
    nacelle = Channel(name="T01 yaw", sensor="T01", column="yaw", quantity=Quantity.NACELLE_POSITION)
    values = SOUND.values.assign(**{nacelle.name: SOUND.values["T01 direction"]})
    sound = replace(SOUND, values=values, channels=(*SOUND.channels, nacelle))
    faulty = with_fault(sound, "T01", "vane", -22, start=START)
    after = faulty.values[START:]
    assert changed(faulty, sound) == {"T01 direction", "T01 yaw", "T01 power", "T01 pitch", "T01 rotor speed"}
    for name in ("T01 direction", "T01 yaw"):
        assert ((BEFORE["T01 direction"] - after[name]) % 360).dropna().to_numpy() == pytest.approx(22)
    assert (after["T01 power"] / BEFORE["T01 power"])[IS_PARTIAL].to_numpy() == pytest.approx(0.866, abs=0.001)


def test_curtailment_caps_the_power_and_pitches_only_at_the_cap():
    after = with_fault(SOUND, "T01", "curtailed", 50, start=START).values[START:]
    assert after["T01 power"].max() == pytest.approx(1500, rel=0.001)
    extra_pitch = after["T01 pitch"] - BEFORE["T01 pitch"]
    assert extra_pitch[BEFORE["T01 power"] > 1700].min() > 4
    assert extra_pitch[BEFORE["T01 power"] < 1490].abs().max() == 0
    rated_lower = with_fault(SOUND, "T01", "curtailed", 50, rated_power_kw=2000)
    assert rated_lower.values["T01 power"].max() == pytest.approx(1000)


def test_a_parked_turbine_stands_still_and_its_cups_go_on():
    faulty = with_fault(SOUND, "T01", "parked", start=START, end="2016-12-11")
    parked = faulty.values[START:"2016-12-10"]
    assert changed(faulty) == {"T01 power", "T01 pitch", "T01 rotor speed"}
    assert parked[["T01 power", "T01 rotor speed"]].max().tolist() == [0, 0]
    assert parked["T01 pitch"].min() > 80
    pd.testing.assert_frame_equal(faulty.values["2016-12-11":], SOUND.values["2016-12-11":])


def test_a_gain_hits_both_cups_unless_a_column_is_named():
    assert changed(with_fault(SOUND, "T01", "speed_gain", 5, start=START)) == {"T01 speed", "T01 speed 2"}
    assert changed(with_fault(SOUND, "T01", "speed_gain", 5, start=START, column="speed 2")) == {"T01 speed 2"}
    gap = with_fault(SOUND, "T01", "gap", start=START, column="T01 pitch")
    assert changed(gap) == {"T01 pitch"}
    assert np.isnan(gap.values["T01 pitch"][START:]).all()


@pytest.mark.parametrize(
    ("sensor", "kind", "size", "column", "message"),
    [
        ("T01", "speed_gain", 5, "cup", "no column cup. It has: speed, direction"),
        ("T01", "vane", 10, "direction", "hits the whole turbine"),
        ("T09", "parked", 0, None, "T09 has no power"),
        ("T01", "vane", 120, None, "between -90 and 90"),
        ("T01", "power_loss", -100, None, "use the kind parked"),
        ("T01", "curtailed", -20, None, "percent of rated power"),
    ],
)
def test_an_impossible_fault_is_refused(sensor, kind, size, column, message):
    with pytest.raises(ValueError, match=message):
        with_fault(SOUND, sensor, kind, size, column=column)
