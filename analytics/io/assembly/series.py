"""A table of timestamped rows to measurements."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics import wording
from analytics.errors import InputError
from analytics.io.assembly import channels
from analytics.io.assembly.convert import Converter
from analytics.io.assembly.pivot import Group, Pivot, find_groups
from analytics.io.assembly.rows import Rows, load_rows
from analytics.io.cells import numbers, units
from analytics.io.cells.numbers import Numbers
from analytics.io.columns import roles as column_rules
from analytics.io.columns.keys import TURBINE_NAME, Keys, find_keys
from analytics.io.columns.preamble import read_preamble
from analytics.io.columns.roles import Column
from analytics.io.formats.table import Heading, Table, distinct
from analytics.io.options import IGNORE, SENSOR, TIME, Limits, ReadOptions
from analytics.io.remarks import Remarks
from analytics.io.time.timeline import TimeColumn, Timeline, build_timeline
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements
from analytics.work import in_threads

_ByGroup = dict[Group, list[tuple[Column, Floats]]]


@dataclass(frozen=True)
class TimeSeries:
    measurements: Measurements
    timeline: Timeline
    is_reference: bool


class SeriesReader:
    """Reads one table. ``columns`` holds what is understood so far, also after a refusal."""

    def __init__(self, table: Table, options: ReadOptions, limits: Limits) -> None:
        self._table, self._options, self._limits = table, options, limits
        self._preamble = read_preamble(table.preamble)
        self._remarks = Remarks()
        unit = units.find(options.speed_unit or self._preamble.speed_unit or table.vendor.speed_unit)
        self._converter = Converter(unit.name if unit else None, self._remarks)
        self.columns = [
            replace(column, example=", ".join(list(dict.fromkeys(table.cells(place)))[:3])[:60])
            for place, column in enumerate(self._interpret(table.headings))
        ]

    def read(self, report: Callable[[], None]) -> TimeSeries:
        table, options = self._table, self._options
        keys = find_keys(table, options)
        for place in (*keys.time, *keys.long.values()):
            self.columns[place] = replace(self.columns[place], role=TIME if place in keys.time else SENSOR, unit=None)
        if keys.value is None:
            column_rules.require_wind(self.columns)
            compass = {at: c.quantity.is_circular for at, c in enumerate(self.columns) if c.holds_values}
        else:
            compass = {keys.value: True}
        rows = load_rows(table, keys, compass, self._decimal_mark(list(compass)), self._limits, report)
        self._report_damage(rows)

        groups, group_of_row = find_groups(rows.long, len(rows.time.codes), self._limits)
        is_reference = options.kind == "reference" or (options.kind is None and self._looks_like_reference(keys))
        time_column = TimeColumn(table.headings[keys.time[0]], self._preamble, table.vendor, options, is_reference)
        timeline = build_timeline(rows.time, group_of_row, time_column, self._remarks)
        self._limits.check_values(len(groups) * len(timeline.time) * len(compass))
        pivot = Pivot(timeline, group_of_row, len(groups))
        by_group = (
            self._by_column(rows, groups, pivot) if keys.value is None else self._by_variable(rows, groups, pivot)
        )
        pivot.report(self._remarks)
        return TimeSeries(self._assemble(by_group, timeline.time, is_reference), timeline, is_reference)

    def _interpret(self, headings: list[Heading]) -> list[Column]:
        return column_rules.interpret(headings, self._table.vendor, self._preamble.altitudes, self._options)

    def _looks_like_reference(self, keys: Keys) -> bool:
        has_turbines = "sensor" in keys.long or any(column.sensor for column in self.columns)
        return self._table.vendor.is_reference and not has_turbines

    def _decimal_mark(self, places: list[int]) -> str:
        cells = {cell for place in places[:40] for cell in self._table.cells(place)[: 600 // min(len(places), 10)]}
        if mark := numbers.decimal_mark(cells):
            return mark
        if not any("," in cell and numbers.is_number(cell) for cell in cells):
            return "."
        self._remarks.assumptions.append("Numbers such as 1,234 were read with a decimal comma, not as thousands.")
        return ","

    def _report_damage(self, rows: Rows) -> None:
        self._remarks.notes += self._table.notes
        examples = defaultdict(list)
        for problem, line in self._table.damage:
            examples[problem].append(line)
        for problem, lines in examples.items():
            example = f" One begins '{min(lines)}'." if min(lines) else ""
            self._remarks.notes.append(f"{wording.counted(len(lines), 'line')} {problem}.{example}")
        names = {heading.name.casefold() for heading in self._table.headings}
        for place, pieces in rows.values.items():
            own, unread = self._table.headings[place].name, (text for piece in pieces for text in piece.examples)
            if other := next((text for text in unread if text.casefold() in names - {own.casefold()}), None):
                raise InputError(
                    f"A second header further down puts '{other}' where '{own}' was.",
                    "Split the file at that header, and give the parts as separate files.",
                )

    def _by_column(self, rows: Rows, groups: list[Group], pivot: Pivot) -> _ByGroup:
        by_group: _ByGroup = defaultdict(list)
        places = list(rows.values)
        # Popping frees each column's blocks as soon as they are spread.
        spread = in_threads(lambda place: _spread(rows.values.pop(place), pivot), places)
        for place, cells in zip(places, spread, strict=True):
            column, values = self.columns[place], cells.values
            self._converter.account(cells, column.name)
            if cells.unreadable and np.isnan(values).all():
                self.columns[place] = replace(column, role=IGNORE)
                continue
            stated = next((unit.name for unit in cells.cell_units if units.fits(unit, column.quantity)), None)
            unit = self._converter.convert(values, replace(column, unit=column.unit or stated))
            self.columns[place] = replace(column, unit=unit)
            for number in np.flatnonzero(pivot.groups_with_rows):
                by_group[groups[number]].append((self.columns[place], values[number]))
        return by_group

    def _by_variable(self, rows: Rows, groups: list[Group], pivot: Pivot) -> _ByGroup:
        """For a table with one value per row, where the variables' names take the place of headings."""
        ((place, pieces),) = rows.values.items()
        self._converter.account(cells := _spread(pieces, pivot), self.columns[place].name)
        values = cells.values
        present = [groups[number] for number in np.flatnonzero(pivot.groups_with_rows)]
        variables = list(dict.fromkeys((group.variable, group.unit) for group in present))
        labels = distinct([name for name, _ in variables])
        columns = self._interpret([Heading(name, unit) for name, (_, unit) in zip(labels, variables, strict=True)])
        self.columns = [column for column in self.columns if column.role in {TIME, SENSOR}] + columns
        column_rules.require_wind(columns)
        by_group: _ByGroup = defaultdict(list)
        for number, group in enumerate(groups):
            if pivot.groups_with_rows[number]:
                column = columns[variables.index((group.variable, group.unit))]
                if column.holds_values:
                    self._converter.convert(values[number], column)
                    by_group[replace(group, variable="", unit="")].append((column, values[number]))
        return by_group

    def _assemble(self, by_group: _ByGroup, time: pd.DatetimeIndex, is_reference: bool) -> Measurements:
        preamble = self._preamble
        series: list[channels.Series] = []
        named = {group.sensor for group in by_group}
        keys = (column.name for column in self.columns if column.role == SENSOR)
        names_turbines = preamble.turbine or any(TURBINE_NAME.search(name) for name in keys)
        for group, columns in by_group.items():
            if len(named) > 1 and not group.sensor:
                self._remarks.notes.append("Rows with an empty sensor name were left out.")
                continue
            if is_reference and group.latitude is None:
                group = replace(group, latitude=preamble.latitude, longitude=preamble.longitude)
            series += channels.group_channels(
                replace(group, sensor=group.sensor or preamble.turbine or ""),
                columns,
                self._table.vendor.instrument,
                may_be_mast=len(named) == 1 and not names_turbines,
            )
        series = channels.with_nacelle_as_direction(series, self._remarks)
        wind = (values for channel, values in series if channel.quantity.is_wind)
        if not any(np.isfinite(values).any() for values in wind):
            raise InputError(
                "The wind columns hold no numbers: every value is missing or text.",
                "Check that the export covers a period with data, and that the columns have the right roles.",
            )
        self._note_columns()
        names = distinct([channel.name for channel, _ in series])
        values = pd.DataFrame({name: data for name, (_, data) in zip(names, series, strict=True)}, time, copy=False)
        described = tuple(replace(channel, name=name) for name, (channel, _) in zip(names, series, strict=True))
        return Measurements(values, described, self._remarks.all_notes(), self._remarks.all_assumptions())

    def _note_columns(self) -> None:
        notes = self._remarks.notes
        if lacking := column_rules.missing_components(self.columns):
            notes.append(f"Wind components without their partner were not used: {wording.listed(lacking)}.")
        unused = [c.name for c in self.columns if c.role == IGNORE and not re.match(r"\((column|row)", c.name)]
        if unused:
            notes.append(f"{wording.counted(len(unused), 'column')} not used: {wording.listed(unused, 6)}.")


def _spread(pieces: list[Numbers], pivot: Pivot) -> Numbers:
    return Numbers(
        pivot.spread(piece.values for piece in pieces),
        sum(piece.placeholders for piece in pieces),
        sum(piece.unreadable for piece in pieces),
        [example for piece in pieces for example in piece.examples],
        {unit for piece in pieces for unit in piece.cell_units},
    )
