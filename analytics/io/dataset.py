"""Reads a set of files and joins them into everything that a study takes."""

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
from analytics.layout import Layout, Position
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


def read_measurements(
    paths: Paths, options: ReadOptions | None = None, *, limits: Limits | None = None
) -> Measurements:
    """Read one or more files of measurements into one record.

    Parameters
    ----------
    paths : path or iterable of paths
        Delimited text, workbooks, Parquet or NetCDF, each also in gzip or zip. Where two files give a value for
        the same channel and time, the earlier file's counts.
    options : ReadOptions, optional
        Answers to what the files leave open, and corrections to their columns.
    limits : Limits, optional
        Bounds on how much is read.

    Returns
    -------
    Measurements
        Speeds in m/s and directions in degrees from north, at UTC times that mark the start of each interval.
        Its ``notes`` and ``assumptions`` say what the reader noticed and what it had to guess.

    Raises
    ------
    InputError
        If a file cannot be read. The message names the file, the cause and the remedy.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "mast.csv")
    ...     _ = path.write_text("time,Speed 80m (km/h)\\n2020-01-01 12:00,36\\n2020-01-01 12:10,18\\n")
    ...     measurements = read_measurements(path, ReadOptions(timezone="Europe/Paris"))
    >>> (cup,) = measurements.channels
    >>> cup.height_m, measurements.series(cup).round(1).tolist()
    (80.0, [10.0, 5.0])
    >>> print(measurements.time[0])
    2020-01-01 11:00:00+00:00
    """
    measurements = _read_as(paths, "measurements", options, limits).measurements
    assert measurements is not None
    return measurements


def read_reference(
    paths: Paths, options: ReadOptions | None = None, *, limits: Limits | None = None
) -> tuple[ReferenceNode, ...]:
    """Read one or more files of reanalysis, or of any other long-term wind.

    Parameters
    ----------
    paths : path or iterable of paths
        The files, in any format that ``read_measurements`` takes. Times without a stated zone are read as UTC.
    options : ReadOptions, optional
        Answers to what the files leave open, and corrections to their columns.
    limits : Limits, optional
        Bounds on how much is read.

    Returns
    -------
    tuple of ReferenceNode
        One node for each grid point. Wind components are turned into speed (m/s) and direction (degrees).

    Raises
    ------
    InputError
        If a file cannot be read, or holds no wind speed.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "era5.csv")
    ...     _ = path.write_text("time,latitude,longitude,u100,v100\\n2020-01-01 00:00,55.75,7.75,3,4\\n")
    ...     (node,) = read_reference(path)
    >>> node.name, node.height_m, node.speed.tolist()
    ('55.75N 7.75E', 100.0, [5.0])
    """
    return _read_as(paths, "reference", options, limits).reference


def read_layout(paths: Paths) -> Layout:
    """Read the positions of a farm's turbines.

    Parameters
    ----------
    paths : path or iterable of paths
        Tables with a name and either latitude and longitude (decimal degrees) or x and y (metres east and north).
        Hub height and rotor diameter, in metres, and rated power are optional. A later file moves any turbine that it
        lists again.

    Returns
    -------
    Layout
        One position for each turbine.

    Raises
    ------
    InputError
        If a file has no positions, lists a turbine twice, or gives a coordinate or height that is not possible.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "layout.csv")
    ...     _ = path.write_text("name,x,y,hub height\\nT1,0,0,80\\nT2,400,50,80\\n")
    ...     layout = read_layout(path)
    >>> [(position.name, position.x_m) for position in layout.positions]
    [('T1', 0.0), ('T2', 400.0)]
    """
    layout = _read_as(paths, "layout", None, None).layout
    assert layout is not None
    return layout


def read_log(paths: Paths, options: ReadOptions | None = None) -> tuple[FlaggedPeriod, ...]:
    """Read a log of periods in which a sensor is known to be bad.

    Parameters
    ----------
    paths : path or iterable of paths
        Tables with the columns sensor, start, stop and reason. An empty stop means that the period still lasts.
    options : ReadOptions, optional
        The time zone and the date order are used. Without a zone, times are read as UTC.

    Returns
    -------
    tuple of FlaggedPeriod
        One period for each row, in UTC.

    Raises
    ------
    InputError
        If start or stop is missing from the header, or a row is not a period.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "log.csv")
    ...     _ = path.write_text("Sensor,Start,Stop,Reason\\nSpd80m,2020-01-05 06:00,2020-01-07 12:00,Icing\\n")
    ...     (period,) = read_log(path)
    >>> print(period.sensor, period.start, period.reason)
    Spd80m 2020-01-05 06:00:00+00:00 Icing
    """
    return _read_as(paths, "log", options, None).periods


def _read_as(paths: Paths, kind: FileKind, options: ReadOptions | None, limits: Limits | None) -> Dataset:
    options = replace(options or ReadOptions(), kind=kind)
    return combine(read_tables(paths, options, limits), limits)


def combine(readings: Sequence[Reading], limits: Limits | None = None) -> Dataset:
    """Return the readings joined by kind: one record, the reference's nodes, one layout and all logged periods."""
    measured = _parts_of_kind(readings, "measurements")
    return Dataset(
        measurements=merge.merge(measured, limits) if measured else None,
        reference=nodes.to_nodes(_parts_of_kind(readings, "reference"), limits),
        layout=_joined_layout(readings),
        periods=tuple(period for reading in readings for period in reading.periods),
    )


def _parts_of_kind(readings: Sequence[Reading], kind: FileKind) -> list[merge.Part]:
    return [
        merge.Part(reading.name, reading.measurements)
        for reading in readings
        if reading.kind == kind and reading.measurements is not None
    ]


def _joined_layout(readings: Sequence[Reading]) -> Layout | None:
    """Return all positions. Later layouts add to earlier ones, and move any turbine that they list again."""
    positions: dict[str, Position] = {}
    for reading in readings:
        if reading.layout:
            for position in reading.layout.positions:
                positions[position.name.casefold()] = position
    return Layout(tuple(positions.values())) if positions else None


def read_tables(paths: Paths, options: ReadOptions, limits: Limits | None = None) -> list[Reading]:
    """Return every table in the files. The first that cannot be read raises its ``InputError``."""
    limits = limits or Limits()
    readings: list[Reading] = []
    origins: list[Path] = []
    for path in _distinct_paths(paths):
        for reading in _read_or_raise(path, options, limits):
            readings.append(reading)
            origins.append(path)

    # A daily file cannot show whether day or month comes first, but the files of one logger together can.
    for indices in _indices_by_headings(readings):
        order = shared_order([_dated_file(readings[index]) for index in indices])
        for index in indices:
            if order and readings[index].date_order_is_open:
                settled = replace(options, date_order=order)
                readings[index] = _read_or_raise(origins[index], settled, limits, only=readings[index].name)[0]
    return readings


def _distinct_paths(paths: Paths) -> list[Path]:
    if isinstance(paths, str | PathLike):
        return [Path(paths)]
    distinct = list(dict.fromkeys(map(Path, paths)))
    if not distinct:
        raise InputError("No file was given.", "Name at least one.")
    return distinct


def _indices_by_headings(readings: Sequence[Reading]) -> list[list[int]]:
    """Return the indices of the time series, in groups that have the same column names."""
    groups = defaultdict(list)
    for index, reading in enumerate(readings):
        if reading.measurements is not None:
            groups[reading.headings].append(index)
    return list(groups.values())


def _dated_file(reading: Reading) -> DatedFile:
    assert reading.measurements is not None
    time = reading.measurements.time
    middle = time[len(time) // 2].to_pydatetime()
    return DatedFile(reading.date_order, reading.date_order_is_open, middle)


def _read_or_raise(path: Path, options: ReadOptions, limits: Limits, only: str | None = None) -> list[Reading]:
    """Return a file's tables. A workbook's unreadable sheets are passed over, provided that something was read."""
    results = read_file(path, lambda headings: options, limits, only=only)
    readings = [result for result in results if isinstance(result, Reading)]
    refusals = [result for result in results if isinstance(result, Refusal)]
    for refusal in refusals:
        if not (refusal.is_spare_sheet and readings):
            raise refusal.error
    if refusals and readings[0].measurements is not None:
        left_out = tuple(f"A sheet was left out. {refusal.error}" for refusal in refusals)
        measurements = readings[0].measurements
        measurements = replace(measurements, assumptions=measurements.assumptions + left_out)
        readings[0] = replace(readings[0], measurements=measurements)
    return readings
