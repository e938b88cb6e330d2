"""The slow part of the study: calibrations and forests, on each half of the data and on all of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import DAY
from analytics.errors import InputError
from analytics.maths import circular, skill
from analytics.maths.arrays import Floats, Ints
from analytics.rooftop.calibration import LEAST_ROWS, Groups, quantile_map
from analytics.rooftop.directions import CLASSES, SpeedTie, WithinSectors, class_probabilities, resolution_of
from analytics.rooftop.options import METHODS, RooftopOptions
from analytics.rooftop.pairing import Paired
from analytics.rooftop.power import HOURS_PER_YEAR
from analytics.work import Progress, part_of

_SPEED_BINS = 1500


@dataclass(frozen=True)
class Climate:
    """Hours in a year by speed and sector. Energy from this table is quick, whatever the length of the series."""

    speeds: Floats
    hours: Floats

    @classmethod
    def of(cls, speed: Floats, sectors: Floats, hours: Floats) -> "Climate":
        bins = np.unique((speed * (_SPEED_BINS / max(speed.max(), 1e-9))).astype(int), return_inverse=True)[1]
        table = np.column_stack([np.bincount(bins, hours * column) for column in sectors.T]).astype(float)
        return cls(np.cbrt(np.bincount(bins, hours * speed**3) / np.bincount(bins, hours)), table)


@dataclass(frozen=True)
class Prediction:
    """Each method's speeds, and the chance of each sector, at rows of the reference."""

    speeds: dict[str, Floats]
    thin_groups: dict[str, int]
    sectors: Floats
    ties: dict[str, SpeedTie]
    within: WithinSectors

    def tied(self, method: str) -> Floats:
        return self.ties[method].applied(self.sectors, self.speeds[method])


@dataclass(frozen=True)
class HeldOut:
    """Each measured hour as predicted by the half of the data that it is not in."""

    half: Ints
    block: Ints
    speeds: dict[str, Floats]
    sectors: dict[str, Floats]
    within: tuple[WithinSectors, WithinSectors]
    """For predicting each half."""


@dataclass(frozen=True)
class NodeSkill:
    name: str
    distance_km: float | None
    raw: skill.Skill
    mapped: skill.Skill


@dataclass(frozen=True)
class Trained:
    time: pd.DatetimeIndex
    step: pd.Timedelta
    hours: Floats
    """What each row of the reference stands for in a mean year."""
    long_term: Prediction
    climates: dict[str, Climate]
    rows: Ints
    speed: Floats
    direction: Floats
    resolution: float
    reference_speed: Floats
    reference_direction: Floats
    """These two at the measured rows."""
    free_factor: float
    """From the reference's speed to the free wind."""
    held_out: HeldOut
    nodes: tuple[NodeSkill, ...]
    span: tuple[pd.Timestamp, pd.Timestamp]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def train(
    paired: Paired,
    free_factor: float,
    position: tuple[float, float] | None,
    options: RooftopOptions,
    progress: Progress,
) -> Trained:
    random, rows, month = np.random.default_rng(options.seed), paired.rows, paired.time.month.to_numpy()
    groups = Groups.of(paired.node_speeds[0], paired.node_directions[0], month, random)
    directions = np.where(np.isnan(paired.node_directions), paired.node_directions[0], paired.node_directions)
    features = np.column_stack([paired.node_speeds[0], np.nan_to_num(directions.T, nan=-1), month])
    classes, resolution = circular.sector_of(paired.direction, CLASSES), resolution_of(paired.direction)

    def learn(known: Ints, wanted: Ints, share: Progress) -> Prediction:
        """From some of the measured rows, for rows of the reference that include theirs."""
        speeds, thin = groups.calibrated(rows[known], paired.speed[known], wanted)
        known = known[classes[known] >= 0]
        if len(known) < 8:
            raise InputError("One half of the data has almost no wind direction.", "Validate on random halves.")
        sectors = class_probabilities(features[rows[known]], classes[known], features[wanted], options.seed, share)
        own, measured = np.searchsorted(wanted, rows[known]), paired.speed[known]
        ties = {name: SpeedTie.of(sectors[own], speed[own], classes[known], measured) for name, speed in speeds.items()}
        return Prediction(speeds, thin, sectors, ties, WithinSectors.of(paired.direction[known], measured, resolution))

    block, half, how = _halves(paired.time[rows], options.split, random)
    first, second = (
        learn(np.flatnonzero(half != side), rows, part_of(progress, side / 4, (side + 1) / 4)) for side in (0, 1)
    )
    whole = learn(np.arange(len(rows)), np.arange(len(paired.time)), part_of(progress, 0.5, 1.0))
    held_out = HeldOut(
        half,
        block,
        {name: np.where(half == 0, first.speeds[name], second.speeds[name]) for name in whole.speeds},
        {name: np.where(half[:, None] == 0, first.tied(name), second.tied(name)) for name in whole.speeds},
        (first.within, second.within),
    )
    hours = _hours_of_a_mean_year(month)
    return Trained(
        time=paired.time,
        step=paired.step,
        hours=hours,
        long_term=whole,
        climates={method: Climate.of(whole.speeds[method], whole.tied(method), hours) for method in METHODS},
        rows=rows,
        speed=paired.speed,
        direction=paired.direction,
        resolution=resolution,
        reference_speed=paired.node_speeds[0, rows],
        reference_direction=paired.node_directions[0, rows],
        free_factor=free_factor,
        held_out=held_out,
        nodes=tuple(_node_skill(paired, place, half, position) for place in range(len(paired.nodes))),
        span=(paired.time[0], paired.time[-1] + paired.step),
        notes=(*paired.notes, how, *_fallbacks(whole.thin_groups)),
        warnings=paired.warnings,
    )


def _halves(time: pd.DatetimeIndex, split: str, random: np.random.Generator) -> tuple[Ints, Ints, str]:
    """Each row's block of time and its half. Blocks shrink to days where weeks would leave the halves lopsided."""
    for days in (7, 1):
        block = np.unique((time - time[0]) // (days * DAY), return_inverse=True)[1]
        if block.max() >= 5 and 0.3 < (block % 2).mean() < 0.7:
            break
    if split == "random" or not 0.2 < (block % 2).mean() < 0.8:
        caution = "Neighbouring hours resemble each other, so this can flatter."
        return block, random.permutation(len(time)) % 2, f"Validated on random halves of the hours. {caution}"
    return (
        block,
        block % 2,
        f"Validated on alternating {'weeks' if days == 7 else 'days'}, each half predicted from the other.",
    )


def _hours_of_a_mean_year(month: Ints) -> Floats:
    """Each calendar month gets its own length, however often the reference holds it."""
    days = np.array([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    weights = days[month] / np.bincount(month)[month]
    return weights * (HOURS_PER_YEAR / weights.sum())


def _node_skill(paired: Paired, place: int, half: Ints, position: tuple[float, float] | None) -> NodeSkill:
    speed, mapped = paired.node_speeds[place, paired.rows], np.full(len(half), np.nan)
    for side in (0, 1):
        if (known := (half != side) & np.isfinite(speed)).any():
            mapped[half == side] = quantile_map(speed[known], paired.speed[known], speed[half == side])
    node = paired.nodes[place]
    return NodeSkill(
        node.name, node.distance_km(position), skill.compare(speed, paired.speed), skill.compare(mapped, paired.speed)
    )


def _fallbacks(thin: dict[str, int]) -> list[str]:
    return [
        f"The {method} calibration has {wording.counted(count, 'group')} with under {LEAST_ROWS} hours, where the "
        f"{'directional' if method == 'combined' else 'simple'} one stands in."
        for method, count in thin.items()
        if count
    ]
