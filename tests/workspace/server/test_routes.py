"""Uploads and downloads over HTTP."""

import pytest

from tests.tables import wind_csv
from workspace.jobs.runner import finished
from workspace.operations import file_changes

BATCH = "a" * 32


def test_a_files_name_stays_text_on_its_way_in_and_out(flask_server, workspace, site):
    client = flask_server.test_client()
    sent = client.put(f"/upload/{BATCH}/0", query_string={"name": '../../x\r\nSet-Cookie: "å".csv'}, data=wind_csv())
    assert sent.status_code == 204
    (outcome,) = finished(lambda: file_changes.take_in(workspace, site, BATCH, None))
    assert outcome.name == 'xSet-Cookie: "å".csv'
    assert outcome.status == "added"
    assert not list((workspace.settings.data_dir / "incoming").iterdir())
    with client.get(f"/download/original/{site}/{workspace.store.site(site).files[0].id}") as response:
        assert response.text == wind_csv()
        assert response.mimetype == "application/octet-stream"
        assert response.headers.get("Set-Cookie") is None


@pytest.mark.parametrize(
    ("batch", "size", "message"), [(BATCH, 3 * 2**20 + 1, "limit of 3 MB"), ("not-a-batch", 1, "no longer")]
)
def test_bad_uploads_are_refused_and_leave_nothing(flask_server, workspace, batch, size, message):
    response = flask_server.test_client().put(f"/upload/{batch}/0", data=b"x" * size)
    assert response.status_code == 400
    assert message in response.text
    assert not list(workspace.settings.data_dir.glob("incoming/*/*"))
