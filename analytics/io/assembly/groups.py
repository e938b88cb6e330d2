"""Finds the groups in a long table: the rows that belong to one sensor, height, node or variable."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.io.cells import numbers
from analytics.io.cells.coded import CodedTexts
from analytics.io.options import Limits
from analytics.maths.arrays import Ints

_NUMERIC_KEYS = {"height", "latitude", "longitude"}
_DIGITS_OR_TEXT = re.compile(r"(\d{1,18})|(\D+)")

_KeyValue = str | float | None


@dataclass(frozen=True)
class RowGroup:
    """What the rows of one group have in their key columns. A wide table is one group with nothing set."""

    sensor: str = ""
    variable: str = ""
    unit: str = ""
    height: float | None = None
    latitude: float | None = None
    longitude: float | None = None


def find_groups(group_keys: Mapping[str, CodedTexts], row_count: int, limits: Limits) -> tuple[list[RowGroup], Ints]:
    """Return the distinct groups in the order of their sensors' names, and each row's index among them."""
    groups = [RowGroup()]
    group_of_row: Ints = np.zeros(row_count, dtype=np.int32)
    if not group_keys:
        return groups, group_of_row

    # Each key splits the groups so far by its values.
    for key_number, (key, column) in enumerate(group_keys.items()):
        limits.check_columns(len(column.texts.unique()))
        values, value_of_row = _distinct_values(key, column)
        # A combination stands for a group and a value: group * len(values) + value.
        combinations: Sequence[int]
        if key_number == 0:
            group_of_row = value_of_row
            combinations = range(len(values))
        else:
            group_of_row, combinations = pd.factorize(group_of_row * len(values) + value_of_row)
        limits.check_columns(len(combinations))
        split_groups = []
        for combination in combinations:
            group_index, value_index = divmod(combination, len(values))
            split_groups.append(replace(groups[group_index], **{key: values[value_index]}))  # type: ignore[arg-type]
        groups = split_groups

    order = sorted(range(len(groups)), key=lambda index: _natural_order(groups[index].sensor))
    sorted_index = np.argsort(order).astype(np.int32)
    return [groups[index] for index in order], sorted_index.take(group_of_row)


def _distinct_values(key: str, column: CodedTexts) -> tuple[list[_KeyValue], Ints]:
    """Return a key column's distinct values, and each row's index among them. "80" and "80 m" are one height."""
    index_of_value: dict[_KeyValue, int] = {}
    index_of_code = []
    for cell in column.texts.to_pylist():
        text = cell.strip()
        value = numbers.to_number(text.rstrip("mM ")) if key in _NUMERIC_KEYS else text
        index_of_code.append(index_of_value.setdefault(value, len(index_of_value)))
    return list(index_of_value), np.array(index_of_code, dtype=np.int64).take(column.codes)


def _natural_order(name: str) -> list[tuple[int, str]]:
    """Return a sort key under which T2 comes before T10."""
    return [(int(digits or 0), text) for digits, text in _DIGITS_OR_TEXT.findall(name.casefold())]
