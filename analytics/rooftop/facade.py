"""One facade: its edge factors, its scenarios, and how well each calibration predicts their energy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.rooftop.directions import share_in_range
from analytics.rooftop.options import METHODS, RooftopOptions
from analytics.rooftop.power import CASES, RATINGS_W, DragTurbine, OwnTurbine, Turbine
from analytics.rooftop.training import Trained

EDGE_SHARES = (0.33, 0.6, 0.9)  # fb: the speed at a roof's edge over the free wind's (Micallef and others).
SWEPT_BEARINGS = np.arange(0.0, 360, 5)
_LEAST_HOURS = 24


@dataclass(frozen=True)
class Facade:
    trained: Trained
    options: RooftopOptions
    bearing: float
    absorption: float

    @cached_property
    def measured_share(self) -> Floats:
        """The part of each measured hour that is in range."""
        return share_in_range(self.trained.direction, self.trained.resolution, self.bearing, self.absorption)

    def held_out_share(self, method: str) -> Floats:
        """The same as predicted, from the other half of the data."""
        held = self.trained.held_out
        parts = np.array([within.in_range(self.bearing, self.absorption) for within in held.within])
        return (held.sectors[method] * parts[held.half]).sum(axis=1)

    @cached_property
    def sector_shares(self) -> Floats:
        return self.trained.long_term.within.in_range(self.bearing, self.absorption)

    @cached_property
    def anemometer_share(self) -> float:
        """fa: the measured mean speed over the free wind's, for wind in range, or all wind if that is too rare."""
        trained, share = self.trained, self.measured_share
        if share.sum() < _LEAST_HOURS:
            share = np.ones(len(share))
        return float(share @ trained.speed / (share @ trained.reference_speed) / trained.free_factor)

    @property
    def factors(self) -> tuple[float, ...]:
        return self.options.factors or tuple(edge / self.anemometer_share for edge in EDGE_SHARES)

    @property
    def factor(self) -> float:
        return sorted(self.factors)[(len(self.factors) - 1) // 2]

    @property
    def turbines(self) -> list[Turbine]:
        options = self.options
        drag = [DragTurbine(case, watts, options.area, options.air_density) for watts in RATINGS_W for case in CASES]
        return [*drag, *([self.turbine] if options.power_curve else [])]

    @property
    def turbine(self) -> Turbine:
        """The headline's."""
        options = self.options
        if options.power_curve:
            return OwnTurbine(options.power_curve, options.air_density)
        return DragTurbine(options.case, options.rated_w, options.area, options.air_density)

    def aep_by_sector(self, method: str, turbine: Turbine, factor: float) -> Floats:
        climate = self.trained.climates[method]
        return turbine.watts(factor * climate.speeds) @ climate.hours / 1000

    def aep(self, method: str, turbine: Turbine, factor: float) -> float:
        """Long-term kWh a year."""
        return float(self.aep_by_sector(method, turbine, factor) @ self.sector_shares)

    def sweep(self) -> Floats:
        """The headline turbine's kWh a year at each swept bearing, with this facade's edge factor."""
        by_sector = self.aep_by_sector("directional", self.turbine, self.factor)
        return _swept(by_sector, self.trained, self.absorption)

    @cached_property
    def comparable(self) -> Floats:
        """1 for hours whose measured energy is known: those with a direction, or calm."""
        return (np.isfinite(self.trained.direction) | (self.trained.speed == 0)).astype(float)

    @cached_property
    def errors(self) -> dict[str, float]:
        """Each method's error in percent, without its sign, averaged over the scenarios and both held-out halves."""
        held = self.trained.held_out
        halves = np.eye(2)[held.half] * self.comparable[:, None]

        def energies(speed: Floats, share: Floats) -> Floats:
            scaled, weights = np.multiply.outer(self.factors, speed), halves * share[:, None]
            return np.array([turbine.watts(scaled) @ weights for turbine in self.turbines])

        measured = energies(self.trained.speed, self.measured_share)
        ratios = {
            m: arrays.divide(energies(speed, self.held_out_share(m)), measured) for m, speed in held.speeds.items()
        }
        return {method: 100 * float(arrays.mean(np.abs(ratio - 1).ravel())) for method, ratio in ratios.items()}

    @property
    def method(self) -> str:
        """Where no measured energy is in range to judge by, the directional one."""
        judged = [method for method in METHODS if np.isfinite(self.errors[method])]
        return self.options.method or min(judged, key=self.errors.__getitem__, default="directional")

    def calibration_uncertainty(self) -> float:
        """Relative standard error of the headline energy, from how the held-out error scatters between blocks."""
        held, watts = self.trained.held_out, self.turbine.watts
        measured = watts(self.factor * self.trained.speed) * self.measured_share
        predicted = watts(self.factor * held.speeds[self.method]) * self.held_out_share(self.method) * self.comparable
        misses = np.bincount(held.block, predicted - measured)
        scatter = np.sqrt(len(misses) * misses.var(ddof=1) + misses.sum() ** 2) if len(misses) > 1 else np.nan
        return float(scatter / measured.sum()) if measured.any() else np.nan


def _swept(by_sector: Floats, trained: Trained, absorption: float) -> Floats:
    return np.array([by_sector @ trained.long_term.within.in_range(each, absorption) for each in SWEPT_BEARINGS])


def best_bearing(trained: Trained, options: RooftopOptions) -> float:
    """By one edge factor for all sides: a factor for each would make up for shelter, and so hide it."""
    all_round = Facade(trained, options, 0.0, 180.0)
    by_sector = all_round.aep_by_sector("directional", all_round.turbine, all_round.factor)
    yields = _swept(by_sector, trained, options.absorption)
    # Where several do equally well, the one that faces the wind most squarely.
    energy_from = circular.from_components(*np.sum(circular.to_components(by_sector, np.arange(16) * 22.5), axis=1))[1]
    tied = SWEPT_BEARINGS[yields >= 0.999 * yields.max()]
    return float(tied[np.abs(circular.difference(tied, np.nan_to_num(energy_from))).argmin()])
