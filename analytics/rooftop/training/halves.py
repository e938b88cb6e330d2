"""Two halves of the measured rows, so that each can be predicted from the other."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.clock import DAY
from analytics.maths.arrays import Ints

DAYS_IN_WEEK = 7
# These limits are judgements, not fitted to data.
# Weeks alternate if each half gets three of them, and over 30% of the rows. Otherwise days do.
_FEWEST_WEEKS = 6
_BALANCE_FOR_WEEKS = (0.3, 0.7)
# Where even days leave a half with 20% of the rows or less, the halves are random.
_BALANCE_FOR_DAYS = (0.2, 0.8)


@dataclass(frozen=True)
class Halves:
    """The half, and the block of time, that each measured row is in."""

    half_of_row: Ints
    """0 or 1."""
    block_of_row: Ints
    """The blocks that have data, numbered from 0. The uncertainty comes from how the error scatters between them."""
    block_days: int
    is_random: bool
    """Whether the rows were dealt out at random, and not in alternating blocks."""


def split_into_halves(time: pd.DatetimeIndex, split: str, random: np.random.Generator) -> Halves:
    """Return alternating weeks, or days where weeks would be too few or lopsided, or else random halves."""
    block_days = DAYS_IN_WEEK
    block_of_row = _number_blocks(time, block_days)
    weeks = block_of_row.max() + 1
    if weeks < _FEWEST_WEEKS or not _is_balanced(block_of_row, _BALANCE_FOR_WEEKS):
        block_days = 1
        block_of_row = _number_blocks(time, block_days)

    is_random = split == "random" or not _is_balanced(block_of_row, _BALANCE_FOR_DAYS)
    half_of_row = random.permutation(len(time)) % 2 if is_random else block_of_row % 2
    return Halves(half_of_row, block_of_row, block_days, is_random)


def _number_blocks(time: pd.DatetimeIndex, block_days: int) -> Ints:
    """Return each row's block. Blocks without data get no number, so the halves also alternate across a gap."""
    blocks_since_start = (time - time[0]) // (block_days * DAY)
    return np.unique(blocks_since_start, return_inverse=True)[1]


def _is_balanced(block_of_row: Ints, limits: tuple[float, float]) -> bool:
    least, most = limits
    share_in_odd_blocks = (block_of_row % 2).mean()
    return bool(least < share_in_odd_blocks < most)
