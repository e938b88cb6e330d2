"""The dashboard, started as a user starts it."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

import requests

from analytics.io import Limits
from analytics.samples import simulate_farm, with_fault
from workspace.store.files import Upload
from workspace.store.intake import Intake
from workspace.store.sites import Store

ROOT = Path(__file__).parents[1]
ANEMOSCOPE = (sys.executable, "-m", "cli")


def write_simulated_farm(path, turbines, rows):
    """A simulated farm whose second turbine's vane turns 26° halfway through."""
    farm = simulate_farm(turbines, rows)
    middle = farm.measurements.time[rows // 2]
    second_turbine = farm.layout.positions[1].name
    faulty = with_fault(farm.measurements, second_turbine, "direction_offset", 26, start=middle)
    faulty.values.to_parquet(path)
    return path


class Process:
    """A program that is ready once its log matches a pattern."""

    def __init__(self, command, log, ready, **environment):
        self._command = list(map(str, command))
        self._log = Path(log)
        self._ready = ready
        self._environment = {**os.environ, "PYTHONPATH": str(ROOT), **environment}

    def start(self):
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                self._command, env=self._environment, stdout=log, stderr=log, cwd=self._log.parent
            )
        return self

    def logs(self, pattern):
        """Wait until the log matches the pattern, and give the match."""
        deadline = time.monotonic() + 120
        while not (found := re.search(pattern, self.log())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise AssertionError(f"No '{pattern}' from {self._command}:\n{self.log()}")
            time.sleep(0.05)
        return found

    def __enter__(self):
        self.started = self.start().logs(self._ready)
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __exit__(self, *_):
        self.process.terminate()
        try:
            self.process.wait(20)
        finally:
            self.kill()

    def log(self):
        return self._log.read_text()


def free_port():
    """A port on loopback that nothing listens on."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _callback_request(callback, values):
    """What the browser posts to run a region's callback, with these values for the region's inputs and states."""
    # Every region starts with three inputs of its own, which are empty when it is first drawn.
    remaining_values = iter([None, None, None, *values])

    def with_value(dependency):
        identity = dependency["id"]
        if identity.startswith("{"):
            identity = json.loads(identity)
        return {"id": identity, "property": dependency["property"], "value": next(remaining_values, None)}

    # Dash writes several outputs as "..id.property...id.property..".
    outputs = [output.split(".") for output in callback["output"].strip(".").split("...")]
    return {
        "output": callback["output"],
        "outputs": [{"id": identity, "property": name} for identity, name in outputs],
        "inputs": [with_value(dependency) for dependency in callback["inputs"]],
        "state": [with_value(dependency) for dependency in callback["state"]],
        "changedPropIds": [],
    }


class Server(Process):
    """``anemoscope serve`` on a data folder. Keywords become environment variables."""

    def __init__(self, data_dir, command=ANEMOSCOPE, port=0, **settings):
        self.data_dir = Path(data_dir)
        self._callbacks = []
        log = self.data_dir.with_name(f"{self.data_dir.name}.log")
        ready = r"is at (http://\S+)/ "
        super().__init__([*command, "serve", "--port", port], log, ready, ANEMOSCOPE_DATA_DIR=str(data_dir), **settings)

    @property
    def url(self):
        return self.started[1]

    def region(self, name, *values):
        """A page region's answer, once its work is done, as the browser would ask for it."""
        if not self._callbacks:
            self._callbacks = requests.get(f"{self.url}/_dash-dependencies", timeout=60).json()
        (callback,) = [known for known in self._callbacks if known["output"].startswith(f"..{name}.children")]
        request = _callback_request(callback, values)
        for _ in range(600):
            response = requests.post(f"{self.url}/_dash-update-component", json=request, timeout=60)
            response.raise_for_status()
            if '"className":"waiting"' not in response.text:
                return response.text
            time.sleep(0.3)
        raise AssertionError(f"{name} did not finish")

    @property
    def store(self):
        return Store(self.data_dir)

    def site_with(self, name, *paths, timezone="UTC"):
        """The id of a new site that holds these files."""
        site = self.store.create(name, timezone)
        outcomes = Intake(self.store, Limits()).add(site.id, [Upload(Path(path), Path(path).name) for path in paths])
        assert all(outcome.status == "added" for outcome in outcomes), outcomes
        return site.id
