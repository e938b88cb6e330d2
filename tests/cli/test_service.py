"""The ``serve`` command. tests/service starts real servers and workers."""

import cli


def test_another_address_is_refused_without_a_way_to_sign_in(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(tmp_path))
    assert cli.main(["serve", "--host", "0.0.0.0"]) == 2
    assert "without signing in" in capsys.readouterr().err
