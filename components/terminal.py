"""Results as text for a terminal."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import iso
from analytics.health import HealthResult
from analytics.profiles import ProfileResult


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
