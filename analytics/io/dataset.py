"""A set of files to everything that a study takes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from analytics.errors import InputError
from analytics.io.assembly import merge, nodes
from analytics.io.options import FileKind, Limits, ReadOptions
from analytics.io.reading import Reading, Refusal, read_file
from analytics.io.time.date_order import DatedFile, shared_order
from analytics.layout import Layout
from analytics.measurements import FlaggedPeriod, Measurements
from analytics.reference import ReferenceNode

Paths = str | PathLike[str] | Iterable[str | PathLike[str]]


@dataclass(frozen=True)
class Dataset:
    """What a set of files holds, sorted by kind."""

    measurements: Measurements | None = None
    reference: tuple[ReferenceNode, ...] = ()
    layout: Layout | None = None
    periods: tuple[FlaggedPeriod, ...] = ()


def combine(readings: Sequence[Reading], limits: Limits | None = None) -> Dataset:
    """Later layouts add to earlier ones, and move any turbine that they list again."""
    measured, reference = (parts_of(readings, kind) for kind in ("measurements", "reference"))
    positions = {p.name.casefold(): p for r in readings if r.layout for p in r.layout.positions}
    return Dataset(
        merge.merge(measured, limits) if measured else None,
        nodes.to_nodes(reference, limits),
        Layout(tuple(positions.values())) if positions else None,
        tuple(period for reading in readings for period in reading.periods),
    )


def parts_of(readings: Sequence[Reading], *kinds: str) -> list[merge.Part]:
    return [(r.name, r.measurements) for r in readings if r.kind in kinds and r.measurements is not None]


def read_tables(paths: Paths, options: ReadOptions, limits: Limits | None = None) -> list[Reading]:
    """Every table in the files. The first that cannot be read stops the rest."""
    limits = limits or Limits()
    files = [Path(paths)] if isinstance(paths, str | PathLike) else list(dict.fromkeys(map(Path, paths)))
    if not files:
        raise InputError("No file was given.", "Name at least one.")
    found = [(path, reading) for path in files for reading in _read_all(path, options, limits)]
    by_format = defaultdict(list)
    for place, (_, reading) in enumerate(found):
        if reading.measurements is not None:
            by_format[reading.headings].append(place)
    for places in by_format.values():
        order = shared_order([dated_file(found[place][1]) for place in places])
        for place in places:
            path, reading = found[place]
            if order and reading.date_order_is_open:
                found[place] = (path, _read_all(path, replace(options, date_order=order), limits, reading.name)[0])
    return [reading for _, reading in found]


def dated_file(reading: Reading) -> DatedFile:
    assert reading.measurements is not None
    time = reading.measurements.time
    return DatedFile(reading.date_order, reading.date_order_is_open, time[len(time) // 2].to_pydatetime())


def _read_all(path: Path, options: ReadOptions, limits: Limits, only: str | None = None) -> list[Reading]:
    results = read_file(path, lambda _: options, limits, only=only)
    readings = [result for result in results if isinstance(result, Reading)]
    refusals = [result for result in results if isinstance(result, Refusal)]
    for refusal in refusals:
        if not (refusal.is_spare_sheet and readings):
            raise refusal.error
    if refusals and readings[0].measurements is not None:
        skipped = tuple(f"A sheet was left out. {refusal.error}" for refusal in refusals)
        first = readings[0].measurements
        readings[0] = replace(readings[0], measurements=replace(first, assumptions=first.assumptions + skipped))
    return readings


def _read_kind(paths: Paths, kind: FileKind, options: ReadOptions | None, limits: Limits | None) -> Dataset:
    return combine(read_tables(paths, replace(options or ReadOptions(), kind=kind), limits), limits)


def read_measurements(
    paths: Paths, options: ReadOptions | None = None, *, limits: Limits | None = None
) -> Measurements:
    """One record from one or more files of measurements."""
    measurements = _read_kind(paths, "measurements", options, limits).measurements
    assert measurements is not None
    return measurements


def read_reference(
    paths: Paths, options: ReadOptions | None = None, *, limits: Limits | None = None
) -> tuple[ReferenceNode, ...]:
    """The nodes in one or more files of reanalysis, or of any other long-term wind."""
    return _read_kind(paths, "reference", options, limits).reference


def read_layout(paths: Paths) -> Layout:
    """Turbine names with positions and, if given, hub heights."""
    layout = _read_kind(paths, "layout", None, None).layout
    assert layout is not None
    return layout


def read_log(paths: Paths, options: ReadOptions | None = None) -> tuple[FlaggedPeriod, ...]:
    """Bad periods from a log with the columns sensor, start, stop and reason."""
    return _read_kind(paths, "log", options, None).periods
