"""Each command imports only what it uses. Every case runs in a process of its own, which starts with nothing loaded."""

import json
import os
import subprocess
import sys

import pytest

from cli.parser import COMMANDS
from tests.serving import ROOT, write_simulated_farm
from workspace.catalogue import STUDIES

STUDY_PACKAGES = {f"analytics.{key}" for key in STUDIES}
SLOW_PACKAGES = STUDY_PACKAGES | {"sklearn", "dash", "flask", "celery"}

RUN_AND_LIST_MODULES = """
import json, sys
import cli

try:
    status = cli.main(sys.argv[1:])
except SystemExit as stop:
    status = stop.code
print(json.dumps(list(sys.modules)))
sys.exit(status)
"""


@pytest.fixture
def modules_loaded_by(tmp_path):
    """Run a command that must succeed, and give the names of the modules that it loaded."""

    def run(*arguments, data_dir="store"):
        printed = subprocess.check_output(
            [sys.executable, "-c", RUN_AND_LIST_MODULES, *map(str, arguments)],
            cwd=ROOT,
            env=os.environ | {"ANEMOSCOPE_DATA_DIR": str(tmp_path / data_dir)},
            input=b"a long password\n",
        )
        return set(json.loads(printed.splitlines()[-1]))

    return run


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    return write_simulated_farm(tmp_path_factory.mktemp("farm") / "simulated.parquet", 4, 3000)


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_load_no_numerical_library(modules_loaded_by, flag):
    assert modules_loaded_by(flag) & (SLOW_PACKAGES | {"analytics", "numpy", "pandas", "numba"}) == set()


def test_inspect_loads_no_study(modules_loaded_by, farm):
    assert modules_loaded_by("inspect", farm) & SLOW_PACKAGES == set()


@pytest.mark.parametrize("key", ["health", "events"])
def test_a_study_runs_without_the_others(modules_loaded_by, farm, key):
    assert modules_loaded_by(key, farm) & SLOW_PACKAGES == {f"analytics.{key}"}


def test_the_field_loads_the_health_study_that_it_builds_on_and_no_other(modules_loaded_by):
    assert modules_loaded_by("field", "--help") & STUDY_PACKAGES == {"analytics.field", "analytics.health"}


@pytest.mark.parametrize("key", ["profiles", "rooftop"])
def test_a_studys_flags_need_no_other_study(modules_loaded_by, key):
    assert modules_loaded_by(key, "--help") & STUDY_PACKAGES == {f"analytics.{key}"}


@pytest.mark.slow
def test_the_commands_on_stored_sites_load_the_health_study_alone(modules_loaded_by, farm):
    expected = {"analytics.health", "flask"}  # The cache of results is a Flask extension.
    assert modules_loaded_by("import", "Farm", farm, "--create") & SLOW_PACKAGES == expected
    assert modules_loaded_by("fleet") & SLOW_PACKAGES == expected


@pytest.mark.slow
def test_the_commands_that_set_no_blas_limit_load_no_study_and_no_kernel(modules_loaded_by, tmp_path):
    archive = tmp_path / "backup.zip"
    loaded = {
        "user": modules_loaded_by("user", "add", "engineer"),
        "backup": modules_loaded_by("backup", archive),
        "restore": modules_loaded_by("restore", archive, data_dir="restored"),
    }
    assert set(loaded) == {command.name for command in COMMANDS if not command.computes}
    for modules in loaded.values():
        assert modules & (SLOW_PACKAGES | {"numba"}) == set()
