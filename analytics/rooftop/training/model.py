"""The model of the roof's wind: calibrations and forests, trained on each half of the data and on all of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.maths import circular, skill
from analytics.maths.arrays import Floats, Ints
from analytics.rooftop.absorption import SectorSpread, measure_sector_spread, vane_resolution
from analytics.rooftop.options import METHODS, RooftopOptions
from analytics.rooftop.pairing.free_wind import FreeWind
from analytics.rooftop.pairing.hours import PairedWind, PairingFacts
from analytics.rooftop.sectors import SECTORS
from analytics.rooftop.training.climate import Climate, hours_in_mean_year, tabulate_climate
from analytics.rooftop.training.forest import sector_probabilities
from analytics.rooftop.training.halves import Halves, split_into_halves
from analytics.rooftop.training.quantile_mapping import calibrate_speeds, group_reference, quantile_map
from analytics.rooftop.training.sector_weights import SectorWeights, fit_sector_weights
from analytics.work import Progress, part_of

# A tree needs two leaves of four rows to tell any directions apart.
_FEWEST_DIRECTIONS_TO_LEARN = 8
# The forest takes no missing values, so a calm gets a direction that no wind has.
_DIRECTION_OF_CALM = -1


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """The roof's wind as predicted at some rows of the reference. Each dictionary is by calibration method."""

    speeds: dict[str, Floats]
    """In m/s."""
    thin_groups: dict[str, int]
    forest_probabilities: Floats
    """As ``[row, sector]``, before the weights."""
    sector_weights: dict[str, SectorWeights]
    sector_spread: SectorSpread

    def sector_probabilities(self, method: str) -> Floats:
        """Return the chance of each sector, ``[row, sector]``, weighted to agree with this method's speeds."""
        return self.sector_weights[method].apply(self.forest_probabilities, self.speeds[method])


@dataclass(frozen=True, kw_only=True)
class HeldOut:
    """Each measured row as predicted from the half that it is not in. Each dictionary is by calibration method."""

    halves: Halves
    speeds: dict[str, Floats]
    """In m/s."""
    sector_probabilities: dict[str, Floats]
    """As ``[measured row, sector]``."""
    sector_spreads: tuple[SectorSpread, SectorSpread]
    """The one to use for each half, which was measured on the other."""


@dataclass(frozen=True, kw_only=True)
class NodeSkill:
    """How well one node's speed follows the roof's."""

    name: str
    distance_km: float | None
    as_given: skill.Skill
    mapped: skill.Skill
    """After simple quantile mapping, on held-out rows."""


@dataclass(frozen=True, kw_only=True)
class RoofModel:
    """All that the slow part of the study learns. It does not depend on facade, turbine or price.

    Speeds are in m/s and directions in degrees.
    """

    # For every row of the reference:
    time: pd.DatetimeIndex
    """On the site's clock."""
    step: pd.Timedelta
    row_hours: Floats
    """The hours of a mean year that each row stands for."""
    long_term: Prediction
    climates: dict[str, Climate]
    """The long-term prediction as a table, by calibration method."""

    # For the rows that have a measurement:
    measured_speed: Floats
    measured_direction: Floats
    reference_speed: Floats
    reference_direction: Floats
    held_out: HeldOut

    vane_resolution: float
    free_wind: FreeWind
    node_skills: tuple[NodeSkill, ...]
    """The first is of the node that the speed is calibrated against."""
    pairing: PairingFacts


def train_model(
    paired: PairedWind, position: tuple[float, float] | None, options: RooftopOptions, progress: Progress
) -> RoofModel:
    """Return the roof's wind as predicted for the whole reference, and for each half of the measurements."""
    random = np.random.default_rng(options.seed)
    month = paired.time.month.to_numpy()
    resolution = vane_resolution(paired.measured_direction)
    learner = _Learner(paired, month, resolution, options.seed, random)
    halves = split_into_halves(paired.time[paired.measured_rows], options.split, random)

    held_out = _predict_held_out(learner, halves, part_of(progress, 0.0, 0.5))
    long_term = learner.predict(
        training=np.arange(len(paired.measured_rows)),
        wanted_rows=np.arange(len(paired.time)),
        progress=part_of(progress, 0.5, 1.0),
    )
    row_hours = hours_in_mean_year(month)
    climates = {
        method: tabulate_climate(long_term.speeds[method], long_term.sector_probabilities(method), row_hours)
        for method in METHODS
    }
    return RoofModel(
        time=paired.time,
        step=paired.step,
        row_hours=row_hours,
        long_term=long_term,
        climates=climates,
        measured_speed=paired.measured_speed,
        measured_direction=paired.measured_direction,
        reference_speed=paired.node_speeds[0, paired.measured_rows],
        reference_direction=paired.node_directions[0, paired.measured_rows],
        held_out=held_out,
        vane_resolution=resolution,
        free_wind=paired.free_wind,
        node_skills=tuple(_score_node(paired, index, halves, position) for index in range(len(paired.nodes))),
        pairing=paired.facts,
    )


class _Learner:
    """Predicts the roof's wind from any part of the measurements, with inputs that are prepared only once."""

    def __init__(
        self, paired: PairedWind, month: Ints, resolution: float, seed: int, random: np.random.Generator
    ) -> None:
        self.paired = paired
        self.resolution = resolution
        self.seed = seed
        self.reference = group_reference(paired.node_speeds[0], paired.node_directions[0], month, random)
        self.features = _forest_features(paired, month)
        self.measured_sector = circular.sector_of(paired.measured_direction, SECTORS)

    def predict(self, training: Ints, wanted_rows: Ints, progress: Progress) -> Prediction:
        """Return the prediction at the wanted rows of the reference.

        ``training`` indexes the measurements to learn from. Their rows must be among the wanted ones, because the
        sector weights are fitted to the prediction there.
        """
        paired = self.paired
        calibrated = calibrate_speeds(
            self.reference, paired.measured_rows[training], paired.measured_speed[training], wanted_rows
        )

        with_direction = training[self.measured_sector[training] >= 0]
        if len(with_direction) < _FEWEST_DIRECTIONS_TO_LEARN:
            raise InputError("One half of the data has almost no wind direction.", "Validate on random halves.")
        known_rows = paired.measured_rows[with_direction]
        known_speed = paired.measured_speed[with_direction]
        known_sector = self.measured_sector[with_direction]
        probabilities = sector_probabilities(
            self.features[known_rows], known_sector, self.features[wanted_rows], self.seed, progress
        )

        known_among_wanted = np.searchsorted(wanted_rows, known_rows)
        known_probabilities = probabilities[known_among_wanted]
        sector_weights = {
            method: fit_sector_weights(known_probabilities, speed[known_among_wanted], known_sector, known_speed)
            for method, speed in calibrated.speeds.items()
        }
        spread = measure_sector_spread(paired.measured_direction[with_direction], known_speed, self.resolution)
        return Prediction(
            speeds=calibrated.speeds,
            thin_groups=calibrated.thin_groups,
            forest_probabilities=probabilities,
            sector_weights=sector_weights,
            sector_spread=spread,
        )


def _forest_features(paired: PairedWind, month: Ints) -> Floats:
    """Return the ROSEO paper's features as ``[row, feature]``: one node's speed, all nodes' directions, the month."""
    main_direction = paired.node_directions[0]
    directions = np.where(np.isnan(paired.node_directions), main_direction, paired.node_directions)
    return np.column_stack([paired.node_speeds[0], np.nan_to_num(directions.T, nan=_DIRECTION_OF_CALM), month])


def _predict_held_out(learner: _Learner, halves: Halves, progress: Progress) -> HeldOut:
    """Return each half of the measured rows as predicted from the other."""
    measured_rows = learner.paired.measured_rows
    is_first_half = halves.half_of_row == 0
    for_first = learner.predict(np.flatnonzero(~is_first_half), measured_rows, part_of(progress, 0.0, 0.5))
    for_second = learner.predict(np.flatnonzero(is_first_half), measured_rows, part_of(progress, 0.5, 1.0))

    speeds = {}
    probabilities = {}
    for method in for_first.speeds:
        speeds[method] = np.where(is_first_half, for_first.speeds[method], for_second.speeds[method])
        probabilities[method] = np.where(
            is_first_half[:, None], for_first.sector_probabilities(method), for_second.sector_probabilities(method)
        )
    return HeldOut(
        halves=halves,
        speeds=speeds,
        sector_probabilities=probabilities,
        sector_spreads=(for_first.sector_spread, for_second.sector_spread),
    )


def _score_node(paired: PairedWind, index: int, halves: Halves, position: tuple[float, float] | None) -> NodeSkill:
    """Return the skill of one node's speed, as it is and with each half mapped from the other."""
    node = paired.nodes[index]
    speed = paired.node_speeds[index, paired.measured_rows]
    mapped = np.full(len(speed), np.nan)
    for half in (0, 1):
        is_wanted = halves.half_of_row == half
        is_known = ~is_wanted & np.isfinite(speed)
        if is_known.any():
            mapped[is_wanted] = quantile_map(speed[is_known], paired.measured_speed[is_known], speed[is_wanted])
    return NodeSkill(
        name=node.name,
        distance_km=node.distance_km(position),
        as_given=skill.compare(speed, paired.measured_speed),
        mapped=skill.compare(mapped, paired.measured_speed),
    )
