"""The built wheel, away from the checkout."""

import re
import subprocess
import sys
import zipfile

import pytest
import requests

from tests.serving import ROOT, Server


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """The folder into which the wheel has been unpacked."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site-packages")
    return folder / "site-packages"


def test_the_wheel_holds_every_template_and_no_test(unpacked):
    for folder in ("components/report/templates", "pages/templates"):
        in_checkout = {path.name for path in (ROOT / folder).iterdir()}
        assert in_checkout
        assert {path.name for path in (unpacked / folder).iterdir()} == in_checkout
    assert not (unpacked / "tests").exists()


@pytest.mark.slow
def test_the_wheel_serves_the_dashboard_with_its_assets_and_demo(unpacked, tmp_path):
    # Without the checkout on the path, whatever the wheel lacks cannot be found elsewhere.
    start = (
        f"import sys; sys.path = [{str(unpacked)!r}, *(p for p in sys.path if p != {str(ROOT)!r})]; "
        "import cli; cli.main()"
    )
    with Server(tmp_path / "store", command=(sys.executable, "-c", start)) as server:
        page = requests.get(f"{server.url}/health", timeout=60).text
        links = re.findall(r'(?:src|href)="([^"]+)"', page)
        assert all(link.startswith("/") for link in links)
        assert {"upload.js", "address.js", "style.css"} <= {re.split("[/?]", link)[2] for link in links}
        for link in (*links, "/assets/icons/fault.svg"):
            assert requests.get(server.url + link, timeout=60).ok, link
        assert len(server.store.site("la-haute-borne-demo").files) == 3
