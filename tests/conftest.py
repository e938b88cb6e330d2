import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import cli
from benchmarks.data import DATA

settings.register_profile(
    "quick", max_examples=60, deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

#: The first two start a server with a browser or workers, and the last runs every study in a process of its own.
SLOW_FOLDERS = {Path(__file__).parent / name for name in ("browser", "service", "released")}


@pytest.hookimpl(tryfirst=True)  # Before pytest selects by marker.
def pytest_collection_modifyitems(items):
    """Mark as slow the tests in the slow folders, and those that read the public data."""
    for item in items:
        if item.path.parent in SLOW_FOLDERS or "data" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def data():
    """The folder of public data, which is not part of the project."""
    if not DATA.is_dir():
        pytest.skip(f"No public data at {DATA}; set ANEMOSCOPE_TEST_DATA to its folder")
    return DATA


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def write(content, name="wind.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def run_json(capsys):
    """Run a command that must succeed, and give its strict JSON."""

    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    def run(*arguments):
        status = cli.main([*map(str, arguments), "--json"])
        out, err = capsys.readouterr()
        assert status == 0, err
        return json.loads(out, parse_constant=refuse)

    return run
