"""Comparing the health study's answer for a simulated farm, as ``to_dict`` gives it, with the farm's truth."""

from dataclasses import dataclass
from statistics import median

import pandas as pd

#: For each true kind of fault, its cause, and the kinds of finding that can be a report of it, the likeliest first.
#: A power loss that is reported as a cup's gain has been found, and has been given the wrong cause.
FAULTS = {
    "vane": ("vane", ("direction_offset", "power_loss")),
    "north": ("north", ("direction_offset",)),
    "cup": ("anemometer", ("speed_gain", "speed_drift", "power_loss")),
    "second cup": ("anemometer", ("speed_gain", "speed_drift")),
    "power": ("turbine", ("power_loss", "speed_gain", "speed_drift")),
}
SECOND_CUP_COLUMN = "Wind speed sensor 2 (m/s)"
MISSED = "missed"
WRONG_CUP = "wrong cup"
#: A finding that starts further than this from a fault is no report of it.
FURTHEST_MATCH = pd.Timedelta(days=45)
#: A finding that starts within this time of the first row says that the error was always there.
FROM_THE_START = pd.Timedelta(days=7)
#: In degrees. A finding of an error against true north is borne out if the true error is at least this large.
LEAST_NORTH_ERROR = 3


@dataclass(frozen=True)
class Outcome:
    """A true fault, and the finding that reports it, if there is one."""

    farm: str
    fault: dict
    finding: dict | None

    @property
    def named(self):
        """The cause that the study gave, or ``MISSED``, or ``WRONG_CUP`` if it blamed the turbine's other cup."""
        if self.finding is None:
            return MISSED
        cause = self.finding.get("cause") or "unknown"
        if cause != "anemometer" or self.fault["kind"] not in ("cup", "second cup"):
            return cause
        blames_second = self.finding.get("column") == SECOND_CUP_COLUMN
        return cause if blames_second == (self.fault["kind"] == "second cup") else WRONG_CUP

    @property
    def is_right(self):
        return self.named == FAULTS[self.fault["kind"]][0]

    @property
    def days_late(self):
        """How much later than the fault the finding starts; None if it was missed."""
        return None if self.finding is None else _lateness(self.finding, self.fault) / pd.Timedelta(days=1)

    @property
    def energy_error(self):
        """The study's lost energy over the true one, less 1; None if either is lacking."""
        if self.finding is None or self.finding.get("lost_mwh") is None or not self.fault.get("lost_mwh"):
            return None
        return self.finding["lost_mwh"] / self.fault["lost_mwh"] - 1

    @property
    def interval_holds(self):
        """Whether the interval of the lost energy holds the true one; None if there is nothing to compare."""
        if self.energy_error is None:
            return None
        low = self.finding.get("lost_mwh_low")
        high = self.finding.get("lost_mwh_high")
        return None if low is None or high is None else low <= self.fault["lost_mwh"] <= high


@dataclass(frozen=True)
class Extra:
    """A finding that reports none of the faults."""

    farm: str
    finding: dict
    place: str
    """What is true of its turbine, in words."""
    is_borne_out: bool
    """True for a gap that the whole site has, and for an error against true north that was there from the start."""


@dataclass(frozen=True)
class North:
    """A turbine's reading minus true north at the end of the data, in degrees: the truth, and the study's answer."""

    farm: str
    turbine: str
    true: float
    estimate: float | None
    uncertainty: float | None

    @property
    def error(self):
        return None if self.estimate is None else (self.estimate - self.true + 180) % 360 - 180

    @property
    def interval_holds(self):
        return None if self.error is None or self.uncertainty is None else abs(self.error) <= self.uncertainty


@dataclass(frozen=True)
class Comparison:
    """All that is scored, for one farm or several."""

    outcomes: tuple[Outcome, ...] = ()
    extras: tuple[Extra, ...] = ()
    norths: tuple[North, ...] = ()

    def __add__(self, other):
        return Comparison(self.outcomes + other.outcomes, self.extras + other.extras, self.norths + other.norths)


def compare(farm, answer, truth):
    """Pair each fault with one finding at most, without regard to the cause that the finding names."""
    unpaired = list(answer["findings"])
    outcomes = []
    for fault in truth["faults"]:
        if fault["kind"] in FAULTS:
            finding = _report_of(fault, unpaired)
            unpaired = [other for other in unpaired if other is not finding]
            outcomes.append(Outcome(farm, fault, finding))
    extras = [
        Extra(farm, finding, _place(finding, truth), _is_borne_out(finding, truth, _utc(answer["start"])))
        for finding in unpaired
    ]
    return Comparison(tuple(outcomes), tuple(extras), tuple(_norths(farm, answer, truth)))


def _utc(time):
    return pd.to_datetime(time, utc=True)


def _lateness(finding, fault):
    return _utc(finding["start"]) - _utc(fault["start"])


def _report_of(fault, findings):
    _, kinds = FAULTS[fault["kind"]]
    candidates = [
        finding
        for finding in findings
        if finding["sensor"] == fault["turbine"]
        and finding["kind"] in kinds
        and finding["start"] is not None
        and abs(_lateness(finding, fault)) <= FURTHEST_MATCH
    ]
    return min(
        candidates, key=lambda finding: (kinds.index(finding["kind"]), abs(_lateness(finding, fault))), default=None
    )


def _place(finding, truth):
    if finding["sensor"] is None:
        return "the whole site"
    kinds = {fault["kind"] for fault in truth["faults"] if fault["turbine"] == finding["sensor"]}
    if kinds & set(FAULTS):
        return "a turbine with a fault"
    return "a curtailed or parked turbine" if kinds else "a sound turbine"


def _is_borne_out(finding, truth, first_time):
    if finding["kind"] == "gap":
        # The gaps of the mast whose wind drives the farm.
        return finding["sensor"] is None
    is_from_the_start = finding["start"] is None or _utc(finding["start"]) - first_time <= FROM_THE_START
    may_be_north = finding["kind"] == "direction_offset" and finding.get("cause") in ("north", "unknown")
    if not may_be_north or not is_from_the_start:
        return False
    errors = truth["north_error_at_start"]
    true_error = median(errors.values()) if finding["sensor"] is None else errors[finding["sensor"]]
    has_its_sign = (finding.get("size") or true_error) * true_error > 0
    return abs(true_error) >= LEAST_NORTH_ERROR and has_its_sign


def _norths(farm, answer, truth):
    sensors = {sensor["name"]: sensor for sensor in answer["sensors"]}
    for turbine, error_at_start in truth["north_error_at_start"].items():
        # A vane that has turned moves the reported direction just as a north calibration does.
        steps = [
            fault["size"]
            for fault in truth["faults"]
            if fault["turbine"] == turbine and fault["kind"] in ("vane", "north")
        ]
        sensor = sensors.get(turbine, {})
        yield North(
            farm, turbine, error_at_start + sum(steps), sensor.get("north_error"), sensor.get("north_uncertainty")
        )
