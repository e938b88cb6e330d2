"""A turbine's several columns of one quantity: twin anemometers and vanes, and the pitch of each blade.

A mark, such as the ``2`` of ``T01 wind speed 2`` or the ``B`` of ``Pitch B``, tells them apart.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from analytics.io.columns.column import Column
from analytics.io.columns.vocabulary import INSTRUMENT_NAME, OPERATING_ROLES, TURBINE_ROLES, WIND_ROLES
from analytics.measurements import Quantity

#: The marks, from that of the main sensor to that of the last. "1+2" is the controller's mean of two sensors.
_MARKS_IN_ORDER = (
    r"1 ?[+&] ?2",
    r"0?1|a|main|primary|prim?",
    r"0?2|b|second(?:ary)?|sec|backup|redundant|spare",
    r"0?3|c",
    r"left|right|(?:ultra)?sonic|mech(?:anical)?",
)
_MARK = "|".join(_MARKS_IN_ORDER)
_GAP = r"[\W_]+"
_MARKED_LABELS = (
    re.compile(rf"(?i)(?P<owner>.+?){_GAP}(?:{_MARK})"),
    re.compile(rf"(?i)(?:{_MARK}){_GAP}(?P<owner>.+)"),
)
_MAY_BE_TWINS = {Quantity.SPEED, Quantity.DIRECTION, Quantity.NACELLE_POSITION, *OPERATING_ROLES}


def is_mark(text: str) -> bool:
    """Return whether a text only tells one of a turbine's blades or sensors from the others."""
    return bool(re.fullmatch(_MARK, text, re.IGNORECASE))


def owner_labels(columns: Sequence[Column]) -> dict[str, str]:
    """Return the turbine for each casefolded label that is a turbine's name and a mark: ``T01`` for ``t01 2``."""
    roles_of_label = defaultdict(set)
    for column in columns:
        if column.label and column.holds_values:
            roles_of_label[column.label.casefold()].add(column.role)

    owners = {}
    for column in columns:
        label = column.label.casefold()
        # A label with a power of its own is a turbine, however it ends: "WF1_2" beside the whole farm's "WF1".
        if column.role not in _MAY_BE_TWINS or column.height_m is not None or Quantity.POWER in roles_of_label[label]:
            continue
        matches = filter(None, (pattern.fullmatch(column.label) for pattern in _MARKED_LABELS))
        for owner in (match["owner"] for match in matches):
            is_named_alone = roles_of_label[owner.casefold()] & {*WIND_ROLES, *TURBINE_ROLES}
            if is_named_alone and not INSTRUMENT_NAME.search(owner):
                owners[label] = owner
                break

    # "M1_ws1, M1_ws2, M1_wd" may be a mast. Several such names are a farm, and so is one with a turbine's signals.
    is_farm = len({owner.casefold() for owner in owners.values()}) > 1
    with_wind = {owner.casefold() for label, owner in owners.items() if roles_of_label[label] & WIND_ROLES}
    with_wind |= {label for label, roles in roles_of_label.items() if roles & WIND_ROLES}
    return {
        label: owner
        for label, owner in owners.items()
        if owner.casefold() in with_wind and (is_farm or roles_of_label[owner.casefold()] & TURBINE_ROLES)
    }


def main_first(columns: Sequence[Column], *, is_one_turbine: bool) -> list[int]:
    """Return the columns' indices with each turbine's twins swapped into the order of their marks. Nothing else moves.

    ``is_one_turbine`` says that all the columns are one turbine's, whatever their names point to.
    """
    twins_by_signal = defaultdict(list)
    for index, column in enumerate(columns):
        if is_one_turbine or column.sensor:
            turbine = "" if is_one_turbine else column.sensor
            twins_by_signal[turbine, column.role, column.height_m].append(index)

    order = list(range(len(columns)))
    for (turbine, _, _), places in twins_by_signal.items():
        ranked = sorted((_rank(columns[index].label, turbine), index) for index in places)
        for place, (_, index) in zip(places, ranked, strict=True):
            order[place] = index
    return order


def _rank(label: str, turbine: str) -> int:
    """Return 0 for a column without a mark, then the marks in their order, and last any other label."""
    mark = label.casefold().replace(turbine.casefold(), "", 1).strip(" _-.;:")
    if not mark:
        return 0
    ranks = (rank for rank, pattern in enumerate(_MARKS_IN_ORDER, start=1) if re.fullmatch(pattern, mark))
    return next(ranks, len(_MARKS_IN_ORDER) + 1)
