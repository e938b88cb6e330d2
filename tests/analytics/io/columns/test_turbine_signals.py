"""Pitch, rotor speed, the vane's angle and twin sensors, under the names that SCADA systems give them."""

import numpy as np
import pandas as pd
import pytest

from analytics import Quantity, quality
from analytics.io import ColumnOptions, ReadOptions, read_measurements
from tests.tables import remarks, values_of

NAMES = {
    "pitch": [
        *("Ba_avg", "Blade angle (pitch position) A (°)", "Blds_PitchAngle_Avg", "wtc_PitcPosA_mean", "Pitch"),
        *("Blade pitch (°)", "Pitch_C", "Blade 2 angle", "Blade1PitchAngle", "Pitchwinkel", "Rotorblattwinkel [Grad]"),
        *("WROT_BlPthAngVal", "pitch_angle_actual", "Mean Blade Angle (°)", "Ángulo de paso"),
    ],
    "rotor_speed": [
        *("Rs_avg", "Rotor speed (RPM)", "Rtr_RPM_Avg", "wtc_MainSRpm_mean", "RotorSpeed", "Rotor RPM", "WROT_RotSpd"),
        *("Rotordrehzahl [1/min]", "Drehzahl Rotor (U/min)", "Main shaft speed", "Low speed shaft rpm"),
    ],
    "relative_direction": [
        *("Va_avg", "Va1_avg", "Vane position 1+2 (°)", "Amb_WindDir_Relative_Avg", "Yaw error", "YawMisalignment"),
        *("Relative wind direction", "Windrichtung relativ", "Relative Windrichtung", "Gierfehler", "Wind vane angle"),
        *("WMET_HorWdDirRel", "Wind direction relative to nacelle", "Vane 2 position"),
    ],
    None: [
        *("Ba_std", "Ba_max", "Va_min", "Rs_std", "Ds_avg", "Pas_avg", "Pitch setpoint", "Pitch demand", "Pitch ref"),
        *("Blds_PitchAngle_Std", "wtc_PitchRef_BladeA_mean", "wtc_PitcPosA_max", "Pitchwinkel Sollwert", "Pitch rate"),
        *("Pitch (°/s)", "Pitch motor temperature", "Pitch pressure", "Pitch motor current (A)", "Pitch speed"),
        *("Generator speed (rpm)", "Gen_RPM_Avg", "wtc_GenRpm_mean", "Generator rotor speed", "Generatordrehzahl"),
        *("Rotor speed, Max (RPM)", "Rotor speed (%)", "Rotor speed set point", "High speed shaft speed", "RPM"),
        *("Vane position 1+2, StdDev (°)", "Yaw error max", "Absolute vane angle", "Yaw offset", "Blade temperature"),
        *("Platform pitch", "Lidar yaw misalignment", "Speed (rpm)"),
    ],
}
CASES = [(name, quantity) for quantity, names in NAMES.items() for name in names]


def table(columns, rows=3):
    """Return the text of a CSV file with these columns, each one value or a value for each row."""
    time = pd.date_range("2020-01-01", periods=rows, freq="10min", name="time")
    return pd.DataFrame(columns, index=time).to_csv()


def channels_of(measurements, quantity):
    return [(channel.sensor, channel.column) for channel in measurements.select(Quantity(quantity))]


@pytest.mark.parametrize("case", [str, str.upper])
@pytest.mark.parametrize(("name", "quantity"), CASES)
def test_names_in_a_long_table(write, name, quantity, case):
    text = table({"turbine": "T7", "Ws_avg": 8, "Wa_avg": 200, "P_avg": 900, case(name): 4})
    found = [(channel.sensor, channel.quantity) for channel in read_measurements(write(text)).channels[3:]]
    assert found == ([("T7", quantity)] if quantity else [])


@pytest.mark.parametrize("form", ["T0{}_{}", "WTG {} {}", "{1} R8071{0}"])
@pytest.mark.parametrize(("name", "quantity"), CASES)
def test_names_in_a_wide_table(write, name, quantity, form):
    parts = ("Ws_avg", "Wa_avg", "P_avg", name)
    measurements = read_measurements(write(table({form.format(n, part): n for n in (1, 2) for part in parts})))
    turbines = [form.format(number, "").strip(" _") for number in (1, 2)]
    expected = ["speed", "direction", "power", *([quantity] if quantity else [])]
    found = [(channel.sensor, channel.quantity) for channel in measurements.channels]
    assert found == [(turbine, each) for turbine in turbines for each in expected]


def test_a_row_of_statistics_keeps_out_all_but_the_mean(write):
    text = "time,ws,power,pitch,rotor speed\n,Avg,Avg,Max,Avg\n2020-01-01 00:00,5,300,4,12\n"
    assert [channel.quantity for channel in read_measurements(write(text)).channels] == [
        "speed",
        "power",
        "rotor_speed",
    ]


@pytest.mark.parametrize(
    "columns",
    [
        {"ws 100m": 8, "wd 100m": 200, "Pitch (°)": 1},
        {"ws": 8, "wd": 200, "Pitch": 1, "Roll": 2, "Yaw": 100},
        {"ws": 8, "wd": 200, "Power (W)": 60, "pitch_avg": 1, "roll_avg": 2},
        {"height": 100, "ws": 8, "wd": 200, "pitch": 1},
        {"Spd80m": 8, "Vane": 200, "Vane position": 200},
        {"WS_Avg": 8, "WD_Avg": 200, "Rs_Avg": 600},
        {"Ws_avg": 8, "P_avg": 200, "Va_avg": 230, "Vb_avg": 230},
    ],
)
def test_masts_lidars_and_buoys_have_no_turbine_signals(write, columns):
    found = {channel.quantity for channel in read_measurements(write(table(columns))).channels}
    assert not found & {"pitch", "rotor_speed", "relative_direction"}


def test_a_floating_turbine_keeps_its_blades_pitch(write):
    measurements = read_measurements(write(table({"ws": 8, "power": 900, "Pitch": 1, "Roll": 2, "Blade pitch": 4})))
    assert [column for _, column in channels_of(measurements, "pitch")] == ["Blade pitch"]


def test_radians_a_second_become_rpm(write):
    measurements = read_measurements(write(table({"ws": 8, "Rotor speed (rad/s)": np.pi / 2})))
    assert values_of(measurements, "rotor_speed") == pytest.approx(15)


def test_the_vanes_angle_is_held_around_zero_and_never_stands_in_for_the_direction(write):
    columns = {"turbine": "T1", "ws": 8, "Nacelle position": 200, "Vane position": [355, 4.1, -3]}
    measurements = read_measurements(write(table(columns)))
    assert values_of(measurements, "relative_direction").tolist() == [-5, 4.1, -3]
    assert values_of(measurements, "direction").tolist() == [200] * 3


def test_a_vanes_angle_that_is_far_from_zero_is_remarked_on(write):
    assert "mostly far from 0°" in remarks(read_measurements(write(table({"ws": 8, "power": 1, "Vane angle": 200}))))


AROUND_ZERO = np.tile([-6.0, 2, 5, -1], 6)


@pytest.mark.parametrize(
    ("columns", "quantity"),
    [
        ({"Wdir": AROUND_ZERO, "Nacelle position": 200}, "relative_direction"),
        ({"Wdir": AROUND_ZERO % 360, "Nacelle position": 200}, "relative_direction"),
        ({"Wdir": AROUND_ZERO % 360, "Wind direction": 200, "power": 900}, "relative_direction"),
        ({"Wdir": AROUND_ZERO, "power": 900}, "relative_direction"),
        ({"Wdir": AROUND_ZERO % 360, "Nacelle position": 357}, "direction"),  # A north wind.
        ({"Wdir": AROUND_ZERO % 360, "power": 900}, "direction"),  # Perhaps a north wind.
        ({"Wdir": 0.5, "Nacelle position": 200}, "direction"),  # A stuck vane.
        ({"Wdir": AROUND_ZERO % 360, "Vane": 200}, "direction"),  # A mast.
    ],
)
def test_the_values_tell_a_vanes_angle_that_is_named_as_a_direction(write, columns, quantity):
    measurements = read_measurements(write(table({"ws": 8, **columns}, rows=24)))
    assert measurements.named("Wdir").quantity == quantity
    assert ("read as the vane's angle" in remarks(measurements)) == (quantity == "relative_direction")


def test_the_values_tell_in_a_table_with_one_value_a_row(write):
    wide = pd.read_csv(write(table({"ws": 8, "Wdir": AROUND_ZERO, "Nacelle position": 200, "Pitch": 3}, rows=24)))
    text = wide.melt("time").assign(turbine="T1").to_csv(index=False)
    found = [channel.quantity for channel in read_measurements(write(text)).channels]
    assert found == ["speed", "relative_direction", "direction", "pitch"]


def test_a_role_that_the_user_has_set_goes_before_the_values(write):
    path = write(table({"ws": 8, "Wdir": AROUND_ZERO, "Nacelle position": 200}, rows=24))
    measurements = read_measurements(path, ReadOptions(columns={"wdir": ColumnOptions(role="direction")}))
    assert measurements.named("Wdir").quantity == "direction"


TWINS = [
    ("Wind speed", "Wind speed sensor 2"),
    ("Anemometer 1", "Anemometer 2"),
    ("Ws1", "Ws2"),
    ("Wind speed primary", "Wind speed secondary"),
    ("wtc_AcWindSp_mean", "wtc_SeWindSp_mean"),
]


@pytest.mark.parametrize("key", ["turbine", "name"])
@pytest.mark.parametrize(("main", "second"), TWINS)
def test_twins_in_a_long_table(write, main, second, key):
    measurements = read_measurements(write(table({key: "T1", second: 7, main: 8, "Vane 2": 9, "Vane 1": 9, "P": 1})))
    assert channels_of(measurements, "speed") == [("T1", main), ("T1", second)]
    assert channels_of(measurements, "direction") == [("T1", "Vane 1"), ("T1", "Vane 2")]


@pytest.mark.parametrize("other", ["Power", "Wind direction"])
@pytest.mark.parametrize(("main", "second"), TWINS)
def test_twins_in_a_wide_table(write, main, second, other):
    text = table({f"{turbine} {part}": 8 for turbine in ("T01", "T02") for part in (second, main, other)})
    expected = [(turbine, f"{turbine} {part}") for turbine in ("T01", "T02") for part in (main, second)]
    assert channels_of(read_measurements(write(text)), "speed") == expected


def test_twins_in_a_file_for_each_turbine(write):
    paths = [write(table({"Ws2": n, "Ws1": n, "Power": 900}, rows=24), f"T{n}.csv") for n in (5, 6)]
    expected = [("T5", "Ws1"), ("T5", "Ws2"), ("T6", "Ws1"), ("T6", "Ws2")]
    assert channels_of(read_measurements(paths), "speed") == expected


def test_numbered_turbines_beside_their_farms_power_are_no_twins(write):
    columns = {f"WF1_{number}_{part}": 8 for number in (1, 2) for part in ("speed", "power")}
    measurements = read_measurements(write(table({**columns, "WF1_power": 16})))
    assert [sensor for sensor, _ in channels_of(measurements, "speed")] == ["WF1_1", "WF1_2"]


def test_impossible_values_are_flagged(write):
    columns = {"ws": 8, "Pitch": [-2, 91, 300], "Rotor speed": [0, 17, 1500], "Yaw error": [-170, 350, 700]}
    flagged = quality.flag(read_measurements(write(table(columns))))
    for name in ("Pitch", "Rotor speed", "Yaw error"):
        assert flagged.flags[name].tolist() == [0, 0, quality.Rule.RANGE]


def test_a_height_for_the_main_anemometer_does_not_make_its_turbine_a_mast(write):
    path = write(table({"turbine": "T1", "Wind speed": 8, "Wind speed sensor 2": 8, "Power": 900}))
    measurements = read_measurements(path, ReadOptions(columns={"Wind speed": ColumnOptions(height_m=80)}))
    assert {channel.sensor for channel in measurements.channels} == {"T1"}


def test_a_flag_on_the_second_anemometer_spares_the_deviation_of_the_first(write):
    columns = {"turbine": "T1", "Ws_avg": 8, "Ws_std": 1, "Ws2_avg": [8, -15, 8], "Ws2_std": 1}
    flags = quality.flag(read_measurements(write(table(columns)))).flags
    assert list(flags.columns[flags.any()]) == ["T1 Ws2_avg", "T1 Ws2_std"]
