"""What goes into a report: the studies that the data allows, and all that is needed to repeat them."""

import argparse
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from analytics import wording
from analytics.errors import InputError
from analytics.io import ReadOptions
from analytics.measurements import Channel, Quantity
from analytics.options import StudyOptions, declarations, from_text
from analytics.quality import QualityOptions
from analytics.quality.summary import Summary, summarise
from workspace import loose_files, studies
from workspace.catalogue import STUDIES, Study
from workspace.store.files import Upload
from workspace.studies import Selection


@dataclass(frozen=True)
class Source:
    name: str
    kind: str
    size: int
    sha256: str
    options: ReadOptions


@dataclass(frozen=True)
class Contents:
    covers: str
    results: dict[str, Any]
    left_out: dict[str, str]
    inputs: list[tuple[str, str]]


def _unsuited(key: str, channels: Sequence[Channel], has_layout: bool) -> str | None:
    """Why a study that could run would mean nothing here."""
    if key == "rooftop" and len({c.sensor for c in channels if c.quantity == Quantity.SPEED}) > 2:
        return "With more than two anemometers, this is not taken for a roof. Set one of its options to include it."
    if key == "field" and not has_layout:
        return "There is no layout. Add a CSV file with each turbine's name and position to include it."
    return None


def _set_apart(options: Any) -> str:
    """Those of a dataclass's values that are not its defaults."""
    usual = type(options)()
    changed = (f.name for f in fields(options) if getattr(options, f.name) != getattr(usual, f.name))
    return "; ".join(f"{name} = {getattr(options, name)}" for name in changed)


def _all_of(options: StudyOptions) -> str:
    values = ((name, getattr(options, name)) for name in (*declarations(type(options)), "seed"))
    return "; ".join(f"{name} = {value}" for name, value in values if value not in (None, ()))


def gather(
    run: Callable[[Study, StudyOptions], Any],
    summary: Summary,
    sources: Sequence[Source],
    quality: QualityOptions,
    zone: str,
    texts: Mapping[str, str],
    *,
    has_layout: bool,
) -> Contents:
    """``texts`` holds studies' options, with keys such as ``rooftop.facade``."""
    known = {f"{key}.{name}" for key, study in STUDIES.items() for name in declarations(study.options)}
    for name in texts.keys() - known:
        raise InputError(f"'{name}' is not an option of a study.", "Write it like rooftop.facade or events.shape.")
    results, left_out, used = {}, {}, []
    for key, study in STUDIES.items():
        own = {name.partition(".")[2]: text for name, text in texts.items() if name.startswith(f"{key}.")}
        options = from_text(study.options, own, timezone=zone)
        if not own and (why := _unsuited(key, [each.channel for each in summary.channels], has_layout)):
            left_out[key] = why
            continue
        try:
            results[key] = run(study, options)
            used.append((f"Options of {key}", _all_of(options)))
        except InputError as error:
            if own or error.may_pass:
                raise
            left_out[key] = error.cause
    version, today = metadata.version("anemoscope"), wording.date(pd.Timestamp.now("UTC"), zone)
    end = summary.end + summary.step
    files = (
        (source.name, f"{source.kind}, {source.size:,} bytes, SHA-256 {source.sha256}. {_set_apart(source.options)}")
        for source in sources
    )
    inputs = [
        ("Version", f"Anemoscope {version}"),
        ("Period", f"{summary.start.isoformat()} to {end.isoformat()}, shown in {zone}"),
        *files,
        *(("Assumed", text) for text in summary.assumptions),
        *(("Noticed", text) for text in summary.notes),
        ("Quality flags", _set_apart(quality) or "The defaults"),
        *used,
    ]
    covers = f"Measurements {wording.period(summary.start, end, zone)}. Times are in {zone}."
    covers += f" Made on {today} by Anemoscope {version}."
    return Contents(covers, results, left_out, inputs)


def of_site(selection: Selection, texts: Mapping[str, str]) -> Contents:
    """Raises ``Pending`` until every study is done."""
    site, stored = selection.site, selection.workspace.intake.files(selection.site.id)
    summary = studies.summary(selection)
    sources = [Source(f.name, f.kind, f.size, f.sha256, stored.details(f).options) for f in site.files]
    contents = gather(
        lambda study, options: studies.result(selection, study, options),
        summary,
        sources,
        site.quality,
        site.timezone,
        texts,
        has_layout=bool(site.files_of("layout")),
    )
    return replace(contents, covers=f"{contents.covers} {site.credit}".strip())


def of_files(
    chosen: argparse.Namespace, texts: Mapping[str, str], remark: Callable[[str, Iterable[str]], None]
) -> Contents:
    kept: dict[tuple[object, ...], Any] = {}
    inputs = replace(
        loose_files.load(chosen, remark), remember=lambda parts, make: kept.get(parts) or kept.setdefault(parts, make())
    )
    return gather(
        lambda study, options: study.run(inputs, options),
        summarise(inputs.measurements),
        _sources(chosen),
        loose_files.quality_options(chosen, inputs.dataset),
        chosen.timezone or "UTC",
        texts,
        has_layout=inputs.dataset.layout is not None,
    )


def _sources(chosen: argparse.Namespace) -> list[Source]:
    named = {
        "data": chosen.files,
        "reference": chosen.reference,
        "layout": filter(None, [chosen.layout]),
        "log": chosen.log,
    }
    return [
        Source(
            path.name,
            kind,
            path.stat().st_size,
            Upload(path, path.name).sha256(),
            loose_files.read_options(chosen) if kind == "data" else ReadOptions(),
        )
        for kind, paths in named.items()
        for path in map(Path, paths)
    ]
