"""What goes into a report: the studies that the data allows, and all that is needed to repeat them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from importlib import metadata
from typing import Any

import pandas as pd

from analytics import wording
from analytics.errors import InputError
from analytics.io import ReadOptions
from analytics.measurements import Quantity
from analytics.options import StudyOptions, declarations, from_text
from analytics.quality import QualityOptions
from analytics.quality.summary import Summary, summarise
from analytics.result import StudyResult
from workspace.catalogue import STUDIES
from workspace.catalogue.study import Inputs, Study, Value
from workspace.operations import studies
from workspace.operations.studies import Selection

#: A site with more anemometers than this is taken for a mast or a farm, not a roof. It is a judgement.
_MAX_ANEMOMETERS_ON_A_ROOF = 2


@dataclass(frozen=True)
class InputFile:
    """A file that the report was made from, described so that someone can find it and read it in the same way."""

    name: str
    kind: str
    size_bytes: int
    sha256: str
    options: ReadOptions


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """Where a report's data comes from, and how it was prepared."""

    files: Sequence[InputFile]
    quality: QualityOptions
    timezone: str


@dataclass(frozen=True)
class Contents:
    """Everything that a report shows.

    Attributes
    ----------
    covers
        Sentences that give the period, and when and by which version the report was made.
    results
        The result of each study that is in the report, by its key.
    left_out
        Why each other study is not in it, by its key.
    inputs
        The files, assumptions and options behind it, as rows of a label and a text.
    """

    covers: str
    results: dict[str, StudyResult]
    left_out: dict[str, str]
    inputs: list[tuple[str, str]]


def of_site(selection: Selection, texts: Mapping[str, str]) -> Contents:
    """Return the report of a stored site. Raises ``Pending`` until every study is done.

    ``texts`` holds the studies' options as the user wrote them, with keys such as ``rooftop.facade``.
    """
    site = selection.site
    site_files = selection.workspace.intake.files(site.id)
    summary = studies.summary(selection)
    files = [
        InputFile(file.name, file.kind, file.size, file.sha256, site_files.details(file).options) for file in site.files
    ]
    contents = _gather(
        partial(studies.result, selection),
        summary,
        Provenance(files=files, quality=site.quality, timezone=site.timezone),
        texts,
        has_layout=bool(site.files_of("layout")),
    )
    return replace(contents, covers=f"{contents.covers} {site.credit}".strip())


def of_inputs(inputs: Inputs, provenance: Provenance, texts: Mapping[str, str]) -> Contents:
    """Return the report of data that is not in the store. The studies run here, one after another."""
    remembered: dict[tuple[object, ...], Any] = {}

    def remember(key_parts: tuple[object, ...], make: Callable[[], Value]) -> Value:
        if key_parts not in remembered:
            remembered[key_parts] = make()
        return remembered[key_parts]

    # The field study builds on the health study, which is thus computed once.
    remembering_inputs = replace(inputs, remember=remember)
    return _gather(
        lambda study, options: study.run(remembering_inputs, options),
        summarise(inputs.measurements),
        provenance,
        texts,
        has_layout=inputs.dataset.layout is not None,
    )


def _gather(
    run: Callable[[Study[Any, Any], StudyOptions], StudyResult],
    summary: Summary,
    provenance: Provenance,
    texts: Mapping[str, str],
    *,
    has_layout: bool,
) -> Contents:
    """Run every study that suits the data. One that the user gave an option for is run regardless, and must work."""
    _check_option_names(texts)
    results = {}
    left_out = {}
    option_rows = []
    for key, study in STUDIES.items():
        prefix = f"{key}."
        study_texts = {name.removeprefix(prefix): text for name, text in texts.items() if name.startswith(prefix)}
        is_asked_for = bool(study_texts)
        options = from_text(study.options, study_texts, timezone=provenance.timezone)
        objection = _why_unsuited(key, summary, has_layout)
        if objection and not is_asked_for:
            left_out[key] = objection
            continue
        try:
            results[key] = run(study, options)
        except InputError as error:
            if is_asked_for or error.may_pass:
                raise
            left_out[key] = error.cause
        else:
            option_rows.append((f"Options of {key}", _all_values(options)))
    input_rows = [*_input_rows(summary, provenance), *option_rows]
    return Contents(_covers(summary, provenance.timezone), results, left_out, input_rows)


def _check_option_names(texts: Mapping[str, str]) -> None:
    known = {f"{key}.{name}" for key, study in STUDIES.items() for name in declarations(study.options)}
    for name in texts:
        if name not in known:
            raise InputError(f"'{name}' is not an option of a study.", "Write it like rooftop.facade or events.shape.")


def _why_unsuited(key: str, summary: Summary, has_layout: bool) -> str | None:
    """Return why a study that could run would mean nothing on this data, or None if it suits."""
    channels = [channel_summary.channel for channel_summary in summary.channels]
    anemometers = {channel.sensor for channel in channels if channel.quantity == Quantity.SPEED}
    if key == "rooftop" and len(anemometers) > _MAX_ANEMOMETERS_ON_A_ROOF:
        return "With more than two anemometers, this is not taken for a roof. Set one of its options to include it."
    if key == "field" and not has_layout:
        return "There is no layout. Add a CSV file with each turbine's name and position to include it."
    return None


def _covers(summary: Summary, timezone: str) -> str:
    period = wording.period(summary.start, summary.end + summary.step, timezone)
    today = wording.date(pd.Timestamp.now("UTC"), timezone)
    version = metadata.version("anemoscope")
    return f"Measurements {period}. Times are in {timezone}. Made on {today} by Anemoscope {version}."


def _input_rows(summary: Summary, provenance: Provenance) -> list[tuple[str, str]]:
    end = summary.end + summary.step
    rows = [
        ("Version", f"Anemoscope {metadata.version('anemoscope')}"),
        ("Period", f"{summary.start.isoformat()} to {end.isoformat()}, shown in {provenance.timezone}"),
    ]
    for file in provenance.files:
        identity = f"{file.kind}, {file.size_bytes:,} bytes, SHA-256 {file.sha256}"
        rows.append((file.name, f"{identity}. {_changed_values(file.options)}"))
    rows += [("Assumed", text) for text in summary.assumptions]
    rows += [("Noticed", text) for text in summary.notes]
    rows.append(("Quality flags", _changed_values(provenance.quality) or "The defaults"))
    return rows


def _changed_values(options: ReadOptions | QualityOptions) -> str:
    """Return the options that differ from their defaults, as ``name = value; ...``."""
    defaults = type(options)()
    values = {field.name: getattr(options, field.name) for field in fields(options)}
    return "; ".join(f"{name} = {value}" for name, value in values.items() if value != getattr(defaults, name))


def _all_values(options: StudyOptions) -> str:
    """Return every option that has a value, as ``name = value; ...``."""
    values = {name: getattr(options, name) for name in (*declarations(type(options)), "seed")}
    return "; ".join(f"{name} = {value}" for name, value in values.items() if value not in (None, ()))
