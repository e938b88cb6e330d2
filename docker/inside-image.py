"""Run inside the image by check-image: sign in and find the demo's fault, as its user and with nothing to compile."""

import http.cookiejar
import os
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

URL = "http://127.0.0.1:8050"
assert os.getuid() != 0, "The image runs as root"
began = time.time()
subprocess.run(["anemoscope", "user", "add", "checker"], input=b"a long password\n", check=True)
shipped = set(Path("/data/kernels").rglob("*.nbc"))
server = subprocess.Popen(["anemoscope", "serve"])
try:
    while subprocess.run([sys.executable, "-c", sys.argv[1]], capture_output=True).returncode:
        assert server.poll() is None, "The server stopped"
        assert time.time() < began + 180, "The health check never passed"
        time.sleep(1)
    print(f"Healthy after {time.time() - began:.0f} s")
    browser = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
    )
    report = f"{URL}/download/report.html?site=la-haute-borne-demo"
    assert "/sign-in" in browser.open(report).url, "The report is open to anyone"
    browser.open(f"{URL}/sign-in", b"name=checker&password=a+long+password")
    assert "R80790 read about 120° high" in browser.open(report).read().decode(), "The fault was not found"
finally:
    server.terminate()
    server.wait()
compiled = set(Path("/data/kernels").rglob("*.nbc")) - shipped
assert shipped, "The image holds no kernels"
assert not compiled, f"Kernels were compiled at run time: {compiled}"
search = ["find", "/", "-xdev", "-path", "/data", "-prune", "-o", "-uid", str(os.getuid()), "-print"]
written = subprocess.run(search, capture_output=True, text=True).stdout
assert not written, f"It wrote outside its volume: {written}"
print("The image works")
