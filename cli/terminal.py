"""Results as text for a terminal. There is one function for each command's answer, named after the command.

Every command on files imports this module, so it names the studies only in annotations.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import iso
from components.common.price import Price, price_of

if TYPE_CHECKING:
    from analytics.events import EventResult
    from analytics.field import FieldResult
    from analytics.health import Finding, HealthResult
    from analytics.profiles import ProfileResult
    from analytics.rooftop import RooftopResult
    from workspace.operations.fleet import SiteRow

_CLUSTERS_SHOWN_PER_GROUP = 4


def table(rows: Sequence[Mapping[str, object]]) -> str:
    """Return the rows in aligned columns, under the first row's keys. Without rows, the text is empty."""
    if not rows:
        return ""
    lines = [list(rows[0])]
    for row in rows:
        lines.append([str(cell).replace("\n", " ") for cell in row.values()])
    widths = [max(len(cell) for cell in column) for column in zip(*lines, strict=True)]

    def aligned(line: list[str]) -> str:
        return "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip()

    return "\n".join(aligned(line) for line in lines)


def _paragraphs(*parts: str) -> str:
    """Return the parts that are not empty, with a blank line between them."""
    return "\n\n".join(part for part in parts if part)


def _number(value: float | None, format_spec: str) -> str:
    """Return the formatted number, or a dash where it is missing."""
    if value is None or np.isnan(value):
        return "-"
    return format(value, format_spec)


def inspection(answer: Mapping[str, Any]) -> str:
    """Return the text of ``inspect``, from the answer that it gives as JSON."""
    rows = wording.counted(answer["rows"], "row")
    step = wording.duration(pd.Timedelta(seconds=answer["step_seconds"]))
    extent = f"{rows}, {step} apart, from {iso(answer['start'])} to {iso(answer['end'])}"
    channels = [
        {
            "Sensor": channel["sensor"],
            "Column": channel["column"],
            "Quantity": channel["quantity"] + (" (nacelle position)" if channel["from_nacelle"] else ""),
            "Height": _number(channel["height_m"], "g"),
            "Valid": f"{channel['valid']:,}",
            "Mean": f"{_number(channel['mean'], '.3f')} {channel['unit']}",
            "Flags": ", ".join(f"{rule} {count:,}" for rule, count in channel["flags"].items()),
        }
        for channel in answer["channels"]
    ]
    months = [
        {"Month": month["month"], "Best shift (min)": _number(month["shift_minutes"], "+.0f")}
        for month in answer.get("clock", [])
    ]
    return _paragraphs(extent, table(channels), table(months))


def health(result: HealthResult, price: Price | None = None) -> str:
    """Return the headline, the energy being lost, each sensor's status, and a paragraph for each finding."""
    from components.health.cause_and_cost import total_loss  # It loads the study, as a health result has already.

    knows_north = any(sensor.north_error is not None for sensor in result.sensors)
    sensors = []
    for sensor in result.sensors:
        row = {"Sensor": sensor.name, "Status": sensor.status, "Now": sensor.status_now}
        if knows_north:
            row["Off north (°)"] = _number(sensor.north_error, "+z.0f")
        sensors.append(row | {"MPDF": _number(sensor.mpdf_score, ".3f"), "Why": sensor.reason})
    answer = f"{result.headline}\n{total_loss(result.findings, price)}".rstrip()
    return _paragraphs(answer, table(sensors), *(_finding(result, finding, price) for finding in result.findings))


def _finding(result: HealthResult, finding: Finding, price: Price | None) -> str:
    from components.health.cause_and_cost import cause_in_words, cost_in_words

    details = {
        "Cause:": f"{cause_in_words(finding)}.",
        "Cost:": cost_in_words(result, finding, price),
        "Action:": finding.action,
        "Evidence:": finding.evidence,
    }
    lines = [f"       {label:<10}{text}" for label, text in details.items() if text]
    return "\n".join([f"{finding.severity.upper()}  {finding.message}", *lines])


def profiles(result: ProfileResult) -> str:
    """Return the headline, the named shapes, and the largest clusters of each hour, month or sector."""
    shapes = [
        {
            "Shape": shape.name,
            "Share": f"{shape.share:.1%}",
            "Shear exponent": f"{shape.shear_exponent:.2f}",
            "Energy error": f"{shape.energy_error_percent:+.1f}%",
        }
        for shape in result.shapes
    ]
    groups = []
    for group in result.groups:
        largest = group.clusters[:_CLUSTERS_SHOWN_PER_GROUP]
        groups.append(
            {
                result.options.group_by.capitalize(): group.label,
                "Profiles": f"{group.profiles:,}",
                "Largest clusters": ", ".join(f"{cluster.share:.0%} {cluster.shape}" for cluster in largest),
            }
        )
    return _paragraphs(f"{result.headline}\n{result.rotor_sentence}", table(shapes), table(groups))


def rooftop(result: RooftopResult) -> str:
    """Return the energy estimate, how well it is calibrated, and every scenario."""
    estimate = (
        f"{result.headline}\nThat is the P50, for curve {result.scenario.case} and an edge factor of "
        f"{result.scenario.factor:.2f}. The P90 is {_number(result.p90_kwh, '.1f')} kWh."
    )
    errors = ", ".join(f"{method} {_number(error, '.1f')}%" for method, error in result.assessment.errors.items())
    calibration = f"Calibration: {result.method}. Held-out energy error: {errors}."
    scenarios = [
        {
            "Rated (W)": f"{scenario.rated_w:g}",
            "Curve": scenario.case,
            "Factor": f"{scenario.factor:.2f}",
            "kWh a year": f"{scenario.aep_kwh:.1f}",
            "Capacity factor": f"{scenario.capacity_factor:.2%}",
        }
        for scenario in result.scenarios
    ]
    return _paragraphs(estimate, calibration, table(scenarios))


def events(result: EventResult) -> str:
    """Return the headline and the events, the best first."""
    rows = [
        {
            "Start": iso(event.start),
            "What": result.describe(event),
            "Mean speed": _number(event.parameters["mean_speed"], ".1f"),
            "Mean direction": _number(event.parameters["mean_direction"], ".0f"),
            "Residual": f"{event.residual:.3g}",
            "Total variation": f"{event.total_variation:.2e}",
        }
        for event in result.events
    ]
    return _paragraphs(result.headline, table(rows))


def field(result: FieldResult) -> str:
    """Return the headline, the model of each quantity, and the error of each method of estimating it."""
    from analytics.field.tuning.validation import METHODS  # Whoever has a field result has loaded this already.

    models = [
        f"{quantity.capitalize()}: {estimate.sensors.model.in_words}."
        for quantity, estimate in result.estimated.items()
    ]
    errors = []
    for method, method_in_words in METHODS.items():
        row = {"RMSE of": method_in_words}
        for quantity in result.estimated:
            row[quantity.labelled(quantity.capitalize())] = _number(result.rmse(quantity)[method], ".3f")
        errors.append(row)
    return _paragraphs(result.headline, "\n".join(models), table(errors))


def _yearly_loss(site: SiteRow) -> str:
    """Return the energy that a site is losing, with its worth if it has a price, or a dash if that is not known."""
    lost = site["lost_mwh_per_year"]
    if lost is None:
        return "-"
    price = price_of(site["price_per_mwh"], site["currency"])
    return f"{lost:,.0f} MWh, {price.worth(lost)}" if price and lost else f"{lost:,.0f} MWh"


def fleet(sites: Sequence[SiteRow]) -> str:
    """Return one line for each site."""
    rows = [
        {
            "Status": site["status"],
            "Site": site["name"],
            "Open": site["open_findings"],
            "New": site["new_findings"],
            "Losing a year": _yearly_loss(site),
            "Coverage": _number(site["coverage"], ".0%"),
            "Data until": iso(site["data_end"]) or "-",
            "First": site["summary"],
        }
        for site in sites
    ]
    return table(rows) or "There are no sites."
