"""Results as text for a terminal."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import iso
from analytics.events import EventResult
from analytics.field import FieldResult
from analytics.field.tuning import METHODS
from analytics.health import HealthResult
from analytics.profiles import ProfileResult
from analytics.rooftop import RooftopResult


def printable(text: str) -> str:
    """Names from a file must not reach the terminal as control codes."""
    return "".join(character if character.isprintable() or character == "\n" else "?" for character in text)


def table(rows: Sequence[dict[str, Any]]) -> str:
    if not rows:
        return ""
    cells = [list(rows[0]), *([str(cell).replace("\n", " ") for cell in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip() for line in cells
    )


def paragraphs(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))


def _shown(value: float | None, form: str) -> str:
    return "-" if value is None or np.isnan(value) else format(value, form)


def inspection(answer: dict[str, Any]) -> str:
    step = pd.Timedelta(seconds=answer["step_seconds"])
    channels = [
        {
            "Sensor": each["sensor"],
            "Column": each["column"],
            "Quantity": each["quantity"] + (" (nacelle position)" if each["from_nacelle"] else ""),
            "Height": _shown(each["height_m"], "g"),
            "Valid": f"{each['valid']:,}",
            "Mean": f"{_shown(each['mean'], '.3f')} {each['unit']}",
            "Flags": ", ".join(f"{rule} {count:,}" for rule, count in each["flags"].items()),
        }
        for each in answer["channels"]
    ]
    months = [
        {"Month": each["month"], "Best shift (min)": _shown(each["shift_minutes"], "+.0f")}
        for each in answer.get("clock", [])
    ]
    return paragraphs(
        f"{wording.counted(answer['rows'], 'row')}, {wording.duration(step)} apart, "
        f"from {iso(answer['start'])} to {iso(answer['end'])}",
        table(channels),
        table(months),
    )


def health(result: HealthResult) -> str:
    sensors = [
        {"Sensor": s.name, "Status": s.status, "MPDF": _shown(s.mpdf_score, ".3f"), "Why": s.reason}
        for s in result.sensors
    ]
    findings = (f"{f.severity.upper()}  {f.message}\n       {f.evidence}\n       {f.action}" for f in result.findings)
    return paragraphs(result.headline, table(sensors), *findings)


def profiles(result: ProfileResult) -> str:
    shapes = [
        {
            "Shape": shape.name,
            "Share": f"{shape.share:.1%}",
            "Shear exponent": f"{shape.shear_exponent:.2f}",
            "Energy error": f"{shape.energy_error_percent:+.1f}%",
        }
        for shape in result.shapes
    ]
    groups = [
        {
            result.options.group_by.capitalize(): group.label,
            "Profiles": f"{group.profiles:,}",
            "Largest clusters": ", ".join(f"{c.share:.0%} {c.shape}" for c in group.clusters[:4]),
        }
        for group in result.groups
    ]
    return paragraphs(f"{result.headline}\n{result.rotor_sentence}", table(shapes), table(groups))


def rooftop(result: RooftopResult) -> str:
    errors = ", ".join(f"{method} {_shown(error, '.1f')}%" for method, error in result.chosen.errors.items())
    scenarios = [
        {
            "Rated (W)": f"{each.rated_w:g}",
            "Curve": each.case,
            "Factor": f"{each.factor:.2f}",
            "kWh a year": f"{each.aep_kwh:.1f}",
            "Capacity factor": f"{each.capacity_factor:.2%}",
        }
        for each in result.scenarios
    ]
    return paragraphs(
        f"{result.headline}\nThat is the P50, for curve {result.scenario.case} and an edge factor of "
        f"{result.scenario.factor:.2f}. The P90 is {_shown(result.p90_kwh, '.1f')} kWh.",
        f"Calibration: {result.method}. Held-out energy error: {errors}.",
        table(scenarios),
    )


def events(result: EventResult) -> str:
    rows = [
        {
            "Start": iso(event.start),
            "What": result.describe(event),
            "Mean speed": _shown(event.parameters["mean_speed"], ".1f"),
            "Mean direction": _shown(event.parameters["mean_direction"], ".0f"),
            "Residual": f"{event.residual:.3g}",
            "Total variation": f"{event.total_variation:.2e}",
        }
        for event in result.events
    ]
    return paragraphs(result.headline, table(rows))


def field(result: FieldResult) -> str:
    methods = [
        {
            "RMSE of": words,
            **{q.labelled(q.capitalize()): _shown(result.rmse(q)[method], ".3f") for q in result.estimated},
        }
        for method, words in METHODS.items()
    ]
    models = (f"{quantity.capitalize()}: {own.sensors.model.in_words}." for quantity, own in result.estimated.items())
    return paragraphs(result.headline, "\n".join(models), table(methods))


def fleet(sites: Sequence[dict[str, Any]]) -> str:
    rows = [
        {
            "Status": site["status"],
            "Site": site["name"],
            "Open": site["open_findings"],
            "New": site["new_findings"],
            "Coverage": _shown(site["coverage"], ".0%"),
            "Data until": iso(site["data_end"]) or "-",
            "First": site["summary"],
        }
        for site in sites
    ]
    return table(rows) or "There are no sites."
