"""A team on one server, over loopback: answers during a heavy study, memory over time, and a large upload."""

import itertools
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from analytics.samples import simulate_farm
from benchmarks.timing import memory_gb, report
from tests.browser.driving import Browser, start_chromium
from tests.serving import Server, write_simulated_farm

USERS = 20
MAX_SECONDS = 180
_PAGES = {
    "health": "la-haute-borne-demo",
    "profiles": "simulated-lidar-demo",
    "rooftop": "simulated-roof-demo",
    "events": "simulated-1-minute-mast-demo",
    "field": "simulated-wind-farm-demo",
}


def _requests():
    """The regions that users ask for: each study's headline and evidence, on its demo site."""
    for study, site in _PAGES.items():
        yield f"{study}-headline", {"site": site}
        yield f"{study}-evidence", {"site": site}, {}


def _team(server, folder):
    """Each user asks for one part of a page after another, with half a second between."""
    heavy = server.site_with("Heavy", write_simulated_farm(folder / "farm.parquet", 100, 52_560))
    expected = [(request, server.region(*request)) for request in _requests()]
    deadline = time.monotonic() + MAX_SECONDS

    def user(number):
        timings = []
        for request, answer in itertools.islice(itertools.cycle(expected), number, None):
            time.sleep(0.5)
            start = time.perf_counter()
            is_right = server.region(*request) == answer
            timings.append((time.perf_counter() - start, is_right))
            if study.done() or time.monotonic() > deadline:
                return timings
        return None

    with ThreadPoolExecutor(USERS + 1) as pool:
        study = pool.submit(server.region, "health-headline", {"site": heavy})
        times, are_right = np.concatenate(list(pool.map(user, range(USERS)))).T
    errors = int((are_right == 0).sum())
    if "shows a fault" not in study.result():
        errors += 1
    p95_seconds = np.quantile(times, 0.95)
    measured = f"95% of {len(times):,} answers within {p95_seconds:.2f} s, {errors} errors"
    is_met = p95_seconds < 1 and not errors
    return report(f"{USERS} users on cached pages during a study of 100 turbines", measured, "1 s, none", is_met)


def _memory(server):
    """Whether the server's memory stays level, from after the first 200 requests to 1,000 requests later."""
    levels = []
    for _ in range(6):
        for request in itertools.islice(itertools.cycle(_requests()), 200):
            server.region(*request)
        levels.append(memory_gb(server.process.pid, "VmRSS"))
    measured = f"{levels[0]:.2f} to {levels[-1]:.2f} GB"
    return report("Memory over 1,000 requests", measured, "level", levels[-1] < 1.05 * levels[0])


def _write_large_export(path):
    """Write a simulated year of 100 turbines again and again, each a year later, until the file is over 500 MB."""
    wide = simulate_farm(100, 52_560).measurements.values.round(3)
    long = wide.set_axis(wide.columns.str.split(expand=True), axis=1).stack(0).rename_axis(["time", "turbine"])
    header, _, year = long.to_csv().encode().partition(b"\n")
    with path.open("wb") as file:
        file.write(header + b"\n")
        for later in itertools.count():
            file.write(year.replace(b"2017-", b"%d-" % (2017 + later)).replace(b"2016-", b"%d-" % (2016 + later)))
            if file.tell() > 500e6:
                break


def _upload(folder):
    path = folder / "simulated.csv"
    _write_large_export(path)
    with Server(folder / "uploads", ANEMOSCOPE_DEMO="0") as server, start_chromium(folder) as chromium:
        browser = Browser(chromium, server, None)
        browser.open(f"/data?site={server.store.create('Large').id}")
        start = time.perf_counter()
        browser.upload(path)
        browser.sees("Read as measurements")
        browser.sees("100 wind sensors")
        measured = f"{time.perf_counter() - start:.0f} s, {memory_gb(server.process.pid):.1f} GB"
        is_clean = not browser.complaints()
    return report(
        f"Upload of {path.stat().st_size / 1e6:.0f} MB in the browser, to its summary", measured, "works", is_clean
    )


def run():
    with tempfile.TemporaryDirectory() as name:
        with Server(Path(name, "store")) as server:
            yield _team(server, Path(name))
            yield _memory(server)
        yield _upload(Path(name))
