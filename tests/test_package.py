"""The built wheel, away from the checkout."""

import re
import subprocess
import sys
import zipfile

import requests

from tests.serving import ROOT, Server


def test_the_wheel_serves_the_dashboard_with_its_assets_and_demo(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    unpacked = tmp_path / "site-packages"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(unpacked)
    assert not (unpacked / "tests").exists()
    # Without the checkout on the path, whatever the wheel lacks cannot be found elsewhere.
    start = (
        f"import sys; sys.path = [{str(unpacked)!r}, *(p for p in sys.path if p != {str(ROOT)!r})]; "
        "import cli; cli.main()"
    )
    with Server(tmp_path / "store", command=(sys.executable, "-c", start)) as server:
        page = requests.get(f"{server.url}/health", timeout=60).text
        linked = re.findall(r'(?:src|href)="([^"]+)"', page)
        assert all(link.startswith("/") for link in linked)
        assert {"upload.js", "view.js", "style.css"} <= {re.split("[/?]", link)[2] for link in linked}
        for link in (*linked, "/assets/icons/fault.svg"):
            assert requests.get(server.url + link, timeout=60).ok, link
        assert (unpacked / "components" / "report" / "report.css").exists()
        assert len(server.store.site("la-haute-borne-demo").files) == 3
