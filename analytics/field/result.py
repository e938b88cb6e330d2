"""The wind field's result. Series are worked out when they are asked for, since a farm's are large."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analytics import wording
from analytics.errors import InputError
from analytics.field.kalman import own_filters
from analytics.field.options import FieldOptions
from analytics.field.polynomial import Field
from analytics.field.readings import SECTORS, Farm
from analytics.field.tuning import METHODS, Scores, Trial, paper_model
from analytics.field.virtual import VirtualSensors
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats, Mask
from analytics.measurements import WIND, Quantity

_LEAST_SECTOR_ROWS = 20


@dataclass(frozen=True)
class Estimated:
    """One quantity's model, how it was chosen, and how well it does."""

    sensors: VirtualSensors
    field: Field
    trials: list[Trial]
    scores: Scores
    refused_degrees: dict[int, str]


@dataclass(frozen=True)
class FieldResult:
    farm: Farm
    estimated: dict[Quantity, Estimated]
    scored_from: pd.Timestamp
    options: FieldOptions

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        return self.farm.time[0], self.farm.time[-1] + self.farm.step

    @property
    def degree(self) -> int:
        """Of the speed field, if there is one."""
        return next(iter(self.estimated.values())).sensors.model.degree

    def rmse(self, quantity: Quantity) -> dict[str, float]:
        own = self.estimated.get(quantity)
        return {method: own.scores.rmse(method) if own else np.nan for method in METHODS}

    def _place(self, name: str) -> int:
        if name not in self.farm.names:
            raise InputError(f"There is no turbine called '{name}'.", f"Use {wording.listed(self.farm.names, 12)}.")
        return self.farm.names.index(name)

    def virtual(self, name: str) -> pd.DataFrame:
        """A turbine as the others see it, at all times.

        Columns are (quantity, part): ``measured``, ``rejected``, ``estimated``, ``deviation`` and ``own_filter``.
        """
        place = self._place(name)
        columns: dict[tuple[str, str], Floats] = {}
        for quantity, own in self.estimated.items():
            readings = self.farm.readings[quantity]
            (estimate,) = own.sensors.estimates(readings, np.array([place]), left_out=True)
            measured, rejected = readings.values[:, place], self.farm.rejected[quantity][:, place]
            noise = paper_model(readings, self.farm.scale_m).level_noise
            alone = own_filters(np.fmax(measured, rejected)[:, None].copy(), noise, quantity.is_circular)[:, 0]
            wrapped = circular.normalise if quantity.is_circular else np.asarray
            columns |= {
                (quantity.value, "measured"): measured,
                (quantity.value, "rejected"): rejected,
                (quantity.value, "estimated"): wrapped(own.sensors.value(estimate)),
                (quantity.value, "deviation"): own.sensors.deviation(estimate),
                (quantity.value, "own_filter"): wrapped(alone),
            }
        return pd.DataFrame(columns, self.farm.time)

    def repaired(self, name: str | None = None) -> pd.DataFrame:
        """One turbine's series, or all: measured where healthy and estimated elsewhere, each value marked.

        The uncertainty of an estimate is one standard deviation. When no turbine reported, the value stays missing.
        """
        farm, table = self.farm, {}
        for quantity, own in self.estimated.items():
            readings = farm.readings[quantity]
            places = np.flatnonzero(self._has_series(quantity))
            wanted = places if name is None else places[places == self._place(name)]
            for estimate in own.sensors.estimates(readings, wanted, left_out=False):
                measured, value = readings.values[:, estimate.place], own.sensors.value(estimate)
                is_measured, label = np.isfinite(measured), f"{farm.names[estimate.place]} {quantity}"
                value = np.where(is_measured, measured, value).astype(float).round(3)
                sources = np.where(is_measured, 0, np.where(np.isfinite(value), 1, 2))
                table[estimate.place, quantity.labelled(label)] = (
                    circular.normalise(value) if quantity.is_circular else value
                )
                table[estimate.place, f"{label} source"] = pd.Categorical.from_codes(
                    sources, ["measured", "estimated", "missing"]
                )
                deviation = np.where(is_measured, np.nan, own.sensors.deviation(estimate))
                table[estimate.place, quantity.labelled(f"{label} uncertainty")] = deviation.astype(float).round(3)
        return pd.DataFrame(
            {"time": farm.time, **{key[1]: table[key] for key in sorted(table, key=lambda key: key[0])}}
        )

    def at(self, east_m: float, north_m: float) -> pd.DataFrame:
        """The field at any point, without any turbine's bias. A layout in degrees has its middle as the origin."""
        point = np.zeros((1, 2)) if self.farm.metres is None else self.farm.scaled(np.array([[east_m, north_m]]))
        columns = {quantity.value: np.maximum(own.field.at(point)[0][0], 0) for quantity, own in self.estimated.items()}
        return pd.DataFrame(columns, self.farm.time)

    def at_turbines(self, quantity: Quantity, rows: slice) -> Floats:
        """``[place, time]``: the field with each turbine's bias, for a map."""
        own, readings = self.estimated[quantity], self.farm.readings[quantity].rows(rows)
        values, sectors = own.field.at(readings.points, rows)[0], readings.sectors()
        return np.array([own.sensors.bias.restored(each, sectors, place) for place, each in enumerate(values)])

    def deficits(self) -> Floats:
        """``[place, sector]``: percent by which the mean speed lies below that of the sector's windiest tenth."""
        bias = self.estimated[Quantity.SPEED].sensors.bias
        gains = np.where(bias.rows >= _LEAST_SECTOR_ROWS, bias.table, np.nan)[:SECTORS].T
        return 100 * (1 - gains / arrays.quantile(gains, 0.9, axis=0))

    def replaced_shares(self, quantity: Quantity) -> Floats:
        """For each place, the share of times at which its value is an estimate."""
        present = np.isfinite(self.farm.readings[quantity].values)
        return (~present[present.any(axis=1)]).sum(axis=0) / len(present) * self._has_series(quantity)

    def _has_series(self, quantity: Quantity) -> Mask:
        """Without a layout, the sensors may be a mast's, and nobody wants a direction for a cup."""
        return self.farm.measures[quantity] | (self.farm.metres is not None)

    @property
    def headline(self) -> str:
        quantity = next(iter(self.estimated))
        rmse = self.rmse(quantity)
        if not rmse["farm_mean"] > 0:
            return "The field is estimated, but the data leaves nothing to check it on."
        gain = 1 - rmse["kalman"] / rmse["farm_mean"]
        size = f"{rmse['kalman']:.1f}°" if quantity.is_circular else f"{rmse['kalman']:.2f} m/s"
        against = f"{abs(gain):.0%} {'closer' if gain > 0 else 'further off'} than the farm mean"
        against = against if abs(gain) >= 0.005 else "as by the farm mean"
        return f"The other turbines give a failed sensor's {quantity} to about {size}, {against}."

    @property
    def warnings(self) -> tuple[str, ...]:
        found = (
            "There is no layout, so the field is uniform. For a map and better estimates, add a CSV file with each "
            "turbine's name and position."
        )
        return (found,) if self.farm.metres is None else ()

    @property
    def notes(self) -> tuple[str, ...]:
        checked = (
            f"Tuned on the data before {wording.date(self.scored_from, self.options.timezone)}, and scored on the rest "
            "by leaving each turbine out. The estimates then learn from the whole period."
        )
        refused = [
            f"Degree {degree} was not tried for {quantity}: {why}."
            for quantity, own in self.estimated.items()
            for degree, why in list(own.refused_degrees.items())[:1]
        ]
        counts = (f"{own.scores.rows.sum():,} readings of {quantity}" for quantity, own in self.estimated.items())
        return (*self.farm.notes, checked, f"The scores rest on {wording.listed(counts)}.", *refused)

    def to_dict(self) -> dict[str, Any]:
        turbines: list[dict[str, Any]] = [{"name": name} for name in self.farm.names]
        for quantity, own in self.estimated.items():
            for place, share in enumerate(self.replaced_shares(quantity)):
                rmse = {method: np.sqrt(own.scores.squares[method][place]) for method in ("kalman", "farm_mean")}
                turbines[place] |= {f"{quantity}_rmse": rmse, f"{quantity}_estimated_share": share}
        return {
            "headline": self.headline,
            "degree": self.degree,
            **{f"{quantity}_rmse": self.rmse(quantity) for quantity in WIND},
            "scored_from": self.scored_from,
            "models": {
                quantity.value: {**vars(own.sensors.model), "within_95_percent_band": own.scores.within_band}
                for quantity, own in self.estimated.items()
            },
            "turbines": turbines,
            "warnings": self.warnings,
            "notes": self.notes,
        }
