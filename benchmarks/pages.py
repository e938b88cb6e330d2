"""How fast the server answers, over HTTP on loopback: for a cached page, and after a quick option changes."""

import itertools
import tempfile
from pathlib import Path

from benchmarks.timing import report, seconds
from tests.serving import Server, write_simulated_farm

_TARGET_SECONDS = 0.3
_TARGET_MEGABYTES = 2
_TEN_MINUTE_ROWS_IN_A_YEAR = 52_560
#: A study, its demo site, one of its quick options, and the words for that option.
_QUICK_OPTIONS = (
    ("profiles", "simulated-lidar-demo", "clusters", "number of clusters"),
    ("rooftop", "simulated-roof-demo", "facade", "facade"),
    ("events", "simulated-1-minute-mast-demo", "speed_to", "event filter"),
)


def cached_health_page(server, name, site):
    """Time the health page's answer and evidence together, and return whether they meet the targets."""
    query = {"site": site}

    def load():
        return server.region("health-headline", query), server.region("health-evidence", query, {})

    megabytes = max(len(response) for response in load()) / 1e6
    (took,) = seconds(load, repeats=11)
    is_met = took < _TARGET_SECONDS and megabytes < _TARGET_MEGABYTES
    return report(f"Cached health page, {name}", f"{1000 * took:.0f} ms, {megabytes:.2f} MB", "300 ms, 2 MB", is_met)


def changed_option(server, study, site, option, words):
    """Time a study's answer after a quick option has changed, and return whether it meets the target."""
    values = itertools.count(10)  # A new value each time, so that no answer comes from the cache.

    def load():
        return server.region(f"{study}-headline", {"site": site, option: str(next(values))})

    (took,) = seconds(load, repeats=7)
    return report(f"The page's answer for another {words}", f"{1000 * took:.0f} ms", "300 ms", took < _TARGET_SECONDS)


def run():
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder, "store")) as server:
        large_farm = write_simulated_farm(Path(folder, "farm.parquet"), 100, _TEN_MINUTE_ROWS_IN_A_YEAR)
        large_site = server.site_with("Simulated", large_farm)
        yield cached_health_page(server, "La Haute Borne", "la-haute-borne-demo")
        yield cached_health_page(server, "100 sensors", large_site)
        for study, site, option, words in _QUICK_OPTIONS:
            yield changed_option(server, study, site, option, words)
