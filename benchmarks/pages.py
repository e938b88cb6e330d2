"""How fast the server answers, over HTTP on loopback: for a cached page, and after a quick option changes."""

import itertools
import tempfile
from pathlib import Path

from benchmarks.timing import report, seconds
from tests.serving import Server, write_simulated_farm

_CHANGES = (
    ("profiles", "simulated-lidar-demo", "clusters", "number of clusters"),
    ("rooftop", "simulated-roof-demo", "facade", "facade"),
    ("events", "simulated-1-minute-mast-demo", "speed_to", "event filter"),
)


def page(server, study, query):
    return server.region(f"{study}-headline", query), server.region(f"{study}-evidence", query, {})


def run():
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder, "store")) as server:
        large = server.site_with("Simulated", write_simulated_farm(Path(folder, "farm.parquet"), 100, 52_560))
        for name, site in (("La Haute Borne", "la-haute-borne-demo"), ("100 sensors", large)):
            size = max(map(len, page(server, "health", {"site": site}))) / 1e6
            (took,) = seconds(lambda site=site: page(server, "health", {"site": site}), repeats=11)
            yield report(
                f"Cached health page, {name}",
                f"{1000 * took:.0f} ms, {size:.2f} MB",
                "300 ms, 2 MB",
                took < 0.3 and size < 2,
            )
        for study, site, option, words in _CHANGES:
            queries = ({"site": site, option: str(value)} for value in itertools.count(10))
            (took,) = seconds(lambda s=study, q=queries: server.region(f"{s}-headline", next(q)), repeats=7)
            yield report(f"The page's answer for another {words}", f"{1000 * took:.0f} ms", "300 ms", took < 0.3)
