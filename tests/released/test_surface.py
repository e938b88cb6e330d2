"""A program written against a release keeps working. Each text file here is one release's promises: never edit one."""

import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def offered_now():
    described = subprocess.run(
        [sys.executable, "-m", "tests.released.surface"], cwd=HERE.parents[1], capture_output=True, encoding="utf-8"
    )
    assert described.returncode == 0, described.stderr
    return set(described.stdout.splitlines())


@pytest.mark.parametrize("release", sorted(HERE.glob("*.txt")), ids=lambda path: path.stem)
def test_every_promise_of_a_release_is_kept(release, offered_now):
    promised = release.read_text(encoding="utf-8").splitlines()
    assert promised
    assert [line for line in promised if line not in offered_now] == []
