"""A real server in its own process, and Chromium to drive it."""

import os

import pytest

from tests.browser.driving import Browser, start_chromium
from tests.serving import Server


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    """One browser for all tests: starting it, and compiling the page's scripts, takes longer than most of them."""
    with start_chromium(tmp_path_factory.mktemp("downloads")) as started:
        yield started


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("store")) as running:
        yield running


@pytest.fixture
def browser(chromium, server):
    """Fails the test on any console error, or any traceback in the server's log."""
    earlier_log_length = len(server.log())
    page = Browser(chromium, server, os.environ.get("ANEMOSCOPE_SCREENSHOTS"))
    yield page
    errors = chromium.driver.get_log("browser")
    chromium.driver.execute_script("localStorage.clear()")
    chromium.driver.get("about:blank")
    chromium.driver.get_log("browser")  # Leaving the page breaks off its requests.
    assert errors == []
    assert "Traceback" not in server.log()[earlier_log_length:]
