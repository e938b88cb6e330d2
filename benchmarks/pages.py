"""How fast the server answers for a health page that is in the cache, over HTTP on loopback."""

import tempfile
from pathlib import Path

from benchmarks.timing import report, seconds
from tests.serving import Server, write_simulated_farm


def run():
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder, "store")) as server:
        large = server.site_with("Simulated", write_simulated_farm(Path(folder, "farm.parquet"), 100, 52_560))
        for name, site in (("La Haute Borne", "la-haute-borne-demo"), ("100 sensors", large)):

            def page(site=site):
                query = {"site": site}
                return server.region("health-headline", query), server.region("health-evidence", query, {})

            size = max(map(len, page())) / 1e6
            (took,) = seconds(page, repeats=11)
            yield report(
                f"Cached verdict and evidence, {name}",
                f"{1000 * took:.0f} ms, {size:.2f} MB",
                "300 ms, 2 MB",
                took < 0.3 and size < 2,
            )
