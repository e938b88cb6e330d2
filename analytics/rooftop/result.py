"""The quick part of the study: energy, its uncertainty and its worth, for one installation."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from analytics.clock import HOUR
from analytics.maths import circular, skill
from analytics.maths.arrays import Floats
from analytics.rooftop.directions import CLASSES, facade_range
from analytics.rooftop.facade import Facade, best_bearing
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.power import HOURS_PER_YEAR, capacity_factor
from analytics.rooftop.training import Trained
from analytics.rooftop.weibull import fit_weibull

_P90_DEVIATIONS = 1.2816
_WHOLE_YEAR = 0.95
UNCERTAINTY_INCLUDES = (
    "P90 covers the calibration's error on held-out data and the wind's change from year to year. It does not cover "
    "the edge factor, the power curve, the anemometer, losses or downtime."
)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    rated_w: float
    case: str
    factor: float
    aep_kwh: float
    capacity_factor: float
    rated_speed: float
    payback_years: float | None
    co2_kg: float
    """Avoided each year."""


@dataclass(frozen=True)
class RooftopResult:
    trained: Trained
    options: RooftopOptions

    def revised(self, options: RooftopOptions) -> Self:
        """For another facade, turbine or price, without training again."""
        self.options.require_same_slow_part(options)
        return type(self)(self.trained, options)

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        return self.trained.span

    @cached_property
    def best_facade(self) -> float:
        return best_bearing(self.trained, self.options)

    @property
    def facade(self) -> float:
        return self.best_facade if self.options.facade is None else self.options.facade % 360

    def facing(self, bearing: float) -> Facade:
        return Facade(self.trained, self.options, bearing, self.options.absorption)

    @cached_property
    def chosen(self) -> Facade:
        return self.facing(self.facade)

    @property
    def method(self) -> str:
        return self.chosen.method

    @cached_property
    def scenarios(self) -> tuple[Scenario, ...]:
        options, found = self.options, []
        for turbine in self.chosen.turbines:
            for factor in self.chosen.factors:
                aep = self.chosen.aep(self.method, turbine, factor)
                income = aep * options.price
                found.append(
                    Scenario(
                        rated_w=turbine.rated_w,
                        case=turbine.case,
                        factor=factor,
                        aep_kwh=aep,
                        capacity_factor=capacity_factor(aep, turbine.rated_w),
                        rated_speed=turbine.rated_speed,
                        payback_years=options.cost_per_watt * turbine.rated_w / income if income > 0 else None,
                        co2_kg=aep * options.co2,
                    )
                )
        return tuple(found)

    @cached_property
    def scenario(self) -> Scenario:
        """The headline's. Its ``aep_kwh`` is the P50."""
        wanted = (self.chosen.turbine.case, self.chosen.turbine.rated_w, self.chosen.factor)
        return next(each for each in self.scenarios if (each.case, each.rated_w, each.factor) == wanted)

    @cached_property
    def _kilowatts(self) -> Floats:
        """At each time of the reference."""
        chosen = self.chosen
        in_range = self.trained.long_term.tied(self.method) @ chosen.sector_shares.astype(np.float32)
        return chosen.turbine.watts(chosen.factor * self.trained.long_term.speeds[self.method]) * in_range / 1000

    @cached_property
    def by_year(self) -> dict[int, float]:
        """kWh in each whole year of the reference."""
        years = pd.Series(self._kilowatts).groupby(self.trained.time.year.to_numpy()).agg(["mean", "size"])
        whole = years[years["size"] * (self.trained.step / HOUR) >= _WHOLE_YEAR * HOURS_PER_YEAR]
        return {int(year): float(mean) * HOURS_PER_YEAR for year, mean in whole["mean"].items()}

    @cached_property
    def by_month(self) -> Floats:
        """kWh in each month of a mean year."""
        return np.bincount(self.trained.time.month.to_numpy() - 1, self._kilowatts * self.trained.hours, 12).astype(
            float
        )

    @cached_property
    def uncertainty(self) -> dict[str, float]:
        """Standard deviations, as shares of the energy. Year-to-year change takes three whole years."""
        years = np.array(list(self.by_year.values()))
        yearly = float(years.std(ddof=1) / years.mean()) if len(years) > 2 and years.any() else np.nan
        return {
            "calibration": self.chosen.calibration_uncertainty(),
            "long_term_mean": yearly / max(len(years), 1) ** 0.5,
            "year_to_year": yearly,
        }

    def _p90(self, *parts: str) -> float:
        spread = np.linalg.norm([self.uncertainty[part] for part in parts])
        return float(self.scenario.aep_kwh * np.maximum(1 - _P90_DEVIATIONS * spread, 0))

    @property
    def p90_kwh(self) -> float:
        """The long-term mean that is exceeded nine times in ten; missing if the data is too short to say."""
        return self._p90("calibration", "long_term_mean")

    @property
    def p90_one_year_kwh(self) -> float:
        return self._p90("calibration", "long_term_mean", "year_to_year")

    @property
    def headline(self) -> str:
        point = circular.COMPASS_POINTS[int(circular.sector_of(self.facade, 16))]
        scenario, facing = self.scenario, f"{self.facade:g}° ({point})"
        energy = f"{scenario.aep_kwh:,.{0 if scenario.aep_kwh >= 20 else 1}f} kWh a year"
        if self.options.facade is None:
            return f"The best facade faces {facing}. A {scenario.rated_w:,.6g} W turbine there would yield {energy}."
        return f"A {scenario.rated_w:,.6g} W turbine on the facade facing {facing} would yield {energy}."

    @property
    def warnings(self) -> tuple[str, ...]:
        found, chosen = list(self.trained.warnings), self.chosen
        error = chosen.errors[self.method]
        if not error < 15:
            how = f"errs by {error:.0f}% on held-out data" if np.isfinite(error) else "cannot be checked"
            found.append(f"For this facade the calibration {how}.")
        all_round = Facade(self.trained, self.options, 0.0, 180.0).anemometer_share
        if not self.options.factors and chosen.anemometer_share < 0.75 * all_round:
            found.append(
                "The anemometer is sheltered from this side. The edge factors assume that the roof's edge is not; "
                "if it is, give lower ones."
            )
        return tuple(found)

    @property
    def notes(self) -> tuple[str, ...]:
        fa = f"The anemometer sees {self.chosen.anemometer_share:.2f} of the free wind in this facade's range (fa)."
        return (*self.trained.notes, fa, UNCERTAINTY_INCLUDES)

    def speed_skills(self, *, in_range: bool) -> dict[str, skill.Skill]:
        """Of the reference and of each held-out calibration; in range, over the hours measured to be so."""
        trained = self.trained
        measured = np.where(self.chosen.measured_share >= 0.5, trained.speed, np.nan) if in_range else trained.speed
        series = {"reference": trained.reference_speed, **trained.held_out.speeds}
        return {name: skill.compare(speed, measured) for name, speed in series.items()}

    def weibulls(self, *, in_range: bool) -> dict[str, tuple[float, float]]:
        """Shape and scale. In range, each series goes by its own measured or predicted direction."""
        trained, chosen = self.trained, self.chosen
        off = np.abs(circular.difference(trained.reference_direction, self.facade))
        series = {
            "measured": (trained.speed, chosen.measured_share),
            "reference": (trained.reference_speed, (off <= self.options.absorption).astype(float)),
            **{method: (speed, chosen.held_out_share(method)) for method, speed in trained.held_out.speeds.items()},
        }
        return {
            name: fit_weibull(speed, share if in_range else np.ones(len(speed)))
            for name, (speed, share) in series.items()
        }

    def confusion(self) -> Floats:
        """Held-out hours by measured sector (rows) and likeliest predicted sector."""
        measured = circular.sector_of(self.trained.direction, CLASSES)
        cells = measured * CLASSES + self.trained.held_out.sectors[self.method].argmax(axis=1)
        return np.bincount(cells[measured >= 0], minlength=CLASSES**2).reshape(CLASSES, CLASSES).astype(float)

    def hours_in_range(self) -> tuple[float, float]:
        """The measured and the predicted share of the held-out hours that have a direction."""
        known = np.isfinite(self.trained.direction)
        return float(self.chosen.measured_share[known].mean()), float(
            self.chosen.held_out_share(self.method)[known].mean()
        )

    def to_dict(self) -> dict[str, Any]:
        chosen, (skills, weibulls) = self.chosen, (self.speed_skills(in_range=False), self.weibulls(in_range=False))
        validation = {
            method: {
                "aep_error_percent": error,
                **_errors(skills[method]),
                **dict(zip(("weibull_k", "weibull_c"), weibulls[method], strict=True)),
            }
            for method, error in chosen.errors.items()
        }
        return {
            "headline": self.headline,
            "facade": self.facade,
            "best_facade": self.best_facade,
            "facade_range": facade_range(self.facade, self.options.absorption),
            "method": self.method,
            "hours_used": len(self.trained.rows),
            "fa": chosen.anemometer_share,
            "factors": chosen.factors,
            "scenario": vars(self.scenario),
            "p50_kwh": self.scenario.aep_kwh,
            "p90_kwh": self.p90_kwh,
            "p90_one_year_kwh": self.p90_one_year_kwh,
            "uncertainty": self.uncertainty,
            "validation": {method: scores for method, scores in validation.items() if method != "linear"},
            "linear_regression": validation["linear"],
            "share_in_range": dict(zip(("measured", "predicted"), self.hours_in_range(), strict=True)),
            "scenarios": [vars(scenario) for scenario in self.scenarios],
            "years": [{"year": year, "aep_kwh": energy} for year, energy in self.by_year.items()],
            "months": [{"month": month, "kwh": energy} for month, energy in enumerate(self.by_month, 1)],
            "nodes": [
                {"name": node.name, "distance_km": node.distance_km, **_errors(node.raw)} for node in self.trained.nodes
            ],
            "warnings": self.warnings,
            "notes": self.notes,
        }


def _errors(scores: skill.Skill) -> dict[str, float]:
    return {"me": scores.bias, "mae": scores.mae, "rmse": scores.rmse, "correlation": scores.correlation}
