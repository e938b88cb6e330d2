"""Signed in, under a URL prefix, behind nginx."""

import os
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
import requests

from tests.browser.driving import Browser
from tests.serving import ROOT, Process, Server, free_port, write_simulated_farm
from workspace.access.users import Users

_NGINX = """daemon off; master_process off; pid nginx.pid; error_log stderr notice; events {{}}
http {{ access_log off; client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t;
scgi_temp_path t; server {{ listen 127.0.0.1:{port}; {location} }} }}"""


@pytest.fixture(scope="module")
def intranet(tmp_path_factory):
    """The dashboard behind nginx, which is set up with the very lines that the manual gives."""
    folder = tmp_path_factory.mktemp("intranet")
    dashboard_port = free_port()
    proxy_port = free_port()
    manual = (ROOT / "docs" / "deployment.md").read_text()
    location = re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1].replace(":8050", f":{dashboard_port}")
    (folder / "nginx.conf").write_text(_NGINX.format(port=proxy_port, location=location))
    nginx_path = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    nginx = [nginx_path, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    settings = {
        "ANEMOSCOPE_URL_PREFIX": "/anemoscope",
        "ANEMOSCOPE_TRUSTED_PROXIES": "127.0.0.1",
        "ANEMOSCOPE_DEMO": "0",
    }
    server = Server(folder / "store", port=dashboard_port, **settings)
    Users(server.store).set_password("engineer", "a long password", is_new=True)
    with server, Process(nginx, folder / "nginx.log", "getrlimit|nginx/"):
        yield SimpleNamespace(url=f"http://127.0.0.1:{proxy_port}/anemoscope", behind=server)


def test_no_route_answers_a_stranger(intranet):
    reading = (
        "/",
        "/health",
        "/_dash-layout",
        "/_dash-dependencies",
        "/assets/style.css",
        "/download/original/a/b",
        "/download/health/corrected.csv",
        "/download/report.html",
        "/_dash-component-suites/dash/dcc/async-graph.js",
    )
    writing = (("POST", "/_dash-update-component"), ("PUT", f"/upload/{'a' * 32}/0"), ("POST", "/sign-out"))
    gets = [("GET", path) for path in reading]
    for method, path in (*gets, *writing):
        response = requests.request(method, intranet.url + path, json={}, allow_redirects=False, timeout=60)
        assert response.status_code == 401 or response.headers["Location"].startswith("/anemoscope/sign-in?"), path
        assert "frame-ancestors 'none'" in response.headers["Content-Security-Policy"]
    assert not (intranet.behind.data_dir / "incoming").exists()


def test_a_new_user_gets_from_sign_in_to_a_report_without_another_host(intranet, chromium, tmp_path):
    browser = Browser(chromium, intranet, os.environ.get("ANEMOSCOPE_SCREENSHOTS"))
    browser.open("/")
    assert browser.complaints() == []  # The content security policy would report anything that it blocks.
    browser.screenshot("sign-in")
    browser.fill("Name", "engineer")
    browser.fill("Password", "a long password")
    browser.press("Sign in")
    browser.sees("Find out which wind sensor is wrong")
    browser.screenshot("first-visit")
    browser.press("Upload your files")
    browser.fill("Name", "Behind the proxy")
    browser.press("Save")
    browser.sees("Upload the measurements")
    browser.upload(write_simulated_farm(tmp_path / "simulated.parquet", 4, 4000))
    browser.sees("4 wind sensors")
    for page, words in (
        ("Profiles", "three or more heights"),
        ("Rooftop", "needs a long-term reference"),
        ("Events", "The event is shaded"),
        ("Wind field", "The estimate never sees this turbine"),
        ("Health", "Direction against its peers"),
    ):
        browser.press(page, within="//nav")
        browser.sees(words)
    browser.press("Acknowledge all new")
    browser.sees("Acknowledged by engineer")
    browser.press("Report", within="//nav")
    report = Path(browser.download("Report (HTML)", "behind-the-proxy-report.html"))
    assert "Acknowledged by engineer" in report.read_text()
    browser.press("Sites", within="//nav")
    browser.sees("1 of 1 site has open faults")
    requested = [url for url in browser.requested() if not url.startswith("data:")]
    assert len(requested) > 30
    assert [url for url in requested if not url.startswith(intranet.url + "/")] == []
    assert browser.complaints() == []  # The content security policy would report any other host here.
    assert "Traceback" not in intranet.behind.log()

    intranet.behind.kill()
    browser.press("Health", within="//nav")
    browser.sees("The server did not answer")
    intranet.behind.__enter__()
    browser.press("Reload")
    browser.sees("shows a fault: T02")
    browser.press("Sign out")
    browser.field("Password")
    chromium.driver.get("about:blank")
    browser.complaints()
