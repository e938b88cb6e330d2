"""A column's numbers to the library's units, with sentinels made missing."""

from dataclasses import dataclass

import numpy as np

from analytics.errors import InputError
from analytics.io.cells import numbers, units
from analytics.io.cells.numbers import Numbers
from analytics.io.columns.roles import Column
from analytics.io.remarks import Remarks
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity

# Without a stated unit: the first unit whose floor the typical value reaches.
_BY_MAGNITUDE = {
    Quantity.TEMPERATURE: ((150, "K"), (45, "°F"), (-np.inf, "°C")),
    Quantity.PRESSURE: ((20_000, "Pa"), (400, "hPa"), (50, "kPa"), (-np.inf, "inHg")),
    Quantity.POWER: ((20_000, "W"), (-np.inf, "kW")),
    Quantity.TURBULENCE_INTENSITY: ((1.5, "%"), (-np.inf, "fraction")),
}
_SENTINELS = "Read {values} as missing because they are placeholders such as -999, NaN or ---, in {columns}."
_NO_SPEED_UNIT = (
    "No known unit is given for {columns}; m/s was assumed. Set the unit if the speeds are in km/h, mph or knots."
)


@dataclass(frozen=True)
class Converter:
    speed_unit: str | None
    """For speed columns that state no unit."""
    remarks: Remarks

    def account(self, cells: Numbers, name: str) -> None:
        """Tell the user about a column's cells that were not numbers."""
        self.remarks.count(_SENTINELS, name, cells.placeholders)
        if cells.unreadable:
            self.remarks.notes.append(
                f"Column '{name}' has text that is not a number in {cells.unreadable:,} of its cells, "
                f"such as '{cells.examples[0]}'; those are missing."
            )
        if len(cells.cell_units) > 1:
            raise InputError(f"Column '{name}' mixes units in its cells.", "Export it in one unit.")

    def convert(self, values: Floats, column: Column) -> str | None:
        """Convert in place. Returns the unit that the values were taken to be in."""
        quantity = column.quantity
        stand_ins = numbers.sentinels(values, quantity)
        values[stand_ins] = np.nan
        self.remarks.count(_SENTINELS, column.name, int(np.count_nonzero(stand_ins)))
        if quantity == Quantity.OTHER:
            return column.unit
        unit = units.named(column.unit or self._unstated_unit(values, column))
        scale, offset = units.conversion(unit, quantity)
        if (scale, offset) != (1.0, 0.0):
            values *= scale
            values += offset
        if quantity.is_circular:
            self._wrap(values, column)
        return unit.name

    def _unstated_unit(self, values: Floats, column: Column) -> str:
        quantity = column.quantity
        if quantity.unit == "m/s":
            if self.speed_unit is None and quantity == Quantity.SPEED:
                self.remarks.assume(_NO_SPEED_UNIT, column.name)
            return self.speed_unit or "m/s"
        sample = values.ravel()[:: max(values.size // 20_000, 1)]
        if quantity in {Quantity.AVAILABILITY, Quantity.SIGNAL_QUALITY} and arrays.quantile(sample, 1) <= 1:
            return "fraction"
        if quantity.is_circular and 3 < np.fmax.reduce(sample, initial=0) <= 2 * np.pi and len(np.unique(sample)) > 100:
            self.remarks.assume("{columns} never exceeds 2π, so it was read as radians.", column.name)
            return "rad"
        if quantity not in _BY_MAGNITUDE:
            return quantity.unit
        typical = float(arrays.median(sample))
        name = next((name for floor, name in _BY_MAGNITUDE[quantity] if typical >= floor), quantity.unit)
        if name != quantity.unit:
            self.remarks.assume(f"No unit is given for {{columns}}; the values point to {name}.", column.name)
        else:
            self.remarks.mention(f"No unit is given for {{columns}}; {name} was taken.", column.name)
        return name

    def _wrap(self, values: Floats, column: Column) -> None:
        outside = (values < 0) | (values >= 360)
        odd = values[outside]
        # A nacelle counts its turns past north; a vane has no reason to.
        impossible = (np.abs(odd - 180) > 540) & (column.quantity == Quantity.DIRECTION)
        values[outside] = np.where(impossible, np.nan, circular.normalise(odd))
        self.remarks.count(
            "Left out {values} that cannot be directions, in {columns}.", column.name, int(impossible.sum())
        )
        is_signed = (odd < 0).sum() > 0.2 * np.count_nonzero(np.isfinite(values))
        if is_signed and arrays.median(np.abs(circular.difference(values.ravel()))) < 20:
            self.remarks.assume(
                "{columns} stays near 0° on both sides, like a vane angle measured from the nacelle, but was read "
                "as a direction from north. Set its role to 'ignore' if it is not one.",
                column.name,
            )
