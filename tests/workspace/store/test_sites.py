"""Making, renaming and deleting sites, and the data folder's format."""

import pytest

from analytics import InputError
from tests.workspace.stores import site_contents
from workspace.store.sites import Store


def test_create_rename_delete(workspace):
    store = workspace.store
    site = store.create("../Côte <b>1</b>", "Europe/Paris")
    assert site.id == "cote-b-1-b"
    store.rename(site.id, "Côte", "UTC+1")
    assert [(stored.id, stored.name, stored.timezone) for stored in store.sites()] == [(site.id, "Côte", "UTC+01:00")]
    for name in ("CÔTE", "  "):
        with pytest.raises(InputError, match="name"):
            store.create(name)
    store.delete(site.id)
    assert site_contents(workspace) == {}


@pytest.mark.parametrize("site_id", ["..", "../locks", "", "gone"])
def test_an_id_cannot_lead_outside_the_store(workspace, site_id):
    with pytest.raises(InputError, match="does not exist"):
        workspace.store.delete(site_id)


def test_a_newer_store_is_refused_untouched(tmp_path):
    (tmp_path / "store.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="Upgrade"):
        Store(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["store.json"]
