import pytest

from analytics import InputError
from tests.tables import wind_csv
from workspace import changes
from workspace.jobs.runner import finished
from workspace.settings import Settings

BATCH = "a" * 32


def test_a_files_name_stays_text_on_its_way_in_and_out(flask_server, workspace, site):
    client = flask_server.test_client()
    sent = client.put(f"/upload/{BATCH}/0", query_string={"name": '../../x\r\nSet-Cookie: "å".csv'}, data=wind_csv())
    assert sent.status_code == 204
    (outcome,) = finished(lambda: changes.take_in(workspace, site, BATCH, None))
    assert (outcome.name, outcome.status) == ('xSet-Cookie: "å".csv', "added")
    assert not list((workspace.settings.data_dir / "incoming").iterdir())
    with client.get(f"/download/original/{site}/{workspace.store.site(site).files[0].id}") as response:
        assert (response.text, response.mimetype, response.headers.get("Set-Cookie")) == (
            wind_csv(),
            "application/octet-stream",
            None,
        )


@pytest.mark.parametrize(
    ("batch", "size", "message"), [(BATCH, 3 * 2**20 + 1, "limit of 3 MB"), ("not-a-batch", 1, "no longer")]
)
def test_bad_uploads_are_refused_and_leave_nothing(flask_server, workspace, batch, size, message):
    response = flask_server.test_client().put(f"/upload/{batch}/0", data=b"x" * size)
    assert (response.status_code, message in response.text) == (400, True)
    assert not list(workspace.settings.data_dir.glob("incoming/*/*"))


def test_settings_come_from_the_environment(tmp_path):
    settings = Settings.from_environment(
        {"ANEMOSCOPE_DATA_DIR": str(tmp_path), "ANEMOSCOPE_MAX_FILE_MB": "5", "ANEMOSCOPE_DEMO": "0"}
    )
    assert (settings.data_dir, settings.limits.file_bytes, settings.demo) == (tmp_path, 5 * 2**20, False)
    with pytest.raises(InputError, match="ANEMOSCOPE_JOBS"):
        Settings.from_environment({"ANEMOSCOPE_JOBS": "many"})
