"""Which findings lead the page, and the keys that name them."""

import re
from dataclasses import replace
from datetime import UTC, datetime

from analytics.health.diagnosis.follow_up import FollowUp
from analytics.health.findings import LostEnergy
from components.common.price import Price
from components.common.views import Context
from components.health.cause_and_cost import cost_in_words, total_loss
from components.health.focus import find_focus, finding_keys
from components.health.leading import leading_findings
from components.report.rendering import render
from tests.components.health.faulty_farm import faulty_result


def finding_of(sensor):
    return next(finding for finding in faulty_result().findings if finding.sensor == sensor)


def leading_text(findings, follow_ups=()):
    result = replace(faulty_result(), findings=tuple(findings))
    return render("", leading_findings(result, Context("Site", follow_ups))).html


def test_watches_that_lose_energy_lead_however_many_there_are():
    watches = [replace(finding_of("T02"), severity="watch", message=f"Loss {number}.") for number in range(7)]
    text = leading_text([*watches, finding_of("T05")])
    assert re.findall(r"Loss (\d)", text) == list("0123456")
    assert "And 1 more" in text


def test_a_watch_that_loses_energy_stands_above_a_fault_that_does_not():
    text = leading_text([replace(finding_of("T02"), severity="watch"), finding_of("T05")])
    assert text.index("Cause: turbine underperforming") < text.index("Cause: wrong north offset")


def test_a_repaired_finding_leaves_the_list_and_the_total():
    _, data_end = faulty_result().span
    repair = FollowUp.of(finding_of("T04"), data_end, "repaired", note="", by="", at=datetime.now(UTC))
    text = leading_text(faulty_result().findings, [repair])
    assert "T04" not in text
    assert "T02 is losing about" in text


def test_only_what_still_lasts_costs_money_each_year():
    lasting = replace(finding_of("T02"), lost_energy=LostEnergy(100, 80, 120, 400))
    ended = replace(lasting, end=faulty_result().span[1])
    price = Price(62.5, "EUR")
    assert cost_in_words(faulty_result(), lasting, price).endswith("6,200 EUR so far and 25,000 EUR a year.")
    assert cost_in_words(faulty_result(), ended, price).endswith("At 62.5 EUR per MWh, that is about 6,200 EUR.")
    assert total_loss([lasting, ended], Price(50)) == "T02 is losing about 400 MWh a year, worth 20,000 at 50 per MWh."
    assert total_loss([ended], price) == ""


def test_two_cups_have_two_keys_and_the_main_one_keeps_its_own():
    second = finding_of("T08")
    main = replace(second, column="speed")
    result = replace(faulty_result(), findings=(second, main))
    keys = finding_keys(result)
    assert keys[main] == f"speed_gain:speed:{main.start:%Y%m%dT%H%M}:T08"
    assert [find_focus(result, keys[finding]).finding for finding in (second, main)] == [second, main]
