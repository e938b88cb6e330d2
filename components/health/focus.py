"""The sensor or finding that the evidence is about, and the keys that name it in the address."""

from dataclasses import dataclass

from analytics import wording
from analytics.health import Finding, HealthResult
from analytics.health.findings import Kind

KIND_WORDS: dict[Kind, str] = {
    "direction_offset": "Direction offset",
    "speed_gain": "Speed gain",
    "speed_drift": "Speed drift",
    "power_loss": "Power loss",
    "stuck": "Stuck or dead",
    "noisy": "Noisy",
    "icing": "Icing",
    "clock_offset": "Clock offset",
    "gap": "Gap",
}
WHOLE_SITE = "Whole site"
#: On a page, which keeps its response small. The download and the report have all.
MOST_FINDINGS_SHOWN = 400


@dataclass(frozen=True)
class Focus:
    """A sensor and, unless it is the whole period, one of its findings."""

    sensor: str
    finding: Finding | None = None


def sensor_key(name: str) -> str:
    """The key of a sensor over the whole period."""
    return f"all:{name}"


def finding_keys(result: HealthResult) -> dict[Finding, str]:
    """The key of each finding. It stays the same when thresholds change, so that links keep working.

    The key of a second cup or vane ends in its column, which tells it from the main one's.
    """
    keys = {}
    first_column: dict[str, str | None] = {}
    for finding in result.findings:
        quantities = "+".join(finding.quantities)
        key = f"{finding.kind}:{quantities}:{finding.start:%Y%m%dT%H%M}:{finding.sensor or ''}"
        # A second sensor that never worked has no history, and is known only by sharing a key.
        if is_of_second_sensor(result, finding) or first_column.setdefault(key, finding.column) != finding.column:
            key = f"{key}:{finding.column}"
        keys[finding] = key
    return keys


def is_of_second_sensor(result: HealthResult, finding: Finding) -> bool:
    """Whether a finding is about the twin of a turbine's main cup or vane."""
    histories = result.histories.get(finding.sensor or "", ())
    return finding.column is not None and any(history.twin_column == finding.column for history in histories)


def find_focus(result: HealthResult, key: str | None) -> Focus:
    """What a key names; the most urgent sensor if it names nothing in this result."""
    for finding, its_key in finding_keys(result).items():
        if its_key == key:
            # A finding of the whole site is shown on its most trusted sensor.
            sensors = finding.concerns or result.trusted or result.vectors.names
            return Focus(sensors[0], finding)
    for sensor in result.sensors:
        if sensor_key(sensor.name) == key:
            return Focus(sensor.name)
    return Focus(result.evidence.sensor)


def focus_choices(result: HealthResult) -> dict[str, str]:
    """The label of each finding and then of each sensor, by its key."""
    choices = {}
    keys = finding_keys(result)
    for finding in result.findings[:MOST_FINDINGS_SHOWN]:
        when = wording.period(finding.start, finding.end, result.options.timezone)
        which = f", {finding.column}" if is_of_second_sensor(result, finding) else ""
        choices[keys[finding]] = f"{finding.sensor or WHOLE_SITE}{which}: {KIND_WORDS[finding.kind].lower()} {when}"
    for sensor in result.sensors:
        choices[sensor_key(sensor.name)] = f"{sensor.name}, whole period"
    return choices


def findings_to_shade(result: HealthResult, focus: Focus) -> list[Finding]:
    """The finding in focus, or else all faults, offsets and losses of the sensor in focus."""
    if focus.finding:
        return [focus.finding]
    of_sensor = [finding for finding in result.findings if finding.sensor == focus.sensor]
    return [finding for finding in of_sensor if finding.severity == "fault" or finding.witnesses]
