import pytest

from analytics.io.columns import names

CASES = {
    "Spd80mN": ("speed", 80, None),
    "Spd80mNStd": ("speed_std", 80, None),
    "Dir78mSStd": ("direction_std", 78, None),
    "Speed 80 m S": ("speed", 80, None),
    "WS_60m_Max": ("speed_max", 60, None),
    "WindSpeed_10min_avg": ("speed", None, None),
    "Wind speed, Standard deviation (m/s)": ("speed_std", None, "m/s"),
    "Wind Speed - km/h": ("speed", None, "km/h"),
    "wind_speed_kts": ("speed", None, "knots"),
    "WS_ms_Avg": ("speed", None, "m/s"),
    "WS50m_m/s": ("speed", 50, "m/s"),
    "Anemometer 33ft [mph]": ("speed", 10.0584, "mph"),
    "LiDAR - 142.5m Windvane Mean": ("direction", 142.5, None),
    "Windgeschwindigkeit 82,5m": ("speed", 82.5, None),
    "Dirección del viento": ("direction", None, None),
    "Nacelle wind speed": ("speed", None, None),
    "Nacelle position (°)": ("nacelle_position", None, "°"),
    "WMET_HorWdSpd": ("speed", None, None),
    "WMET_HorWdDir": ("direction", None, None),
    "T01_WindDirection": ("direction", None, None),
    "T1_measured_speed": ("speed", None, None),
    "Mast2_WS_10mm": ("speed", None, None),
    "wtc_AcWindSp_mean": ("speed", None, None),
    "WNAC_Dir": ("nacelle_position", None, None),
    "Nacelle ambient temperature (°C)": ("temperature", None, "°C"),
    "Turb03_ws": ("speed", None, None),
    "TI at 99m": ("turbulence_intensity", 99, None),
    "40m Z-wind (m/s)": ("vertical_speed", 40, "m/s"),
    "T2M_degC": ("temperature", 2, "°C"),
    "AirTC_Avg": ("temperature", None, None),
    "Active Power (MW)": ("power", None, "MW"),
    "U50M": ("u", 50, None),
    "10m_v_component_of_wind": ("v", 10, None),
    "Rotor speed": ("rotor_speed", None, None),
    "Vane position": ("relative_direction", None, None),
    "Relative wind direction": ("relative_direction", None, None),
    "Yaw error": ("relative_direction", None, None),
}
NOT_WIND = [
    "Generator speed (rpm)",
    "Va_avg",
    "Battery (V)",
    "Wind turbine name",
    "Wind Run",
    "Wind Chill",
    "Density adjusted wind speed (m/s)",
    "Wind speed (Bft)",
    "Hi Dir",
    "Reactive power",
    "Status",
    "Hub temperature (°C)",
    "Amb_WindSpeed_Est_Avg",
]


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize(("name", "expected"), CASES.items())
def test_names_in_any_letter_case(name, expected, case):
    parsed = names.parse(case(name))
    assert (parsed.role, parsed.height_m, parsed.unit and parsed.unit.name) == pytest.approx(expected)


@pytest.mark.parametrize("name", NOT_WIND)
def test_lookalikes_are_not_taken_for_wind(name):
    assert names.parse(name).role is None
