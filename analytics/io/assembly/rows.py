"""Loads a table's body block by block, on several threads: keys as coded text, everything else as numbers."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

from analytics.io.cells import coded, numbers
from analytics.io.cells.coded import CodedTexts
from analytics.io.cells.numbers import Numbers
from analytics.io.columns.keys import Keys
from analytics.io.formats.table import BlockLoader, Table
from analytics.io.options import Limits
from analytics.io.time.stamps import join_time_columns
from analytics.work import THREADS


@dataclass(frozen=True)
class Rows:
    """The body of a table, in the file's order."""

    stamps: CodedTexts
    group_keys: dict[str, CodedTexts]
    """By the names in ``Keys.groups``."""
    values: dict[int, list[Numbers]]
    """By the column's index. Each stays in its blocks, because joining them would take a copy."""


@dataclass(frozen=True)
class _Block:
    """Some consecutive rows of ``Rows``."""

    stamps: CodedTexts
    group_keys: dict[str, CodedTexts]
    values: dict[int, Numbers]


def load_rows(
    table: Table,
    keys: Keys,
    value_columns: Mapping[int, bool],
    decimal_mark: str,
    limits: Limits,
    report_progress: Callable[[], None],
) -> Rows:
    """Return the keys and values of every row.

    ``value_columns`` has the index of each column to load as numbers, with whether it may hold points such as SSW.
    """
    key_indices = dict.fromkeys([*keys.time, *keys.groups.values()])
    indices = [*key_indices, *value_columns]

    def parse_block(load: BlockLoader) -> _Block:
        cells = dict(zip(indices, load(), strict=True))
        return _Block(
            stamps=coded.encode(join_time_columns([cells[index] for index in keys.time])),
            group_keys={key: coded.encode(cells[index]) for key, index in keys.groups.items()},
            values={
                index: numbers.to_numbers(cells[index], decimal_mark, compass=compass)
                for index, compass in value_columns.items()
            },
        )

    blocks = []
    row_count = 0
    with ThreadPoolExecutor(THREADS) as pool:
        for block in _parsed_in_order(pool, parse_block, table.blocks(indices)):
            blocks.append(block)
            row_count += len(block.stamps.codes)
            limits.check_values(row_count * len(indices))
            report_progress()

    return Rows(
        stamps=coded.concatenate([block.stamps for block in blocks]),
        group_keys={key: coded.concatenate([block.group_keys[key] for block in blocks]) for key in keys.groups},
        values={index: [block.values[index] for block in blocks] for index in value_columns},
    )


def _parsed_in_order(
    pool: ThreadPoolExecutor, parse_block: Callable[[BlockLoader], _Block], loaders: Iterator[BlockLoader]
) -> Iterator[_Block]:
    """Yield the parsed blocks. Unlike ``pool.map``, this reads only a few ahead, which bounds the text in memory."""
    pending: deque[Future[_Block]] = deque()
    for load in loaders:
        pending.append(pool.submit(parse_block, load))
        if len(pending) > THREADS:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
