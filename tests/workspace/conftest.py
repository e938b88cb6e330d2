import pytest
from flask import Flask

from workspace.server.routes import routes
from workspace.settings import Settings
from workspace.state import EXTENSION, Workspace
from workspace.store.files import Upload


@pytest.fixture
def flask_server():
    server = Flask(__name__)
    server.register_blueprint(routes)
    return server


@pytest.fixture
def workspace(flask_server, tmp_path):
    opened = Workspace(Settings(data_dir=tmp_path / "store", max_file_mb=3))
    flask_server.extensions[EXTENSION] = opened
    yield opened
    opened.jobs.stop()


@pytest.fixture
def in_store(workspace, monkeypatch):
    """Commands use the workspace's store."""
    monkeypatch.setenv("ANEMOSCOPE_DATA_DIR", str(workspace.store.root))


@pytest.fixture
def site(workspace):
    return workspace.store.create("Hill").id


@pytest.fixture
def add(workspace, site, write):
    """Add texts as files, each keyword its name. Gives the outcomes' statuses."""

    def add(**texts):
        uploads = [Upload(write(text, f"{name}.csv"), f"{name}.csv") for name, text in texts.items()]
        return {outcome.name: outcome.status for outcome in workspace.intake.add(site, uploads)}

    return add
