"""A table of timestamped rows to measurements."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from analytics import wording
from analytics.errors import InputError
from analytics.io.assembly import channels, convert, vane_angles
from analytics.io.assembly.channels import ChannelSeries, ColumnSeries
from analytics.io.assembly.groups import RowGroup, find_groups
from analytics.io.assembly.pivot import Pivot
from analytics.io.assembly.rows import Rows, load_rows
from analytics.io.cells import numbers, units
from analytics.io.cells.numbers import Numbers
from analytics.io.columns import components, roles
from analytics.io.columns.column import Column
from analytics.io.columns.keys import Keys, find_keys
from analytics.io.columns.preamble import read_preamble
from analytics.io.columns.vendors import Vendor
from analytics.io.columns.vocabulary import TURBINE_NAME
from analytics.io.formats.table import Heading, Table, is_stand_in_name, unique_names
from analytics.io.options import IGNORE, SENSOR, TIME, Limits, ReadOptions
from analytics.io.remarks import Remarks
from analytics.io.time.timeline import TimeClues, Timeline, build_timeline
from analytics.measurements import Measurements
from analytics.work import in_threads

# How much of a column is shown to the user as its example, and how many unused columns a note lists.
_EXAMPLE_VALUES = 3
_EXAMPLE_CHARACTERS = 60
_LISTED_UNUSED_COLUMNS = 6

# The decimal mark is judged on the first cells of the first columns. Up to ten columns share a number of cells;
# in a wider table each column keeps a tenth of that number.
_MARK_COLUMNS = 40
_MARK_CELLS = 600
_MARK_SHARING_COLUMNS = 10

_SeriesByGroup = dict[RowGroup, list[ColumnSeries]]


@dataclass(frozen=True)
class TimeSeries:
    """One table as measurements, with how its times were read."""

    measurements: Measurements
    timeline: Timeline
    is_reference: bool


class SeriesReader:
    """Reads one table of timestamped rows.

    ``columns`` holds what is understood so far. It outlasts a refusal, so that the user can correct the columns.
    """

    def __init__(self, table: Table, vendor: Vendor, options: ReadOptions, limits: Limits) -> None:
        self._table = table
        self._vendor = vendor
        self._options = options
        self._limits = limits
        self._preamble = read_preamble(table.header.preamble)
        self._remarks = Remarks()
        speed_unit = units.find(options.speed_unit or self._preamble.speed_unit or vendor.speed_unit)
        self._speed_unit = speed_unit.name if speed_unit else None
        self.columns = [
            replace(column, example=_example(table.cells(index)))
            for index, column in enumerate(self._interpret(table.headings))
        ]

    def read(self, report_progress: Callable[[], None]) -> TimeSeries:
        """Load the table's body and return it as measurements."""
        keys = find_keys(self._table, self._options)
        self._mark_key_columns(keys)
        rows = self._load_rows(keys, report_progress)

        groups, group_of_row = find_groups(rows.group_keys, len(rows.stamps.codes), self._limits)
        is_reference = self._is_reference(keys)
        time_heading = self._table.headings[keys.time[0]]
        clues = TimeClues(time_heading, self._preamble, self._vendor, self._options, is_reference)
        timeline = build_timeline(rows.stamps, group_of_row, clues, self._remarks)

        self._limits.check_values(len(groups) * len(timeline.time) * len(rows.values))
        pivot = Pivot(timeline, group_of_row, len(groups))
        duration = timeline.time[-1] - timeline.time[0]
        if keys.value is None:
            series_by_group = self._series_of_columns(rows, groups, pivot, duration)
        else:
            series_by_group = self._series_of_variables(rows, keys.value, groups, pivot, duration)
        pivot.account_for_repeats(self._remarks)

        series = self._channels(series_by_group, is_reference)
        _require_wind_values(series)
        self._note_unused_columns()
        notes = self._remarks.all_notes()
        assumptions = self._remarks.all_assumptions()
        measurements = channels.to_measurements(series, timeline.time, notes, assumptions)
        return TimeSeries(measurements, timeline, is_reference)

    def _interpret(self, headings: Sequence[Heading]) -> list[Column]:
        return roles.interpret(headings, self._vendor, self._preamble.altitudes_m, self._options)

    def _mark_key_columns(self, keys: Keys) -> None:
        for index in (*keys.time, *keys.groups.values()):
            role = TIME if index in keys.time else SENSOR
            self.columns[index] = replace(self.columns[index], role=role, unit=None)

    def _is_reference(self, keys: Keys) -> bool:
        if self._options.kind is not None:
            return self._options.kind == "reference"
        has_turbines = "sensor" in keys.groups or any(column.sensor for column in self.columns)
        return self._vendor.is_reference and not has_turbines

    def _load_rows(self, keys: Keys, report_progress: Callable[[], None]) -> Rows:
        if keys.value is None:
            roles.require_wind(self.columns)
            value_columns = {
                index: column.quantity.is_circular for index, column in enumerate(self.columns) if column.holds_values
            }
        else:
            value_columns = {keys.value: True}  # Any of its rows may hold a direction.
        decimal_mark = self._decimal_mark(list(value_columns))
        rows = load_rows(self._table, keys, value_columns, decimal_mark, self._limits, report_progress)
        self._note_damage()
        _refuse_reordered_header(rows, self._table.headings)
        return rows

    def _decimal_mark(self, indices: list[int]) -> str:
        cells = set()
        for index in indices[:_MARK_COLUMNS]:
            cells_per_column = _MARK_CELLS // min(len(indices), _MARK_SHARING_COLUMNS)
            cells.update(self._table.cells(index)[:cells_per_column])
        if mark := numbers.decimal_mark(cells):
            return mark
        if not any("," in cell and numbers.is_number(cell) for cell in cells):
            return "."
        self._remarks.assume("Numbers such as 1,234 were read with a decimal comma, not as thousands.")
        return ","

    def _note_damage(self) -> None:
        """Pass on what the format's reader noticed while the rows were loaded."""
        for note in self._table.notes:
            self._remarks.note(note)
        beginnings_by_problem = defaultdict(list)
        for line in self._table.damaged_lines:
            beginnings_by_problem[line.problem].append(line.beginning)
        for problem, beginnings in beginnings_by_problem.items():
            note = f"{wording.counted(len(beginnings), 'line')} {problem}."
            # Threads add the lines in any order, so the example is the least and not the first.
            if example := min(beginnings):
                note += f" One begins '{example}'."
            self._remarks.note(note)

    def _series_of_columns(
        self, rows: Rows, groups: list[RowGroup], pivot: Pivot, duration: timedelta
    ) -> _SeriesByGroup:
        """Return the series of a table that has a column for each variable. This empties ``rows.values``."""
        indices = list(rows.values)
        # Popping frees each column's blocks as soon as they are spread, so the record is never in memory twice.
        spread_columns = in_threads(lambda index: pivot.spread(rows.values.pop(index)), indices)
        written = [
            ColumnSeries(self.columns[index], cells.values)
            for index, cells in zip(indices, spread_columns, strict=True)
        ]
        columns = vane_angles.with_vane_angles(written, duration, self._options, self._remarks)

        series_by_group: _SeriesByGroup = defaultdict(list)
        for index, column, cells in zip(indices, columns, spread_columns, strict=True):
            column = self._convert_column(column, cells)
            self.columns[index] = column
            if column.holds_values:
                for group_index in pivot.groups_with_rows:
                    series_by_group[groups[group_index]].append(ColumnSeries(column, cells.values[group_index]))
        return series_by_group

    def _convert_column(self, column: Column, cells: Numbers) -> Column:
        """Convert a column's values in place. Return the column with its unit, or ignored if it holds only text."""
        convert.account_for_text(cells, column.name, self._remarks)
        if cells.unreadable and np.isnan(cells.values).all():
            return replace(column, role=IGNORE)
        unit_in_cells = next((unit.name for unit in cells.cell_units if units.fits(unit, column.quantity)), None)
        column = replace(column, unit=column.unit or unit_in_cells)
        unit = convert.convert_in_place(cells.values, column, self._speed_unit, self._remarks)
        return replace(column, unit=unit)

    def _series_of_variables(
        self, rows: Rows, value_index: int, groups: list[RowGroup], pivot: Pivot, duration: timedelta
    ) -> _SeriesByGroup:
        """Return the series of a table with one value a row, where the variables' names stand in for headings."""
        cells = pivot.spread(rows.values[value_index])
        convert.account_for_text(cells, self.columns[value_index].name, self._remarks)

        column_of_variable = self._interpret_variables([groups[index] for index in pivot.groups_with_rows])
        rows_of_variable = defaultdict(list)
        for group_index in pivot.groups_with_rows:
            rows_of_variable[groups[group_index].variable, groups[group_index].unit].append(group_index)
        written = [
            ColumnSeries(column, convert.sample_of(cells.values[rows_of_variable[variable]]).copy())
            for variable, column in column_of_variable.items()
        ]
        variable_columns = vane_angles.with_vane_angles(written, duration, self._options, self._remarks)
        column_of_variable = dict(zip(column_of_variable, variable_columns, strict=True))
        key_columns = [column for column in self.columns if column.role in {TIME, SENSOR}]
        self.columns = key_columns + variable_columns
        roles.require_wind(variable_columns)

        series_by_group: _SeriesByGroup = defaultdict(list)
        for group_index in pivot.groups_with_rows:
            group = groups[group_index]
            column = column_of_variable[group.variable, group.unit]
            if column.holds_values:
                values = cells.values[group_index]
                convert.convert_in_place(values, column, self._speed_unit, self._remarks)
                series_by_group[replace(group, variable="", unit="")].append(ColumnSeries(column, values))
        return series_by_group

    def _interpret_variables(self, groups: Sequence[RowGroup]) -> dict[tuple[str, str], Column]:
        """Return a column for each distinct pair of a variable and a unit."""
        variables = list(dict.fromkeys((group.variable, group.unit) for group in groups))
        names = unique_names([name for name, _ in variables])
        headings = [Heading(name, unit) for name, (_, unit) in zip(names, variables, strict=True)]
        return dict(zip(variables, self._interpret(headings), strict=True))

    def _channels(self, series_by_group: _SeriesByGroup, is_reference: bool) -> list[ChannelSeries]:
        """Return the channels of all groups. The preamble supplies a turbine or coordinates that the rows lack."""
        preamble = self._preamble
        sensor_names = {group.sensor for group in series_by_group}
        has_turbine_column = any(column.role == SENSOR and TURBINE_NAME.search(column.name) for column in self.columns)
        may_be_mast = len(sensor_names) == 1 and not preamble.turbine and not has_turbine_column

        series = []
        for group, group_series in series_by_group.items():
            if len(sensor_names) > 1 and not group.sensor:
                self._remarks.note("Rows with an empty sensor name were left out.")
                continue
            if is_reference and group.latitude is None:
                group = replace(group, latitude=preamble.latitude, longitude=preamble.longitude)
            if not group.sensor and preamble.turbine:
                group = replace(group, sensor=preamble.turbine)
            series += channels.group_channels(group, group_series, self._vendor.instrument, may_be_mast=may_be_mast)
        return channels.with_nacelle_as_direction(series, self._remarks)

    def _note_unused_columns(self) -> None:
        if unpaired := components.unpaired(self.columns):
            phrases = wording.listed(map(components.missing_partner_phrase, unpaired))
            self._remarks.note(f"Wind components without their partner were not used: {phrases}.")
        unused = [column.name for column in self.columns if column.role == IGNORE and not is_stand_in_name(column.name)]
        if unused:
            names = wording.listed(unused, _LISTED_UNUSED_COLUMNS)
            self._remarks.note(f"{wording.counted(len(unused), 'column')} not used: {names}.")


def _example(cells: Sequence[str]) -> str:
    distinct_cells = list(dict.fromkeys(cells))
    return ", ".join(distinct_cells[:_EXAMPLE_VALUES])[:_EXAMPLE_CHARACTERS]


def _refuse_reordered_header(rows: Rows, headings: Sequence[Heading]) -> None:
    """Refuse a table in which one column's name turns up in another column: two exports, joined end to end."""
    all_names = {heading.name.casefold() for heading in headings}
    for index, blocks in rows.values.items():
        name = headings[index].name
        unreadable_texts = [text for block in blocks for text in block.examples]
        for text in unreadable_texts:
            if text.casefold() in all_names and text.casefold() != name.casefold():
                raise InputError(
                    f"A second header further down puts '{text}' where '{name}' was.",
                    "Split the file at that header, and give the parts as separate files.",
                )


def _require_wind_values(series: Sequence[ChannelSeries]) -> None:
    if not any(channel.quantity.is_wind and np.isfinite(values).any() for channel, values in series):
        raise InputError(
            "The wind columns hold no numbers: every value is missing or text.",
            "Check that the export covers a period with data, and that the columns have the right roles.",
        )
