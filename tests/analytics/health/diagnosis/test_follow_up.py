from dataclasses import replace

import pytest

from analytics import Quantity
from analytics.health import Finding
from analytics.health.diagnosis.follow_up import FollowUp, follow_up_status
from tests.tables import utc

SEEN = Finding(
    sensor="T1",
    kind="direction_offset",
    severity="fault",
    start=utc("2024-03-01"),
    end=None,
    size=175,
    quantities=(Quantity.DIRECTION,),
    message="",
    evidence="",
    action="",
)


def later(state, seen=SEEN, until="2024-05-01", **changes):
    marked = FollowUp.of(seen, utc("2024-04-01"), state, note="", by="", at=utc("2024-04-05"))
    return follow_up_status(replace(seen, **changes), utc(until), [marked])


@pytest.mark.parametrize(
    "changes", [{}, {"start": utc("2024-02-26"), "size": -178}, {"end": utc("2024-03-28")}, {"severity": "watch"}]
)
def test_the_same_fault_keeps_its_state(changes):
    assert later("dismissed", **changes).state == "dismissed"


@pytest.mark.parametrize(
    "changes",
    [
        {"sensor": "T2"},
        {"kind": "stuck"},
        {"start": utc("2024-03-30")},
        {"size": 20},
        {"episodes": ((utc("2024-04-20"), None),)},
    ],
)
def test_another_fault_is_new(changes):
    assert later("dismissed", **changes).state == "new"


def test_a_watch_that_becomes_a_fault_is_new_again():
    assert later("dismissed", replace(SEEN, severity="watch", size=8), severity="fault", size=11).state == "new"


def test_a_repair_holds_until_later_data_contradicts_it():
    assert later("repaired", until="2024-04-08").state == later("repaired", end=utc("2024-04-05")).state == "repaired"
    assert later("repaired").reopened_because == "not repaired"


def test_a_follow_up_of_one_vane_is_not_one_of_its_twin():
    main = replace(SEEN, column="Direction")
    assert later("dismissed", main).state == later("dismissed", SEEN, column="Direction").state == "dismissed"
    assert later("dismissed", main, column="Direction 2").state == "new"
