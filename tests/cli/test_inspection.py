"""The ``inspect`` command, and the flags for reading files."""

import cli
from tests.tables import wind_csv


def test_inspect_keys(write, run_json):
    answer = run_json(
        "inspect", write("time,Spd80m (km/h),Dir78m\n2020-01-01 00:00,36,350\n2020-01-01 00:10,-999,30\n")
    )
    assert answer["start"] == "2020-01-01T00:00:00Z"
    assert answer["end"] == "2020-01-01T00:10:00Z"
    assert answer["step_seconds"] == 600
    assert any("time zone" in note for note in answer["notes"])
    keys = ("sensor", "column", "quantity", "height_m", "valid", "mean")
    assert [tuple(channel[key] for key in keys) for channel in answer["channels"]] == [
        ("Spd80m (km/h)", "Spd80m (km/h)", "speed", 80, 1, 10),
        ("Dir78m", "Dir78m", "direction", 78, 2, 10),
    ]


def test_period_zone_and_corrections(write, run_json):
    path = write(wind_csv(rows=400, header="when,a,b"))
    flags = "--from 2020-01-02 --to 2020-01-02 --timezone UTC+2 --column a=speed,mph,30 --threshold max_speed=4"
    answer = run_json("inspect", path, *flags.split())
    (channel,) = answer["channels"]
    assert answer["start"] == "2020-01-01T22:00:00Z"
    assert answer["rows"] == 144
    assert channel["height_m"] == 30
    assert channel["flags"]["range"] > 0


def test_a_log_flags_its_period(write, run_json):
    log = write("Sensor,Start,Stop\nspeed,2020-01-01 00:10,2020-01-01 00:20\n", "log.csv")
    assert run_json("inspect", write(wind_csv()), "--log", log)["channels"][0]["flags"] == {"manual": 2}


def test_names_cannot_drive_the_terminal(write, capsys):
    assert cli.main(["inspect", str(write(wind_csv(rows=60, header="time,ws,\x1b[2Jwd")))]) == 0
    assert "\x1b" not in "".join(capsys.readouterr())
