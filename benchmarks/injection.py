"""Whether faults injected into two real farms are found, dated, and given their cause and cost.

Each trial puts one fault on a random turbine, from a random time to the end of the data. The other signals stay as
they were measured.
"""

import argparse
from collections import Counter
from dataclasses import dataclass
from functools import cache

import numpy as np

from analytics.clock import DAY, HOUR
from analytics.health import assess_health
from analytics.measurements import Quantity
from analytics.samples import with_fault
from benchmarks.data import QUIET, kelmarsh, la_haute_borne
from benchmarks.detection import FOUND_WITHIN, MARGIN_DAYS, ONSET_TOLERANCE

RATED_KW = 2050  # At both farms.
#: For each kind of injected fault: its true cause, and the kinds of finding that count as having found it.
#: A loss whose cause is not yet known is reported as the cup rising against its own power.
TRUTH = {
    "speed_gain": ("anemometer", {"speed_gain"}),
    "direction_offset": ("north", {"direction_offset"}),
    "vane": ("vane", {"direction_offset"}),
    "power_loss": ("turbine", {"power_loss", "speed_gain"}),
}
CASES = {
    **{f"cup {size:g}%": ("speed_gain", size) for size in (1, 1.5, 2, 3, 5)},
    **{f"north {size}°": ("direction_offset", size) for size in (6, 10, 20)},
    **{f"vane {size}°": ("vane", size) for size in (6, 10, 15, 20)},
    **{f"power loss {size}%": ("power_loss", size) for size in (5, 8, 12)},
}


def quiet_la_haute_borne():
    measurements, site = la_haute_borne()
    return measurements.between(*QUIET), site


FARMS = {"La Haute Borne": quiet_la_haute_borne, "Kelmarsh": kelmarsh}


@dataclass(frozen=True)
class Outcome:
    found: bool
    on_time: bool
    cause: str | None
    """``right``, ``unknown`` or ``wrong``; None if it was not found."""
    holds_energy: bool | None
    """Whether the interval of lost energy holds the truth; None if there is none to check."""
    has_extra: bool
    """There is another offset, gain, drift or power loss, on any turbine, that the farm does not have anyway."""


def shifts_found(measurements, site):
    """Single sensors' offsets, gains, drifts and power losses."""
    kinds = {"direction_offset", "speed_gain", "speed_drift", "power_loss"}
    return [found for found in assess_health(measurements, **site).findings if found.sensor and found.kind in kinds]


@cache
def found_without_a_fault(farm):
    return {(finding.sensor, finding.kind) for finding in shifts_found(*FARMS[farm]())}


def inject(healthy, kind, size, seed):
    """Return the measurements with a fault on a random turbine from a random time, that turbine, and that time."""
    random = np.random.default_rng(seed)
    sensor = str(random.choice([channel.sensor for channel in healthy.select(Quantity.SPEED)]))
    first, end = healthy.span
    start = (first + random.uniform(MARGIN_DAYS, (end - first) / DAY - MARGIN_DAYS) * DAY).round("10min")
    signed_size = -size if kind == "power_loss" else size * random.choice([-1, 1])
    rating = {"rated_power_kw": RATED_KW} if kind in {"vane", "power_loss"} else {}
    return with_fault(healthy, sensor, kind, signed_size, start=start, **rating), sensor, start


def trial(farm, kind, size, seed):
    healthy, site = FARMS[farm]()
    faulty, sensor, start = inject(healthy, kind, size, seed)

    cause, kinds = TRUTH[kind]
    findings = shifts_found(faulty, site)
    new = [finding for finding in findings if (finding.sensor, finding.kind) not in found_without_a_fault(farm)]
    for finding in findings:
        if finding.sensor == sensor and finding.kind in kinds and abs(finding.start - start) <= FOUND_WITHIN:
            break
    else:
        return Outcome(False, False, None, None, bool(new))

    holds_energy = None
    if finding.cause == cause and cause in {"vane", "turbine"}:
        (power,) = (channel.name for channel in healthy.select(Quantity.POWER) if channel.sensor == sensor)
        lost_mwh = (healthy.values[power] - faulty.values[power]).sum() * (healthy.step / HOUR) / 1000
        holds_energy = bool(finding.lost_energy.low_mwh <= lost_mwh <= finding.lost_energy.high_mwh)
    named = {cause: "right", "unknown": "unknown"}.get(finding.cause, "wrong")
    has_extra = any(other is not finding for other in new)
    return Outcome(True, abs(finding.start - start) <= ONSET_TOLERANCE, named, holds_energy, has_extra)


def table_row(farm, name, outcomes):
    causes = Counter(outcome.cause for outcome in outcomes)
    intervals = [outcome.holds_energy for outcome in outcomes if outcome.holds_energy is not None]
    cells = [
        f"{np.mean([outcome.found for outcome in outcomes]):.0%}",
        f"{np.mean([outcome.on_time for outcome in outcomes]):.0%}",
        f"{causes['right']}, {causes['unknown']}, {causes['wrong']}",
        f"{sum(intervals)} of {len(intervals)}" if intervals else "",
        str(sum(outcome.has_extra for outcome in outcomes)),
    ]
    return f"| {farm} | {name} | {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", default=[""], help="run the cases whose name holds one of these texts")
    parser.add_argument("--farm", choices=FARMS)
    parser.add_argument("--trials", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1000, help="of the first trial")
    arguments = parser.parse_args()
    print("| Farm | Injected | Found | Onset within 3 days | Cause right, unknown, wrong | Interval holds | Extra |")
    print("|---" * 7 + "|")
    seeds = range(arguments.seed, arguments.seed + arguments.trials)
    for farm in [arguments.farm] if arguments.farm else FARMS:
        for name, (kind, size) in CASES.items():
            if any(text in name for text in arguments.only):
                print(table_row(farm, name, [trial(farm, kind, size, seed) for seed in seeds]), flush=True)


if __name__ == "__main__":
    main()
