"""Checks the image from inside. ``check-image`` runs it there, with the code of the image's health check as argument.

As the image's own user, it starts the server, signs in and finds the demo's fault. Meanwhile no kernel may be compiled,
and nothing may be written outside the volume.
"""

import http.cookiejar
import os
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

URL = "http://127.0.0.1:8050"
START_SECONDS = 180


def compiled_kernels() -> set[Path]:
    return set(Path("/data/kernels").rglob("*.nbc"))


def wait_until_healthy(server: subprocess.Popen[bytes], health_check: str, began: float) -> None:
    while subprocess.run([sys.executable, "-c", health_check], capture_output=True).returncode != 0:
        assert server.poll() is None, "The server stopped"
        assert time.time() < began + START_SECONDS, "The health check never passed"
        time.sleep(1)
    print(f"Healthy after {time.time() - began:.0f} s")


def check_sign_in_and_report() -> None:
    no_proxy = urllib.request.ProxyHandler({})
    cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
    browser = urllib.request.build_opener(no_proxy, cookies)
    report = f"{URL}/download/report.html?site=la-haute-borne-demo"
    assert "/sign-in" in browser.open(report).url, "The report is open to anyone"
    browser.open(f"{URL}/sign-in", b"name=checker&password=a+long+password")
    assert "R80790 read about 120° high" in browser.open(report).read().decode(), "The fault was not found"


def files_written_outside_the_volume() -> str:
    """Return the paths outside /data that this user owns, one to a line."""
    search = ["find", "/", "-xdev", "-path", "/data", "-prune", "-o", "-uid", str(os.getuid()), "-print"]
    return subprocess.run(search, capture_output=True, text=True).stdout


def main(health_check: str) -> None:
    assert os.getuid() != 0, "The image runs as root"
    began = time.time()
    # Any first command also has the entry point copy the image's kernels to the volume.
    subprocess.run(["anemoscope", "user", "add", "checker"], input=b"a long password\n", check=True)
    shipped = compiled_kernels()

    server = subprocess.Popen(["anemoscope", "serve"])
    try:
        wait_until_healthy(server, health_check, began)
        check_sign_in_and_report()
    finally:
        server.terminate()
        server.wait()

    compiled_at_run_time = compiled_kernels() - shipped
    assert shipped, "The image holds no kernels"
    assert not compiled_at_run_time, f"Kernels were compiled at run time: {compiled_at_run_time}"
    written = files_written_outside_the_volume()
    assert not written, f"It wrote outside its volume: {written}"
    print("The image works")


if __name__ == "__main__":
    main(sys.argv[1])
