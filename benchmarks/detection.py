"""How often faults injected into La Haute Borne's quiet span are found, by kind and size."""

import argparse
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.clock import DAY
from analytics.health import assess_health
from analytics.measurements import Quantity
from analytics.samples import with_fault
from benchmarks.data import QUIET, la_haute_borne

QUIET_START, QUIET_END = QUIET
#: A fault starts at least this many days from either end of the quiet span, so that there is data on both sides.
MARGIN_DAYS = 14
#: A drift has at least this many days to reach its size.
DRIFT_DAYS = 90

# What counts as a match. A drift begins too gently to be dated as well as a step.
FOUND_WITHIN = 30 * DAY
DRIFT_FOUND_WITHIN = 60 * DAY
ONSET_TOLERANCE = 3 * DAY
DRIFT_ONSET_TOLERANCE = 30 * DAY
#: In degrees, percentage points or minutes. The other kinds of fault are not judged by size or sign.
SIZE_TOLERANCE = {"direction_offset": 4, "speed_gain": 1.5, "speed_drift": 2.5, "clock_offset": 10}


@dataclass(frozen=True)
class Fault:
    """A fault to inject, as ``with_fault`` takes it. Its sensor, sign and start are left to chance."""

    kind: str
    size: float = 0
    quantity: Quantity | None = None


@dataclass(frozen=True)
class InjectedFault:
    sensor: str
    kind: str
    size: float
    start: pd.Timestamp


@dataclass(frozen=True)
class Outcome:
    """How the health study did in one trial."""

    found: bool
    """Every fault has a finding on the right sensor, of the right kind and sign, at about the right time."""
    exact: bool
    """Every fault has such a finding that is also within the tolerances for onset and size."""
    blamed_another: bool
    """A sensor that was left alone has a finding of the severity ``fault`` that begins in the quiet span."""


def trial(faults, seed, *, whole_record=False, same_day=False, options=None):
    """Inject faults into La Haute Borne, run the health study, and return the outcome.

    Each fault goes on a different random sensor, with a random sign, from a random time to the end. With ``same_day``,
    they all start with the first.
    """
    random = np.random.default_rng(seed)
    measurements, site = la_haute_borne()
    if not whole_record:
        measurements = measurements.between(*QUIET)
    sensors = random.permutation([channel.sensor for channel in measurements.select(Quantity.SPEED)])

    injected = []
    for fault, sensor in zip(faults, sensors, strict=False):
        start = _random_start(random, fault)
        if same_day and injected:
            start = injected[0].start
        sign = 1 if fault.kind == "noisy" else random.choice([-1, 1])
        size = fault.size * sign
        end = QUIET_END if fault.kind == "speed_drift" else None
        measurements = with_fault(measurements, sensor, fault.kind, size, start=start, end=end, quantity=fault.quantity)
        injected.append(InjectedFault(sensor, fault.kind, size, start))
    findings = assess_health(measurements, options, **site).findings
    return _score(findings, injected)


def _random_start(random, fault):
    latest_day = (QUIET_END - QUIET_START) / DAY - MARGIN_DAYS
    if fault.kind == "speed_drift":
        latest_day -= DRIFT_DAYS
    return (QUIET_START + random.uniform(MARGIN_DAYS, latest_day) * DAY).round("10min")


def _score(findings, injected):
    found = []
    exact = []
    for fault in injected:
        matches = [finding for finding in findings if _matches(finding, fault)]
        found.append(bool(matches))
        exact.append(any(_has_onset_and_size(finding, fault) for finding in matches))
    faulty_sensors = {fault.sensor for fault in injected}
    blamed_another = any(
        finding.sensor not in faulty_sensors
        and finding.severity == "fault"
        and QUIET_START <= finding.start < QUIET_END
        for finding in findings
    )
    return Outcome(found=all(found), exact=all(exact), blamed_another=blamed_another)


def _matches(finding, fault):
    if finding.sensor != fault.sensor or finding.kind != fault.kind:
        return False
    within = DRIFT_FOUND_WITHIN if fault.kind == "speed_drift" else FOUND_WITHIN
    if abs(finding.start - fault.start) > within:
        return False
    if fault.kind not in SIZE_TOLERANCE:
        return True
    return (finding.step or 0) * fault.size > 0  # They have the same sign.


def _has_onset_and_size(finding, fault):
    onset_tolerance = DRIFT_ONSET_TOLERANCE if fault.kind == "speed_drift" else ONSET_TOLERANCE
    if abs(finding.start - fault.start) > onset_tolerance:
        return False
    return fault.kind not in SIZE_TOLERANCE or abs(finding.step - fault.size) <= SIZE_TOLERANCE[fault.kind]


CASES = {
    **{f"direction step {size}°": [Fault("direction_offset", size)] for size in (2, 4, 6, 8, 10, 26, 170)},
    **{f"speed step {size}%": [Fault("speed_gain", size)] for size in (1, 2, 3, 4, 5, 6, 10, 30)},
    **{f"speed drift to {size}%": [Fault("speed_drift", size)] for size in (5, 8, 12)},
    "two vanes, 10° and 20°": [Fault("direction_offset", 10), Fault("direction_offset", 20)],
    "two cups, 6% and 10%": [Fault("speed_gain", 6), Fault("speed_gain", 10)],
    "a vane 10° and a cup 6%": [Fault("direction_offset", 10), Fault("speed_gain", 6)],
    "two vanes, both 15°, same day": [Fault("direction_offset", 15)] * 2,
    "stuck cup": [Fault("stuck")],
    "stuck vane": [Fault("stuck", quantity=Quantity.DIRECTION)],
    "noise of 1 m/s": [Fault("noisy", 1)],
    "noise of 10°": [Fault("noisy", 10, Quantity.DIRECTION)],
    "clock 3 h": [Fault("clock_offset", 180)],
    "clock 30 min": [Fault("clock_offset", 30)],
}
#: The cases whose faults all start together.
SAME_DAY_CASES = {"two vanes, both 15°, same day"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the cases whose name holds this text")
    parser.add_argument("--trials", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1000, help="of the first trial")
    parser.add_argument("--whole-record", action="store_true", help="analyse both years, not only the quiet span")
    arguments = parser.parse_args()
    print("| Injected | Found | Also onset and size | Another sensor at fault |\n|---|---|---|---|")
    seeds = range(arguments.seed, arguments.seed + arguments.trials)
    for name, faults in CASES.items():
        if arguments.only not in name:
            continue
        same_day = name in SAME_DAY_CASES
        outcomes = [trial(faults, seed, whole_record=arguments.whole_record, same_day=same_day) for seed in seeds]
        shares = pd.DataFrame(outcomes).mean()
        print(f"| {name} |", *(f"{share:.0%} |" for share in shares), flush=True)


if __name__ == "__main__":
    main()
