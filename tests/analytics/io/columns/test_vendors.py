"""Each vendor's export, with other columns than the public samples have."""

import pytest

from analytics.io import read_measurements
from tests.tables import utc, values_of

VENDORS = {
    "Greenbyte": (
        "# Exported by Greenbyte\n#\n# Turbine: Hill 3\n# Time zone: UTC+01:00\n#\n"
        '# Date and time,Wind speed (m/s),"Wind speed, Standard deviation (m/s)",Long Term Wind (m/s),'
        "Wind speed Sensor 1 (m/s),Wind direction (°),Nacelle position (°),Power (kW),Rear bearing temperature (°C)\n"
        "2020-01-13 01:00:00,5.5,0.5,7,5.4,90,91,300,60\n2020-01-13 01:10:00,NaN,NaN,7,NaN,NaN,91,NaN,60\n",
        ("Hill 3", None, ["speed", "speed_std", "direction", "nacelle_position", "power", "speed"]),
    ),
    "WindCube v1": (
        "HeaderLength=2\nAltitudes(m)=\t45\t90\nDate\tTm\tVhm1\tdVh1\tAzim1\tum1\tvm1\tAvail.1\t\n"
        "13/01/2020 00:10:00\t1\t5.5\t0.5\t90\t1\t1\t100\t\n13/01/2020 00:20:00\t1\t5\t0.5\t90\t1\t1\t100\t\n",
        ("Vhm1", 45, ["speed", "speed_std", "direction", "availability"]),
    ),
    "WindCube v2": (
        "HeaderSize=3\nID System=WLS7-001\ntimezone=UTC+2\nTimestamp (end of interval)\t55m Wind Speed "
        "(m/s)\t55m CNR (dB)\t"
        "55m Data Availability (%)\n2020/01/13 02:10\t5.5\t-9\t100\n2020/01/13 02:20\t5\t-9\t100\n",
        ("55m Wind Speed (m/s)", 55, ["speed", "availability"]),
    ),
    "ZX": (
        "Unit: 1,Time sync: UTC -3 hrs,Time stamps indicate the beginning of the averaging period\n"
        "Reference,Time and Date,Battery (V),Packets in Average at 61m,Horizontal Wind Speed (m/s) at 61m,TI at 61m\n"
        "1,12/01/2020 21:00:00,12,30,5.5,0.1\n2,12/01/2020 21:10:00,12,30,9999,9998\n",
        ("Horizontal Wind Speed (m/s) at 61m", 61, ["speed", "turbulence_intensity"]),
    ),
    "Triton": (
        "Triton Wind Speed Data\nDate and Time,50m Wind Speed,50m Wind Vert,Quality (Station Height 50m)\n"
        ",m/s,m/s,%\n1/13/2020 12:00 AM,5.5,0.1,95\n1/13/2020 12:10 AM,5,0.1,95\n",
        ("50m Wind Speed", 50, ["speed", "vertical_speed", "signal_quality"]),
    ),
    "SymphoniePRO": (
        "SymphoniePRO Desktop Application\nStart Date:\t2020-01-01 00:00:00\nTime Zone:\t(UTC-07:00) "
        "Mountain Time\n\nData\n"
        "Timestamp\tCh1_Anem_58.00m_NW_Avg_mph\tCh1_Anem_58.00m_NW_SD_mph\tCh13_Vane_50.00m_N_Avg_Deg\tCh16_Analog_3.00m__Avg_F\n"
        "2020-01-12 17:00:00\t12.3032\t1\t90\t50\n2020-01-12 17:10:00\t12\t1\t90\t50\n",
        ("Ch1_Anem_58.00m_NW_Avg_mph", 58, ["speed", "speed_std", "direction", "temperature"]),
    ),
    "TOA5": (
        '"TOA5","x","CR1000"\n"TIMESTAMP","RECORD","BattV_Min","PTemp_C","WS_ms_S_WVT","WindDir_D1_WVT","WindDir_SD1_WVT"\n'
        '"TS","RN","Volts","Deg C","meters/second","Deg","Deg"\n"","","Min","Smp","WVc","WVc","WVc"\n'
        '"2020-01-13 00:00:00",1,12,20,5.5,90,5\n"2020-01-13 00:10:00",2,12,20,"NAN",90,5\n',
        ("WS_ms_S_WVT", None, ["speed", "direction", "direction_std"]),
    ),
    "Windographer": (
        "Created by Windographer 5\n\nTime stamps indicate the end of the time step.\n\n"
        "Date/Time\tSpeed 60 m A [m/s]\tSpeed 60 m A SD [m/s]\n2020-01-13 00:10\t5.5\t1\n2020-01-13 00:20\t9999\t1\n",
        ("Speed 60 m A [m/s]", 60, ["speed", "speed_std"]),
    ),
    "Davis": (
        "\t\tWind\tWind\tHi\tTHW\tIn\tArc.\nDate\tTime\tSpeed\tDir\tSpeed\tIndex\tTemp\tInt.\n"
        "13/01/20\t0:00\t5.5\tSSW\t8\t1\t20\t10\n13/01/20\t0:10\t5.0\t---\t8\t1\t20\t10\n",
        ("Wind Speed", None, ["speed", "direction", "speed_max"]),
    ),
    "Open-Meteo": (
        "latitude,longitude,utc_offset_seconds,timezone\n52.5,13.4,3600,Europe/Berlin\n\n"
        "time,windspeed_80m (km/h),winddirection_80m (°)\n2020-01-13T01:00,19.8,90\n2020-01-13T02:00,10,90\n",
        ("windspeed_80m (km/h)", 80, ["speed", "direction"]),
    ),
}


@pytest.mark.parametrize("vendor", VENDORS)
def test_other_exports_of_each_vendor(write, vendor):
    text, (sensor, height, quantities) = VENDORS[vendor]
    measurements = read_measurements(write(text))
    assert (measurements.channels[0].sensor, measurements.channels[0].height_m) == (sensor, height)
    assert [channel.quantity for channel in measurements.channels] == quantities
    assert (measurements.time[0], values_of(measurements)[0]) == (utc("2020-01-13"), pytest.approx(5.5, abs=1e-3))
