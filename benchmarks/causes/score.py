"""Run the health study on simulated farms with known faults, and print how well it names their causes and costs.

    python -m benchmarks.causes.score ../shared/data/floris-farm farms/scoring

A folder is a farm, with scada.parquet, layout.csv and truth.json, or holds such farms. ``benchmarks.causes.generate``
writes them. The study runs with its default options, and without a reanalysis.
"""

import argparse
import json
from collections import Counter
from pathlib import Path

from analytics.health import assess_health
from analytics.io import read_layout, read_measurements
from benchmarks.causes.matching import FAULTS, MISSED, WRONG_CUP, Comparison, compare

#: For each kind of fault, the unit of its size and the sizes at which the table starts a new row.
SIZE_BANDS = {
    "vane": ("°", (10, 15)),
    "north": ("°", (10, 20)),
    "cup": ("%", (4, 7)),
    "second cup": ("%", (4, 7)),
    "power": ("%", (6, 9)),
}
NAMED = ("anemometer", "vane", "north", "turbine", "unknown", WRONG_CUP, MISSED)
ONSET_DAYS = 7
ENERGY_SHARE = 0.35
NORTH_DEGREES = 3


def farms_in(folder):
    """Return the folder if it is a farm, and otherwise the farms in it."""
    return sorted(path.parent for pattern in ("truth.json", "*/truth.json") for path in folder.glob(pattern))


def study_and_compare(farm):
    """Return how the health study's answer for a farm's folder compares with its truth."""
    result = assess_health(read_measurements(farm / "scada.parquet"), layout=read_layout(farm / "layout.csv"))
    return compare(farm.name, result.to_dict(), json.loads((farm / "truth.json").read_text()))


def causes_table(outcomes):
    """Return the true kinds of fault, by size, against the causes that were named."""
    names = list(dict.fromkeys([*NAMED, *(outcome.named for outcome in outcomes)]))
    rows = []
    for kind in FAULTS:
        of_kind = [outcome for outcome in outcomes if outcome.fault["kind"] == kind]
        of_kind.sort(key=lambda outcome: abs(outcome.fault["size"]))
        for band in dict.fromkeys(_size_band(outcome.fault) for outcome in of_kind):
            in_band = [outcome for outcome in of_kind if _size_band(outcome.fault) == band]
            counts = Counter(outcome.named for outcome in in_band)
            onsets = _share(_has_onset(outcome) for outcome in in_band if outcome.finding)
            rows.append([kind, band, len(in_band), *(counts[name] or "" for name in names), onsets])
    return _table(["True fault", "Size", "Faults", *names, f"Onset within {ONSET_DAYS} days"], rows)


def totals_table(comparison):
    """Return each measure as a count out of the cases that it applies to."""
    outcomes = comparison.outcomes
    found = [outcome for outcome in outcomes if outcome.finding]
    costly = [outcome for outcome in outcomes if outcome.fault.get("lost_mwh")]
    costed = [outcome for outcome in costly if outcome.energy_error is not None]
    placed = [north for north in comparison.norths if north.error is not None]
    measures = {
        "Faults found": (outcome.finding is not None for outcome in outcomes),
        "Faults given the right cause": (outcome.is_right for outcome in outcomes),
        "Faults given a wrong cause or cup": (
            not outcome.is_right and outcome.named not in ("unknown", MISSED) for outcome in outcomes
        ),
        f"Onset within {ONSET_DAYS} days, of those found": (_has_onset(outcome) for outcome in found),
        "Lost energy given, of the faults that cost any": (outcome.energy_error is not None for outcome in costly),
        f"Lost energy within {ENERGY_SHARE:.0%}, of those given": (
            abs(outcome.energy_error) <= ENERGY_SHARE for outcome in costed
        ),
        "Its 95% interval holds the truth": (
            outcome.interval_holds for outcome in costed if outcome.interval_holds is not None
        ),
        "North error given, of all turbines": (north.error is not None for north in comparison.norths),
        f"North error within {NORTH_DEGREES}°, of those given": (abs(north.error) <= NORTH_DEGREES for north in placed),
        "Its 95% uncertainty holds the truth": (
            north.interval_holds for north in placed if north.interval_holds is not None
        ),
    }
    return _table(["Measure", "Result"], [[name, _share(cases)] for name, cases in measures.items()])


def extras_table(extras):
    """Return the findings that report none of the faults, counted by where and what they are."""
    counts = Counter(
        (_verdict(extra), extra.place, extra.finding["kind"], extra.finding.get("cause") or "unknown")
        for extra in extras
    )
    rows = [[*group, count] for group, count in sorted(counts.items())]
    return _table(["Other findings", "On", "Kind", "Cause", "Count"], rows) if rows else "There is no other finding."


def each_table(comparison):
    """Return a line for every fault and for every other finding."""
    rows = []
    for outcome in comparison.outcomes:
        fault = outcome.fault
        truth = f"{fault['kind']} {fault['size']:+g}{SIZE_BANDS[fault['kind']][0]} from {fault['start']}"
        if fault.get("lost_mwh"):
            truth += f", {fault['lost_mwh']:.0f} MWh"
        verdict = "right" if outcome.is_right else outcome.named
        rows.append([outcome.farm, fault["turbine"], truth, _in_words(outcome.finding), verdict])
    for extra in comparison.extras:
        rows.append([extra.farm, extra.finding["sensor"] or "", extra.place, _in_words(extra.finding), _verdict(extra)])
    return _table(["Farm", "Turbine", "Truth", "Finding", "Verdict"], sorted(rows))


def north_table(norths):
    """Return, for each farm, how far the study's north errors are from the true ones."""
    rows = []
    for farm in dict.fromkeys(north.farm for north in norths):
        of_farm = [north for north in norths if north.farm == farm]
        errors = [north.error for north in of_farm if north.error is not None]
        spread = f"{min(errors):+.1f}° to {max(errors):+.1f}°" if errors else ""
        holding = _share(north.interval_holds for north in of_farm if north.interval_holds is not None)
        rows.append([farm, _share(north.error is not None for north in of_farm), spread, holding])
    return _table(["Farm", "North error given", "Off the truth by", "Uncertainty holds the truth"], rows)


def _has_onset(outcome):
    return abs(outcome.days_late) <= ONSET_DAYS


def _verdict(extra):
    return "borne out" if extra.is_borne_out else "false"


def _size_band(fault):
    unit, (medium, large) = SIZE_BANDS[fault["kind"]]
    if abs(fault["size"]) < medium:
        return f"under {medium}{unit}"
    return f"{medium} to {large}{unit}" if abs(fault["size"]) < large else f"from {large}{unit}"


def _in_words(finding):
    if finding is None:
        return ""
    words = f"{finding['kind']} ({finding.get('cause') or 'unknown'})"
    if finding.get("size") is not None:
        words += f" {finding['size']:+.1f}"
    if finding["start"] is not None:
        words += f" from {str(finding['start'])[:10]}"
    if finding.get("end") is not None:
        words += f" to {str(finding['end'])[:10]}"
    if finding.get("lost_mwh") is not None:
        words += f", {finding['lost_mwh']:.0f} MWh"
    if finding.get("lost_mwh_low") is not None and finding.get("lost_mwh_high") is not None:
        words += f" ({finding['lost_mwh_low']:.0f} to {finding['lost_mwh_high']:.0f})"
    return words


def _share(cases):
    cases = list(cases)
    return f"{sum(cases)} of {len(cases)} ({sum(cases) / len(cases):.0%})" if cases else "none to count"


def _table(header, rows):
    lines = [f"| {' | '.join(map(str, row))} |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--each", action="store_true", help="also print every fault and every other finding")
    chosen = parser.parse_args(arguments)
    for folder in chosen.folders:
        if not farms_in(folder):
            parser.error(f"{folder} holds no truth.json: name a farm's folder, or a folder of farms")
    farms = [farm for folder in chosen.folders for farm in farms_in(folder)]
    comparison = sum(map(study_and_compare, farms), Comparison())

    tables = [causes_table(comparison.outcomes), totals_table(comparison), extras_table(comparison.extras)]
    if chosen.each:
        tables += [each_table(comparison), north_table(comparison.norths)]
    print(f"Simulated farms: {len(farms)}. Turbines: {len(comparison.norths)}.", *tables, sep="\n\n")


if __name__ == "__main__":
    main()
