"""The ``user`` command, and what every command on the store does with one of a newer format."""

import io

import pytest

import cli

PASSWORD = "correct horse"


def test_users_are_managed_from_the_command_line(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(tmp_path))

    def user(*arguments, typed=PASSWORD):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed + "\n"))
        return cli.main(["user", *arguments])

    assert [user("add", "one"), user("add", "two"), user("password", "ONE"), user("remove", "two")] == [0] * 4
    assert [user("add", "one"), user("add", "x", typed="short"), user("remove", "two"), user("add", "a b")] == [2] * 4
    user("list")
    assert capsys.readouterr().out == "one\n"


@pytest.mark.parametrize(
    "command", [["serve"], ["fleet"], ["user", "list"], ["backup", "unused.zip"], ["restore", "unused.zip"]]
)
def test_a_newer_store_is_refused_untouched(tmp_path, monkeypatch, capsys, command):
    (tmp_path / "store.json").write_text('{"format_version": 99}')
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(tmp_path))
    assert cli.main(command) == 2
    assert "Upgrade Anemoscope" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["store.json"]
